import numpy as np
import pytest

from devices.playback import Playback
from hmi.signal import Chunk, Recording, SignalInfo


def test_a_playback_gives_every_sample_once_and_then_ends():
    tape = Playback(Recording(SignalInfo(200, 1), Chunk(np.arange(5.0)[:, None], labels=np.arange(5, dtype=np.int8))))
    chunks = [tape.take(count) for count in (2, 0, 9)]
    assert [chunk.emg[:, 0].tolist() for chunk in chunks] == [[0, 1], [], [2, 3, 4]]
    assert chunks[2].labels.tolist() == [2, 3, 4]
    with pytest.raises(EOFError):
        tape.take(1)
