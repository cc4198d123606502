"""One drive, with no screen: a source, the decoder, the world and the recorder, wired together.

plan = Plan(profile, prescription, Adapt.ROAD, seed=1, source="serial:COM3", patient_id="P017", warm_up=True)

drive = LiveDrive(plan, stream, store)          # in real time: `drive.update(elapsed_s)` each frame
drive = Lockstep(plan, tape, store)             # or as fast as it can go: `drive.run()`
result = drive.finish()
"""
