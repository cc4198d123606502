-- A store in format 1, from scripted sessions. Every later release must open it, so it is never regenerated.
PRAGMA application_id = 1299803972;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE adaptations (
            session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE, sample INTEGER NOT NULL, lesson INTEGER NOT NULL, change TEXT NOT NULL,
            samples_learned INTEGER NOT NULL, detail TEXT NOT NULL);
INSERT INTO "adaptations" VALUES(1,20,0,'learned',5,'a detail');
INSERT INTO "adaptations" VALUES(2,20,0,'learned',5,'a detail');
CREATE TABLE blocks (
            session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE, sample INTEGER NOT NULL, samples INTEGER NOT NULL, stale INTEGER NOT NULL,
            decisions BLOB NOT NULL, labels BLOB, hints BLOB, angles BLOB, emg BLOB NOT NULL);
INSERT INTO "blocks" VALUES(1,0,300,0,X'7801E31291D330B2710B884AC9AB68EA99B660D5967D272EDD79F6E1170B9F84920E032EC00802B82407B3385750FFB79887221ED5EB0AB996D85E07133B5A83E4DF8089EB3B0E69F457AD7B28E26E7BBD806B3198907BBDA335104C2C96FB1A7348C41D280F9502CA43A580F205AD1AFD5F415AABE05A6DE15AE56C5FC71CD200691581980A321A622AC868AEC0FEAF405701E561B6DA5E87D92AF77AF98E4327CE5FBA76F3CEFD878F9F3C7BFEF2F59B77EF3F7CFCF4F9F397AFDFBE7FB7C70BC011858B60C02501161FCCD188D36D1FF002BC41658FD3D0412C81D7BB0C78FDCB70162F383328C11BBC00AF7FED67E105330725D889170C3FFF9EC40BF0FBD7780882CB78017EFFE24DCEB30665729E79132FC0EFDF415C0CD3DF694CF4B792721BF1D6561F865FEC3FC00B28F12F0B3E4020A2865FABEF023EF0036F38D7E30F2C008949C8D8',X'780163641C05C4860000B18A012D',X'780163621A05C486000061F70259',X'7801EDD331110000080331A431E05F1316BA309177D0DCB54A0408102040E0AFC0281668C5027F1F653901020408102040E0466001F7369AB1',X'7801EDD3311100200C04C194B802675843162548F83EFBA7203B932A2340800001027D05AEC502732B15E8FB512E2740800001025F602815384BA9C003C7182CC3');
INSERT INTO "blocks" VALUES(2,0,300,0,X'7801E31291D330B2710B884AC9AB68EA99B660D5967D272EDD79F6E1170B9F84920E032EC00802B82407B3385750FFB79887221ED5EB0AB996D85E07133B5A83E4DF8089EB3B0E69F457AD7B28E26E7BBD806B3198907BBDA335104C2C96FB1A7348C41D280F9502CA43A580F205AD1AFD5F415AABE05A6DE15AE56C5FC71CD200691581980A321A622AC868AEC0FEAF405701E561B6DA5E87D92AF77AF98E4327CE5FBA76F3CEFD878F9F3C7BFEF2F59B77EF3F7CFCF4F9F397AFDFBE7FB7C70BC011858B60C02501161FCCD188D36D1FF002BC41658FD3D0412C81D7BB0C78FDCB70162F383328C11BBC00AF7FED67E105330725D889170C3FFF9EC40BF0FBD7780882CB78017EFFE24DCEB30665729E79132FC0EFDF415C0CD3DF694CF4B792721BF1D6561F865FEC3FC00B28F12F0B3E4020A2865FABEF023EF0036F38D7E30F2C008949C8D8',X'780163641C05C4860000B18A012D',X'780163621A05C486000061F70259',X'7801EDD331110000080331A431E05F1316BA309177D0DCB54A0408102040E0AFC0281668C5027F1F653901020408102040E0466001F7369AB1',X'7801EDD3311100200C04C194B802675843162548F83EFBA7203B932A2340800001027D05AEC502732B15E8FB512E2740800001025F602815384BA9C003C7182CC3');
CREATE TABLE events (session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE, sample INTEGER NOT NULL, event TEXT NOT NULL);
INSERT INTO "events" VALUES(1,300,'collision');
INSERT INTO "events" VALUES(2,300,'collision');
CREATE TABLE patients (
            key INTEGER PRIMARY KEY, id TEXT NOT NULL, folded TEXT NOT NULL UNIQUE, side TEXT NOT NULL,
            prescription TEXT NOT NULL, notes TEXT NOT NULL);
