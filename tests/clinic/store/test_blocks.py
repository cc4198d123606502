import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from clinic.store import blocks
from hmi.decision import Fault, Halt
from hmi.errors import InputError
from hmi.movements import MOVEMENTS, Command
from tests.clinic.scripted import decision


@given(arrays(np.float64, st.tuples(st.integers(0, 40), st.integers(1, 16))))
def test_any_samples_come_back_bit_for_bit(emg):
    again = blocks.unpack(blocks.pack(emg, blocks.SAMPLE), blocks.SAMPLE, emg.shape[1])
    assert (again.shape, again.tobytes()) == (emg.shape, emg.tobytes())


@given(
    st.lists(
        st.builds(
            decision,
            st.integers(1, 2**40),
            st.sampled_from(MOVEMENTS),
            command=st.sampled_from(Command),
            level=st.floats(0, 1e6),
            halt=st.none() | st.sampled_from(Halt),
            faults=st.tuples(st.sampled_from(Fault), st.sampled_from(Fault)),
            excluded=st.sampled_from([(), (0,), (1,), (0, 1)]),
            fatigue=st.none() | st.floats(-1, 1),
            tired=st.booleans(),
        ),
        max_size=5,
    )
)
def test_so_do_any_decisions(decisions):
    table = blocks.to_table(decisions, 2)
    assert blocks.from_table(blocks.unpack(blocks.pack(table, table.dtype), table.dtype)) == decisions


def test_every_value_has_a_code():
    assert (set(blocks.COMMANDS), set(blocks.HALTS), set(blocks.FAULTS)) == (set(Command), {None, *Halt}, set(Fault))


def test_adc_counts_take_a_quarter_of_the_room():
    emg = np.random.default_rng(0).normal(512, 40, (400, 4)).round()
    assert len(blocks.pack(emg, blocks.SAMPLE)) < emg.nbytes / 4


def test_damage_is_noticed():
    packed = bytearray(blocks.pack(np.random.default_rng(0).normal(size=(100, 2)), blocks.SAMPLE))
    packed[100] ^= 1
    with pytest.raises(InputError, match="damaged"):
        blocks.unpack(bytes(packed), blocks.SAMPLE, 2)
