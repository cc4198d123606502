import pytest

from hmi.calibration import calibrate
from hmi.errors import InputError
from hmi.onset import Detector
from tests.hmi.arm import arm


@pytest.fixture(scope="session")
def taught():
    return arm((0, 1, 2), channels=4, hold_s=2.0)


@pytest.fixture(scope="session")
def small(taught):
    return calibrate(taught)


@pytest.fixture(scope="session")
def one_muscle():
    return calibrate(arm((0, 1), channels=2, hold_s=2.0), detector=Detector())


@pytest.fixture(scope="session")
def refusal():
    """The sentence with which a call is refused: a cause, then a remedy."""

    def refuse(call, *arguments, **options):
        with pytest.raises(InputError, match=r"\A[^\n]+; [^\n]+\.\Z") as caught:
            call(*arguments, **options)
        return str(caught.value)

    return refuse
