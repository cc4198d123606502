import re
import subprocess
import sys

import pytest

import myodrive
from devices.files import write_recording
from tests.conftest import ROOT
from tests.hmi.arm import arm

RELEASED = {
    *("PRESETS", "Adapt", "Chunk", "Command", "Decision", "InputError", "Movement", "Pipeline", "Preset", "Profile"),
    *("ReadOptions", "Recording", "SignalInfo", "calibrate", "read_recording", "replay"),
}


def test_every_released_name_is_still_there():
    assert set(myodrive.__all__) >= RELEASED
    for name in set(myodrive.__all__) - {"PRESETS"}:
        assert getattr(myodrive, name).__name__ == name
    with pytest.raises(AttributeError):
        _ = myodrive.ModelBuilder


def test_importing_it_loads_nothing_heavy():
    code = "import sys, myodrive.cli; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_the_example_in_the_docs_runs(tmp_path, monkeypatch, capsys):
    write_recording(tmp_path / "calibration.csv", arm())
    write_recording(tmp_path / "session.csv", arm((0, 2), seed=1))
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(re.search(r"```python\n(.*?)```", (ROOT / "docs/architecture.md").read_text("utf-8"), re.S)[1], names)
    assert capsys.readouterr().out.splitlines()[0] == "backward"
    assert myodrive.Profile.from_bytes(names["saved"]).movements == tuple(myodrive.Movement)
