import json

import numpy as np
import pytest

from benchmarks.screening import cued
from clinic.store import Store
from devices.files import write_recording
from hmi.signal import Origin


@pytest.fixture
def trials(tmp_path):
    pieces = np.random.default_rng(0).normal(size=(10, 1000, 2))
    pieces[1::2, :, 1] *= 3
    write_recording(tmp_path / "trials.csv", cued(list(pieces), 250))
    return "trials.csv"


def test_it_prints_json_draws_and_saves(run, trials, tmp_path):
    result = json.loads(run("screen", trials, "--json", "--plot", "plot.pdf", "--patient", "P1").stdout)
    assert result["sufficient"] is True and result["pdsr"] > 0.9
    assert [(each["channel"], each["verdict"]) for each in result["channels"]] == [(1, "too-little"), (2, "enough")]
    assert (tmp_path / "plot.pdf").read_bytes().startswith(b"%PDF")
    with Store() as store:
        assert store.assessments.screening("P1", Origin.FILE).detector.as_data() == result["detector"]


def test_it_answers_in_plain_words(run, trials):
    words = run("screen", trials, "--detector", "aglr-l", "--measure", "difference").stdout
    assert words.startswith("There is enough muscle activity to train with.")
    assert "Detector for one-muscle play: AGLR-L" in words