INSERT INTO "patients" VALUES(1,'P1','p1','left','{"commands": {"extension": "forward"}, "one_muscle": true, "effort_band": [0.6, 1.2], "duration_s": 300, "hold_s": 2.5, "rest_every_s": 180.0, "rest_s": 20.0, "rest_when_tired": true, "difficulty_limits": [0.0, 1.0], "sessions_a_week": 3, "angle_threshold_deg": 20.0}','заметки');
CREATE TABLE profiles (
            patient INTEGER REFERENCES patients ON DELETE CASCADE NOT NULL, origin TEXT NOT NULL, profile BLOB NOT NULL, UNIQUE (patient, origin));
INSERT INTO "profiles" VALUES(1,'device',X'612070726F66696C65');
CREATE TABLE reach_tests (patient INTEGER REFERENCES patients ON DELETE CASCADE, origin TEXT NOT NULL, taken TEXT NOT NULL, result TEXT NOT NULL);
INSERT INTO "reach_tests" VALUES(1,'device','2026-03-02T14:15:00+00:00','{"completion_rate": 0.75, "time_s": 2.5, "path_efficiency": 0.8, "throughput_bps": 0.6, "protocol": 1, "movements": ["extension"], "targets": 8}');
CREATE TABLE screenings (
            patient INTEGER REFERENCES patients ON DELETE CASCADE NOT NULL, origin TEXT NOT NULL, taken TEXT NOT NULL, screening TEXT NOT NULL);
INSERT INTO "screenings" VALUES(1,'device','2026-12-20T01:14:44+00:00','{"version": 1, "pdsr": null, "sufficient": null, "suggested_movements": 0, "movements": [], "screened": [], "detector": null, "trials": 2, "relaxed_trials": 0, "measure": "pdsr", "channels": [{"channel": 1, "verdict": "cannot-tell", "trials": 0, "dropped": 0, "movement": null, "pdsr": null, "unguarded_pdsr": null, "gain": null, "p_value": null, "detector": null, "separation": null, "cost": null, "p1": [], "p0": [], "trace": []}]}');
CREATE TABLE sessions (
            key INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, patient INTEGER REFERENCES patients ON DELETE CASCADE, started TEXT NOT NULL, origin TEXT NOT NULL,
            source TEXT NOT NULL, state TEXT NOT NULL, seconds REAL NOT NULL DEFAULT 0,
            score INTEGER NOT NULL DEFAULT 0, collisions INTEGER NOT NULL DEFAULT 0, rating INTEGER);
