import json
import os

import numpy as np
import pytest


@pytest.fixture
def capture(tmp_path):
    """No header: a live channel, a dead one, a wrist angle and a cue."""
    live = np.random.default_rng(0).integers(400, 600, 1000)
    rows = (f"{value},512,{30 * (row >= 600)},{int(row >= 600)}\n" for row, value in enumerate(live))
    (tmp_path / "capture.txt").write_text("".join(rows) + "51")
    return "capture.txt"


FLAGS = ("--rate", 500, "--emg", "1-2", "--angles", 3, "--label", 4, "--label-names", "0=rest,1=flexion")


def test_json_says_what_the_file_holds(capture, run):
    done = run("inspect", capture, *FLAGS, "--json")
    result = json.loads(done.stdout)
    assert (result["rate_hz"], result["channels"], result["samples"]) == (500, 2, 1000)
    assert result["label_seconds"] == {"rest": 1.2, "flexion": 0.8}
    assert result["angle_ranges_deg"] == {"flexion": [0, 30]}
    assert [channel["verdict"] for channel in result["quality"]] == ["good", "flat"]
    assert "1 torn line" in done.stderr


def test_a_person_gets_a_table_and_advice(capture, run):
    text = run("inspect", capture, *FLAGS).stdout
    assert "2 channels of raw EMG at 500 Hz" in text
    assert "Channel 2: no signal" in text


def test_a_missing_rate_gets_one_sentence(capture, run):
    done = run("inspect", capture)
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr == "capture.txt states no sampling rate and has no time column; give it with --rate.\n"


def test_a_falling_spectrum_shows_as_fatigue(run, tmp_path):
    time_s = np.arange(60_000) / 1000
    np.savetxt(tmp_path / "tiring.txt", np.sin(2 * np.pi * np.cumsum(150 - time_s) / 1000), "%.4f")
    fatigue = json.loads(run("inspect", "tiring.txt", "--rate", 1000, "--json").stdout)["fatigue"]
    assert fatigue["fall"] == pytest.approx(1 - 96 / 145, abs=0.03)  # the last ten seconds against the first ten
    assert 25 < fatigue["tired_at_s"] < 40 and not fatigue["band_limited"]


def test_a_file_too_short_for_fatigue_says_so_without_loading_scipy(capture, run):
    done = run("inspect", capture, *FLAGS, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    assert "Fatigue cannot be told" in done.stdout
    assert "numpy" in done.stderr and "scipy" not in done.stderr
