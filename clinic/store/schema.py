"""The store's tables. To change them, add a migration to the end; one that has been released is never edited."""

APPLICATION_ID = 0x4D796F44  # "MyoD"

_SESSION = "session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE"
_PATIENT = "patient INTEGER REFERENCES patients ON DELETE CASCADE"
_FIRST_SESSION = "(SELECT started FROM sessions WHERE patient = patients.key ORDER BY key LIMIT 1)"


def _mirror(table: str, columns: str) -> str:
    """See `clinic.store.mirrors`. The first column says whose row it is."""
    return f"CREATE INDEX {table}_mirror ON {table} ({columns})"


# MIGRATIONS[n] takes a store from format n to format n + 1. Large values come last in a row, or in a table of their
# own, so that a list never has to read past them.
MIGRATIONS: list[tuple[str, ...]] = [
    (
        f"PRAGMA application_id = {APPLICATION_ID}",
        """CREATE TABLE patients (
            key INTEGER PRIMARY KEY, id TEXT NOT NULL, folded TEXT NOT NULL UNIQUE, side TEXT NOT NULL,
            prescription TEXT NOT NULL, notes TEXT NOT NULL)""",
        f"""CREATE TABLE profiles (
            {_PATIENT} NOT NULL, origin TEXT NOT NULL, profile BLOB NOT NULL, UNIQUE (patient, origin))""",
        f"""CREATE TABLE screenings (
            {_PATIENT} NOT NULL, origin TEXT NOT NULL, taken TEXT NOT NULL, screening TEXT NOT NULL)""",
        "CREATE INDEX screenings_by_patient ON screenings (patient)",
        f"CREATE TABLE reach_tests ({_PATIENT}, origin TEXT NOT NULL, taken TEXT NOT NULL, result TEXT NOT NULL)",
        "CREATE INDEX reach_tests_by_patient ON reach_tests (patient)",
        f"""CREATE TABLE sessions (
            key INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, {_PATIENT}, started TEXT NOT NULL, origin TEXT NOT NULL,
            source TEXT NOT NULL, state TEXT NOT NULL, seconds REAL NOT NULL DEFAULT 0,
            score INTEGER NOT NULL DEFAULT 0, collisions INTEGER NOT NULL DEFAULT 0, rating INTEGER)""",
        "CREATE INDEX sessions_by_patient ON sessions (patient)",
        f"CREATE TABLE setups ({_SESSION} PRIMARY KEY, setup TEXT NOT NULL, profile BLOB NOT NULL)",
        f"CREATE TABLE summaries ({_SESSION} PRIMARY KEY, summary TEXT NOT NULL)",
        f"""CREATE TABLE blocks (
            {_SESSION}, sample INTEGER NOT NULL, samples INTEGER NOT NULL, stale INTEGER NOT NULL,
            decisions BLOB NOT NULL, labels BLOB, hints BLOB, angles BLOB, emg BLOB NOT NULL)""",
        "CREATE INDEX blocks_by_session ON blocks (session)",
        f"""CREATE TABLE standings (
            {_SESSION}, sample INTEGER NOT NULL, seconds REAL NOT NULL, score INTEGER NOT NULL,
            difficulty REAL NOT NULL)""",
        "CREATE INDEX standings_by_session ON standings (session)",
        f"CREATE TABLE events ({_SESSION}, sample INTEGER NOT NULL, event TEXT NOT NULL)",
        "CREATE INDEX events_by_session ON events (session)",
        f"""CREATE TABLE adaptations (
            {_SESSION}, sample INTEGER NOT NULL, lesson INTEGER NOT NULL, change TEXT NOT NULL,
            samples_learned INTEGER NOT NULL, detail TEXT NOT NULL)""",
        "CREATE INDEX adaptations_by_session ON adaptations (session)",
    ),
    (),  # the JSON in its rows gained versions, which a release that knows only format 1 would stumble on
    (
        f"""CREATE TABLE answers (
            {_SESSION}, sample INTEGER NOT NULL, movement TEXT NOT NULL, held_s REAL NOT NULL,
            released INTEGER NOT NULL, points INTEGER NOT NULL, coactivation REAL, coactivation_limit REAL)""",
        "CREATE INDEX answers_by_session ON answers (session)",
        f"""CREATE TABLE remarks (
            {_SESSION} PRIMARY KEY, voided INTEGER NOT NULL DEFAULT 0, pain INTEGER, note TEXT NOT NULL DEFAULT '')""",
        f"CREATE TABLE goals ({_PATIENT} PRIMARY KEY, goal TEXT NOT NULL)",
        f"""CREATE TABLE clinical_scores (
            {_PATIENT} NOT NULL, scale TEXT NOT NULL, taken TEXT NOT NULL, grade TEXT NOT NULL,
            UNIQUE (patient, scale, taken))""",
    ),
    (
        f"""CREATE TABLE earlier_profiles (
            {_PATIENT} NOT NULL, number INTEGER NOT NULL, origin TEXT NOT NULL, kept TEXT NOT NULL,
            reason TEXT NOT NULL, profile BLOB NOT NULL, UNIQUE (patient, number))""",
        f"""CREATE TABLE calibrations (
            {_PATIENT} NOT NULL, fingerprint INTEGER NOT NULL, profile BLOB NOT NULL, UNIQUE (patient, fingerprint))""",
    ),
    (
        f"""CREATE TABLE identities (
            {_PATIENT} PRIMARY KEY, identity TEXT NOT NULL UNIQUE, away INTEGER NOT NULL DEFAULT 0,
            clinic_packed REAL NOT NULL DEFAULT 0)""",
        f"""CREATE TABLE session_identities (
            {_SESSION} PRIMARY KEY, identity TEXT NOT NULL, at_home INTEGER NOT NULL DEFAULT 0)""",
        f"CREATE TABLE electrodes ({_PATIENT} PRIMARY KEY, map TEXT NOT NULL)",
        # New identities are random. These are not, so that two copies of one older store still agree on who is who.
        f"""INSERT INTO identities (patient, identity)
            SELECT key, coalesce(folded || ' ' || {_FIRST_SESSION}, hex(randomblob(16))) FROM patients""",
        "INSERT INTO session_identities (session, identity) SELECT key, id FROM sessions",
        _mirror("patients", "key, id, folded, side, prescription, notes"),
        _mirror("identities", "patient, identity, away, clinic_packed"),
        _mirror("electrodes", "patient, map"),
        _mirror("goals", "patient, goal"),
        _mirror("clinical_scores", "patient, scale, taken, grade"),
        _mirror("screenings", "patient, origin, taken, screening"),
        _mirror("reach_tests", "patient, origin, taken, result"),
        _mirror("sessions", "key, id, patient, started, origin, source, state, seconds, score, collisions, rating"),
        _mirror("session_identities", "session, identity, at_home"),
        _mirror("remarks", "session, voided, pain, note"),
        _mirror("setups", "session, setup"),
        _mirror("summaries", "session, summary"),
        _mirror("blocks", "session, sample, samples, stale"),
        _mirror("standings", "session, sample, seconds, score, difficulty"),
        _mirror("events", "session, sample, event"),
        _mirror("answers", "session, sample, movement, held_s, released, points, coactivation, coactivation_limit"),
        _mirror("adaptations", "session, sample, lesson, change, samples_learned, detail"),
    ),
    (
        f"CREATE TABLE legs ({_SESSION} PRIMARY KEY, leg TEXT NOT NULL)",
        f"CREATE TABLE aids ({_PATIENT} PRIMARY KEY, changed REAL NOT NULL, aids TEXT NOT NULL)",
        f"""CREATE TABLE garages (
            {_PATIENT} NOT NULL, origin TEXT NOT NULL, changed REAL NOT NULL, garage TEXT NOT NULL,
            UNIQUE (patient, origin))""",
        _mirror("legs", "session, leg"),
        _mirror("aids", "patient, changed, aids"),
        _mirror("garages", "patient, origin, changed, garage"),
    ),
]
