import json
import math
from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hmi.errors import InputError
from hmi.movements import Movement
from hmi.stored_json import JsonFormat


@dataclass(frozen=True)
class Hold:
    movement: Movement = Movement.REST
    seconds: float = 1.0


@dataclass(frozen=True)
class Round:
    holds: tuple[Hold, ...] = ()
    repeats: int = 1
    note: str = ""


def renamed(old):
    return {"holds": old["holds"], "repeats": old["times"]}


def noted(old):
    return old | {"note": "from before there were notes"}


ROUND = JsonFormat(Round, "The round", "set it again", (renamed, noted))
holds = st.builds(Hold, st.sampled_from(Movement), st.floats(allow_nan=False))
rounds = st.builds(Round, st.lists(holds).map(tuple), st.integers(-(2**62), 2**62), st.text())
anything = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(),
    lambda inner: st.lists(inner) | st.dictionaries(st.sampled_from(["version", "holds", "times", "seconds"]), inner),
)


@given(rounds)
def test_a_value_comes_back_the_same(value):
    assert ROUND.decode(ROUND.encode(value)) == value


def test_numpy_numbers_and_nan_are_kept():
    again = ROUND.decode(ROUND.encode(Round((Hold(seconds=np.float64("nan")),), np.int64(3))))
    assert math.isnan(again.holds[0].seconds) and again.repeats == 3


@pytest.mark.parametrize(
    "old", ['{"holds": [], "times": 4}', '{"version": 1, "holds": [], "times": 4}', '{"version": 2, "repeats": 4}']
)
def test_each_older_version_takes_the_migrations_that_it_has_not_had(old):
    assert ROUND.decode(old) == Round((), 4, "from before there were notes")


def test_a_newer_version_is_not_called_damaged():
    with pytest.raises(InputError, match="The round comes from a newer MyoDrive"):
        ROUND.decode('{"version": 4}')


@pytest.mark.parametrize(
    ("sound", "spoiled"),
    [
        ("seconds", "secondz"),
        ("repeats", "repeatz"),
        ("flexion", "flexiom"),
        ("2.5", '"long"'),
        ("3,", "0,"),
        ("{", ""),
    ],
)
def test_a_spoiled_key_or_value_is_damage_and_never_a_default(sound, spoiled):
    text = ROUND.encode(Round((Hold(Movement.FLEXION, 2.5),), 7))
    with pytest.raises(InputError, match=r"^The round is damaged; set it again\.$"):
        ROUND.decode(text.replace(sound, spoiled, 1))


@given(anything.map(json.dumps) | st.text() | st.binary())
def test_anything_else_is_read_or_gets_a_sentence(text):
    assert isinstance(ROUND.salvage(text), Round)
    try:
        assert isinstance(ROUND.decode(text), Round)
    except InputError as refusal:
        assert str(refusal).startswith("The round ")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_salvage_keeps_the_sound_fields_however_an_editor_saved_them(encoding):
    text = '{"version": 9, "repeats": "often", "note": "früh", "later": 1}'
    assert ROUND.salvage(text.encode(encoding)) == Round(note="früh")
