"""Programs written against release 1 keep working, and what it stored opens whole."""

import re

import pytest

from tests.releases.promises import Program, breaks, checks


@pytest.mark.parametrize("name", checks())
def test_release_1_still_holds(name, old_home):
    assert breaks(name, Program(old_home.parent)) == []


DAMAGED_MIGRATIONS = {
    "the store's": "from clinic.store import schema; schema.MIGRATIONS[1] += ('DELETE FROM screenings',)",
    "the screening's": """
from clinic.store.formats import SCREENING
first, *later = SCREENING.migrations
object.__setattr__(SCREENING, "migrations", (lambda old: first(old) | {"trials": 0}, *later))""",
    "the profile's": """
from hmi.profile.archive import HEADER
object.__setattr__(HEADER, "migrations", (dict, *HEADER.migrations[1:]))""",
}


@pytest.mark.parametrize("damaged", DAMAGED_MIGRATIONS)
def test_a_damaged_migration_is_noticed(damaged, old_home):
    found = breaks("records of 007", Program(old_home.parent, DAMAGED_MIGRATIONS[damaged]))
    assert re.search(r"patient\.json > screenings|simulator\.profile is missing", found[0])
