import numpy as np
import pytest

from devices.files import ReadOptions, read_recording
from hmi.errors import InputError
from hmi.signal import Chunk, Recording, SignalInfo


@pytest.fixture
def clean():
    """Twelve seconds of three channels at 200 Hz, with cues."""
    random = np.random.default_rng(1)
    emg = (random.normal(0, 400, (2400, 3)) * 4).round() / 4
    labels = np.repeat(np.array([0, 1, 0, 2], np.int8), 600)
    return Recording(SignalInfo(200.0, 3), Chunk(emg, labels=labels))


@pytest.fixture
def read(tmp_path):
    """Read a file that holds these bytes, this text or these rows."""

    def reader(content, **options):
        if not isinstance(content, str | bytes):
            content = "".join(f"{row if isinstance(row, str) else ','.join(map(str, row))}\n" for row in content)
        path = tmp_path / "file.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_recording(path, ReadOptions(**options))

    return reader


@pytest.fixture
def refusal(read):
    """The sentence with which such a file is refused."""

    def refuse(content, **options):
        with pytest.raises(InputError) as caught:
            read(content, **options)
        assert "\n" not in str(caught.value)
        return str(caught.value)

    return refuse
