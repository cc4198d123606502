import pytest

from tests.game.screens.clinic import Clinic
from tests.game.user import KeyboardUser


@pytest.fixture
def open_clinic(monkeypatch):
    opened = []

    def launch(user=KeyboardUser, **options):
        if opened:
            opened.pop().close()
        opened.append(Clinic(monkeypatch, user, **options))
        return opened[0]

    yield launch
    if opened:
        opened.pop().close()


@pytest.fixture
def clinic(open_clinic):
    return open_clinic()
