"""What release 1 stored, read from inside the program, where nothing that it held can go missing unseen."""

from hmi.decoding.pipeline import replay
from hmi.profile import Profile
from tests.hmi.arm import accuracy, arm
from tests.releases.promises import HERE


def test_its_sessions_replay_to_the_same_commands(old_store):
    for session in old_store.sessions():
        log = old_store.log(session.id)
        setup, profile = log.setup, Profile.from_bytes(log.setup.profile)
        options = {"angle_threshold_deg": setup.prescription.angle_threshold_deg, "schedule": log.adaptations}
        again = replay(log.recording(), profile, setup.adapt, setup.prescription.commands, **options)
        assert [each.command for each in again.decisions] == [each.command for each in log.decisions()]


def test_a_profile_still_drives():
    """It was saved from `arm(channels=4)`, after some play."""
    profile, played = Profile.from_bytes((HERE / "plain-arm.profile").read_bytes()), arm(channels=4, seed=5)
    assert len(profile.recent) > 0
    assert accuracy(replay(played, profile), played) > 0.95
