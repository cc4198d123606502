"""Programs written against release 1 keep working, and what it stored opens whole."""

import pytest

from tests.releases.promises import Program, breaks, checks


@pytest.mark.parametrize("name", checks())
def test_release_1_still_holds(name, old_home):
    assert breaks(name, Program(old_home.parent)) == []
