import pytest

from clinic.store import Store
from tests.releases.promises import copy_records


@pytest.fixture
def old_home(home):
    """The data folder as release 1 left it."""
    return copy_records(home)


@pytest.fixture
def old_store(old_home):
    with Store() as store:
        yield store
