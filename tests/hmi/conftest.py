import pytest

from hmi.calibration import calibrate
from tests.hmi.arm import ROUND, arm


@pytest.fixture(scope="session")
def profile():
    return calibrate(arm(ROUND * 2, ring=True))
