import pytest

from tests.game.driving.booth import Booth


@pytest.fixture
def open_booth():
    booths = []

    def opened(*arguments, **preferences):
        booths.append(Booth(*arguments, **preferences))
        return booths[-1]

    yield opened
    for booth in booths:
        booth.close()


@pytest.fixture
def booth(open_booth):
    return open_booth(large_text=True)
