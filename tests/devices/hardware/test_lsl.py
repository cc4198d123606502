"""The real liblsl binds every interface, so it runs only in a network namespace that has nothing but loopback."""

import json
import os
import shutil
import subprocess
import sys
from importlib.util import find_spec

import pytest

from tests.conftest import ROOT

ISOLATED = ["unshare", "--map-root-user", "--net", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"]
CONFIGURATION = """\
[ports]
IPv6 = disable
[multicast]
ResolveScope = machine
ListenAddress = 127.0.0.1
[lab]
KnownPeers = {127.0.0.1}
SessionID = myodrive-tests
"""


def test_an_outlet_is_listed_read_and_found_again_after_it_restarts(tmp_path):
    if not find_spec("pylsl"):
        pytest.skip("pylsl is not installed")
    if not shutil.which("unshare") or subprocess.run([*ISOLATED, "true"], capture_output=True).returncode:
        pytest.skip("no network namespace can be made")
    (tmp_path / "lsl.cfg").write_text(CONFIGURATION)
    scenario = subprocess.run(
        [*ISOLATED, sys.executable, "-m", "tests.devices.hardware.lsl_scenario"],
        cwd=ROOT,
        env=os.environ | {"LSLAPICFG": str(tmp_path / "lsl.cfg")},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert scenario.returncode == 0, scenario.stderr
    result = json.loads(scenario.stdout)
    assert "No LSL stream is named 'absent'" in result.pop("advice")
    assert result == {
        "listed": ['lsl:the patient\'s "left" arm'],
        "signal": [500, 2],
        "emg": True,
        "angles": True,
        "gap_then_signal": True,
    }