INSERT INTO "sessions" VALUES(1,'20260302-141500',1,'2026-03-02T14:15:00+00:00','device','serial:COM3','finished',1.5,-7,1,4);
INSERT INTO "sessions" VALUES(2,'20260303-141500',1,'2026-03-03T14:15:00+00:00','device','serial:COM3','running',1.5,-7,1,NULL);
CREATE TABLE setups (session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE PRIMARY KEY, setup TEXT NOT NULL, profile BLOB NOT NULL);
INSERT INTO "setups" VALUES(1,'{"source": "serial:COM3", "info": {"rate_hz": 200.0, "channels": 2, "envelope": false, "ring": null}, "adapt": "road", "prescription": {"commands": {"flexion": "forward", "extension": "backward", "abduction": "right", "adduction": "left"}, "one_muscle": false, "effort_band": [0.6, 1.2], "duration_s": 60, "hold_s": 2.5, "rest_every_s": 180.0, "rest_s": 20.0, "rest_when_tired": true, "difficulty_limits": [0.0, 1.0], "sessions_a_week": 3, "angle_threshold_deg": 20.0}, "seed": 1, "preset": "default", "settings": {"preset": "default", "band_hz": [20.0, 450.0], "hop_ms": 25.0, "window_ms": 100.0, "longest_window_ms": 800.0, "log_features": true, "costs": [2.0, 4.0], "gammas": [0.15, 0.3], "vote": 3, "doubling": false, "trust": true, "rejection_margin": 1.1, "published_tracker": false, "published_rules": false, "sample_ms": 200.0, "lesson_s": 2.0, "anchors": 40, "memory": 100}, "release": "0.1.0"}',X'612070726F66696C65');
INSERT INTO "setups" VALUES(2,'{"source": "serial:COM3", "info": {"rate_hz": 200.0, "channels": 2, "envelope": false, "ring": null}, "adapt": "road", "prescription": {"commands": {"flexion": "forward", "extension": "backward", "abduction": "right", "adduction": "left"}, "one_muscle": false, "effort_band": [0.6, 1.2], "duration_s": 60, "hold_s": 2.5, "rest_every_s": 180.0, "rest_s": 20.0, "rest_when_tired": true, "difficulty_limits": [0.0, 1.0], "sessions_a_week": 3, "angle_threshold_deg": 20.0}, "seed": 1, "preset": "default", "settings": {"preset": "default", "band_hz": [20.0, 450.0], "hop_ms": 25.0, "window_ms": 100.0, "longest_window_ms": 800.0, "log_features": true, "costs": [2.0, 4.0], "gammas": [0.15, 0.3], "vote": 3, "doubling": false, "trust": true, "rejection_margin": 1.1, "published_tracker": false, "published_rules": false, "sample_ms": 200.0, "lesson_s": 2.0, "anchors": 40, "memory": 100}, "release": "0.1.0"}',X'612070726F66696C65');
CREATE TABLE standings (
            session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE, sample INTEGER NOT NULL, seconds REAL NOT NULL, score INTEGER NOT NULL,
            difficulty REAL NOT NULL);
INSERT INTO "standings" VALUES(1,300,1.5,-7,0.25);
INSERT INTO "standings" VALUES(2,300,1.5,-7,0.25);
CREATE TABLE summaries (session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE PRIMARY KEY, summary TEXT NOT NULL);
INSERT INTO "summaries" VALUES(1,'{"prescription": {"commands": {"flexion": "forward", "extension": "backward", "abduction": "right", "adduction": "left"}, "one_muscle": false, "effort_band": [0.6, 1.2], "duration_s": 60, "hold_s": 2.5, "rest_every_s": 180.0, "rest_s": 20.0, "rest_when_tired": true, "difficulty_limits": [0.0, 1.0], "sessions_a_week": 3, "angle_threshold_deg": 20.0}, "work": [{"movement": "flexion", "repetitions": 1, "held_s": 1.45, "longest_s": 1.45, "effort": 1.0}, {"movement": "extension", "repetitions": 0, "held_s": 0.0, "longest_s": 0.0, "effort": null}, {"movement": "abduction", "repetitions": 0, "held_s": 0.0, "longest_s": 0.0, "effort": null}, {"movement": "adduction", "repetitions": 0, "held_s": 0.0, "longest_s": 0.0, "effort": null}], "effort": 1.0, "in_band": 1.0, "fatigue": 0.25, "tired_s": 0.0, "rests": 0, "difficulty": 0.25, "success": null, "errors": {"reference": "goniometer", "steady": 0.041666666666666664, "transient": 0.0, "steady_decisions": 24, "transient_decisions": 6, "confusion": [[0, 0, 0, 0, 0], [1, 23, 0, 0, 0], [0, 0, 0, 0, 0], [0, 0, 0, 0, 0], [0, 0, 0, 0, 0]]}, "rejections": 1, "rejected_s": 0.05, "gap_s": 0.0, "untrusted_s": 0.0, "troubles": [{"channel": 1, "fault": "hum", "faulty_s": 1.45, "excluded_s": 1.45}], "adapt": "road", "changes": [["learned", 1]], "samples_learned": 5}');
CREATE INDEX screenings_by_patient ON screenings (patient);
CREATE INDEX reach_tests_by_patient ON reach_tests (patient);
CREATE INDEX sessions_by_patient ON sessions (patient);
CREATE INDEX blocks_by_session ON blocks (session);
CREATE INDEX standings_by_session ON standings (session);
CREATE INDEX events_by_session ON events (session);
CREATE INDEX adaptations_by_session ON adaptations (session);
COMMIT;
