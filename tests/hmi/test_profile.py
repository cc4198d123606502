"""A profile outlasts changes to the settings. Each test saves with today's, and loads as a later release would."""

from dataclasses import asdict, field, make_dataclass, replace

import numpy as np
import pytest

from hmi.calibration import calibrate
from hmi.decoding.pipeline import Pipeline
from hmi.errors import InputError
from hmi.modes import Preset
from hmi.profile import Profile, archive
from hmi.settings import PAPER, PRESETS, Settings
from hmi.version import DECODER_VERSION
from tests.hmi.arm import ROUND, arm


@pytest.fixture(scope="module")
def adapted(profile):
    pipeline = Pipeline(profile)
    pipeline.feed(arm(ROUND * 3, seed=1, turn=1).samples)
    return pipeline.profile()


@pytest.fixture
def later_release(monkeypatch):
    def install(*, without=(), default=(), paper=()):
        default, paper = (
            {name: value for name, value in (asdict(PRESETS[preset]) | dict(changes)).items() if name not in without}
            for preset, changes in ((Preset.DEFAULT, default), (Preset.PAPER, paper))
        )
        kinds = Settings.__annotations__
        fields = [(name, kinds.get(name, float), field(default=value)) for name, value in default.items()]
        later = make_dataclass("Settings", fields, frozen=True)
        monkeypatch.setattr(archive, "Settings", later)
        monkeypatch.setattr("hmi.checks.settings.Settings", later)
        monkeypatch.setattr(archive, "PRESETS", {Preset.DEFAULT: later(), Preset.PAPER: later(**paper)})

    return install


def test_a_patient_on_default_gets_the_current_default_and_keeps_what_was_learned(adapted, later_release):
    saved = adapted.to_bytes()
    later_release(default={"vote": 7, "costs": (5.0,), "gammas": (0.1,)})
    loaded = Profile.from_bytes(saved)
    assert (loaded.settings.vote, loaded.tuning) == (7, replace(adapted.tuning, cost=5.0, gamma=0.1))
    assert len(loaded.recent) > 50 and loaded.placement == adapted.placement
    np.testing.assert_array_equal(loaded.recent.values, adapted.recent.values)


def test_a_session_can_still_have_the_settings_that_it_ran_with(adapted, later_release):
    saved = adapted.to_bytes()
    later_release(default={"vote": 7, "costs": (5.0,)})
    loaded = Profile.from_bytes(saved, as_saved=True)
    assert (loaded.settings.vote, loaded.tuning) == (3, adapted.tuning)


@pytest.mark.parametrize("as_saved", [False, True])
def test_a_removed_setting_is_no_damage_even_if_it_was_customised(profile, later_release, as_saved):
    saved = replace(profile, settings=Settings(doubling=True)).to_bytes()
    later_release(without=["doubling", "weaker_copies"])
    assert len(Profile.from_bytes(saved, as_saved=as_saved).anchors) == len(profile.anchors)


@pytest.mark.parametrize("as_saved", [False, True])
def test_an_added_setting_takes_the_value_of_the_profiles_own_preset(later_release, as_saved):
    paper = calibrate(arm(), PAPER)
    saved = paper.to_bytes()
    later_release(default={"release_ms": 300.0}, paper={"release_ms": 0.0})
    loaded = Profile.from_bytes(saved, as_saved=as_saved)
    assert (loaded.settings.release_ms, loaded.tuning) == (0, paper.tuning)


def test_what_a_researcher_customised_stays(profile, later_release):
    saved = replace(profile, settings=Settings(vote=5)).to_bytes()
    later_release(default={"vote": 7, "memory": 150})
    settings = Profile.from_bytes(saved).settings
    assert (settings.vote, settings.memory) == (5, 150)


def test_a_profile_names_the_decoder_that_calibrated_it(profile):
    assert profile.decoder == DECODER_VERSION
    assert Profile.from_bytes(Pipeline(replace(profile, decoder=41)).profile().to_bytes()).decoder == 41


def test_a_setting_of_the_wrong_kind_is_damage(profile):
    with pytest.raises(InputError, match="damaged"):
        Profile.from_bytes(replace(profile, settings=Settings(vote="many")).to_bytes())
