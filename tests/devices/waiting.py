"""Waiting for a device's thread, with time to spare for a loaded machine."""

import time

from hmi.signal import join

PATIENCE_S = 30


def until(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def collect(stream, samples):
    """At least that many."""
    chunks, deadline = [], time.monotonic() + PATIENCE_S
    while sum(map(len, chunks)) < samples:
        assert time.monotonic() < deadline, stream.problem
        chunks += filter(None, [stream.read(0.1)])
    return join(chunks)
