import json

import pytest
from typer.testing import CliRunner

from devices.files import write_recording
from hmi.errors import InputError
from myodrive.cli import app
from tests.hmi.arm import ROUND, arm, with_samples
from tests.hmi.slow_arm import slow_arm


@pytest.fixture
def assess(tmp_path):
    def command(recording, *words):
        write_recording(path := tmp_path / "cued.csv", recording)
        return CliRunner().invoke(app, ["assess", str(path), *words], catch_exceptions=False)

    return command


def test_it_gives_four_measures_for_each_movement_and_warns_of_one_with_too_few_holds(assess):
    done = assess(slow_arm((1, 2, 3, 1, 2), late_s=1, release_s=2, flexors=0.5), "--json")
    movements = json.loads(done.stdout)["movements"]
    assert list(movements) == ["flexion", "extension"] and "too few holds of abduction" in done.stderr
    figures = [movements["extension"][key] for key in ("start_s", "release_s", "coactivation")]
    assert figures == pytest.approx([1.15, 1.5, 0.52], abs=0.2) and movements["extension"]["strength_db"] > 20


def test_a_release_that_never_comes_is_said_in_words(assess):
    printed = assess(slow_arm((1, 1), release_s=1e6)).stdout
    assert "over 6.0 s" in printed and "never released in 2 of 2 holds" in printed


@pytest.mark.parametrize(
    ("recording", "cause"),
    [
        (with_samples(arm(), labels=None), "no cues"),
        (arm(), "too few holds"),
        (arm(ROUND * 3, hold_s=0.5), "too few holds"),
        (arm((0, 0)), "too few holds"),
        (arm((1, 2, 1, 2)), "cue for rest"),
    ],
)
def test_a_file_that_cannot_be_measured_says_why(assess, recording, cause):
    with pytest.raises(InputError, match=cause):
        assess(recording)


def test_replay_only_warns_of_a_calibration_that_is_noise(tmp_path):
    write_recording(noise := tmp_path / "noise.csv", arm(effort=0))
    done = CliRunner().invoke(app, ["replay", str(noise), "--calibration", str(noise)], catch_exceptions=False)
    assert done.exit_code == 0 and "Warning: The calibration cannot tell" in done.stderr
