"""The real library, with the boards that need neither hardware nor a network."""

import numpy as np
import pytest

from devices.catalog import DeviceSetup, make_source
from devices.stream import Stream, StreamState
from hmi.errors import InputError
from hmi.signal import Origin, SignalInfo
from tests.devices.waiting import collect, until

pytest.importorskip("brainflow")


def test_the_synthetic_board_streams_and_can_be_opened_again(hurry):
    for _ in range(2):
        with Stream(make_source(DeviceSetup("brainflow:synthetic,off=5-16"))) as stream:
            assert stream.wait_ready() == SignalInfo(250, 4, off=tuple(range(5, 17)))
            emg = collect(stream, 50).emg
        assert np.isfinite(emg).all() and emg.std(axis=0).min() > 1
        assert stream.origin is Origin.SIMULATOR


def test_the_playback_board_gives_a_cyton_file_with_its_lost_samples_marked(tmp_path):
    emg = np.random.default_rng(0).normal(40_000, 50, (100, 8)).round()
    table = np.zeros((100, 24))
    table[:, 0], table[:, 1:9], table[:, 22] = np.arange(200, 300) % 256, emg, 1e9 + np.arange(100) / 250
    np.savetxt(tmp_path / "cyton.csv", np.delete(table, [55, 56], axis=0), "%.6f", "\t")
    emg[[55, 56]] = np.nan
    with Stream(
        make_source(DeviceSetup(f"brainflow:playback_file,file={tmp_path}/cyton.csv,master=cyton,signal=raw"))
    ) as stream:
        assert stream.wait_ready() == SignalInfo(250, 8, off=())
        np.testing.assert_array_equal(collect(stream, 100).emg, emg)
        until(lambda: stream.state is StreamState.ENDED)
    assert stream.origin is Origin.FILE


@pytest.mark.parametrize(
    ("spec", "advice"),
    [
        ("brainflow:cyten", "brainflow:cyton"),
        ("brainflow:cyton", "port or address"),
        ("brainflow:cyton,port={folder}/missing", "cannot open"),
        ("brainflow:playback_file", "master=cyton"),
    ],
)
def test_advice(spec, advice, tmp_path):
    with (
        Stream(make_source(DeviceSetup(spec.format(folder=tmp_path)))) as stream,
        pytest.raises(InputError, match=advice),
    ):
        stream.wait_ready()
