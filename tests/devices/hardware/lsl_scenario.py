"""Run by test_lsl.py inside a network namespace. It prints what happened as JSON."""

import json
import socket
import sys

import numpy as np

from devices.catalog import DeviceSetup, discover, make_source
from devices.hardware import lsl
from devices.stream import Stream, StreamState
from hmi.errors import InputError
from hmi.signal import join
from tests.devices.waiting import until

NAME = 'the patient\'s "left" arm'


def outlet():
    import pylsl

    info = pylsl.StreamInfo(NAME, "EMG", 4, 500, "float32", "arm-1")
    info.set_channel_labels(["inner", "outer", "AccX", "flexion"])
    return pylsl.StreamOutlet(info)


def exchange(sender, stream, rows):
    until(sender.have_consumers)
    sender.push_chunk(rows.tolist())
    chunks = []

    def arrived():
        chunks.extend(filter(None, [stream.read(0.05)]))
        return chunks and chunks[-1].emg[-1, 0] == rows[-1, 0]

    until(arrived)
    return join(chunks)


def main():
    if [name for _, name in socket.if_nameindex()] != ["lo"]:
        sys.exit("This must run where there is only loopback.")
    rows = np.arange(12_000.0).reshape(-1, 4)
    sender = outlet()
    listed = [found.spec for found in discover(network=True) if found.spec.startswith("lsl:")]
    with Stream(make_source(DeviceSetup(f"lsl:{NAME},signal=raw"))) as stream:
        info = stream.wait_ready()
        first = exchange(sender, stream, rows)
        del sender
        until(lambda: stream.state is StreamState.SILENT)
        sender = outlet()
        second = exchange(sender, stream, rows[:10])
    lsl.ANSWER_S = 0.3
    try:
        make_source(DeviceSetup("lsl:absent")).open()
    except InputError as error:
        advice = str(error)
    result = {
        "listed": listed,
        "signal": [info.rate_hz, info.channels],
        "emg": np.array_equal(first.emg[-3000:], rows[:, :2]),
        "angles": np.array_equal(first.angles_deg[-3000:, 0], rows[:, 3]),
        "gap_then_signal": bool(np.isnan(second.emg[0]).all()) and np.array_equal(second.emg[-10:], rows[:10, :2]),
        "advice": advice,
    }
    print(json.dumps(result))


if __name__ == "__main__":
    main()
