"""A Lab Streaming Layer stream."""

from types import ModuleType
from typing import Any

import numpy as np

from devices.extras import load
from devices.hardware.layout import ColumnLayout, find_layout
from devices.hardware.rate import measure
from devices.setup import DeviceSetup
from hmi.errors import InputError
from hmi.signal import Chunk, Floats, Origin, SignalInfo

ANSWER_S = 3.0  # without a limit, most of pylsl waits for ever
WAIT_S = 0.05
BUFFER_S = 60
MOST_SAMPLES = 1024  # in one pull


def _pylsl() -> ModuleType:
    return load("pylsl", "lsl", "Lab Streaming Layer")


def streams() -> list[tuple[str, str]]:
    """The name and a description of each stream of numbers on the network."""
    pylsl = _pylsl()
    return sorted(
        (info.name(), f"{info.type() or 'no type'}, {info.channel_count()} channels at {info.nominal_srate():g} Hz")
        for info in pylsl.resolve_streams(wait_time=1.0)
        if info.channel_format() != pylsl.cf_string
    )


class Inlet:
    """A source that reads one LSL stream."""

    origin = Origin.DEVICE

    def __init__(self, setup: DeviceSetup) -> None:
        self._setup = setup
        self._inlet: Any = None
        self._layout = ColumnLayout(())
        self._host: str | None = None  # once known, a namesake on another computer is another patient

    def open(self) -> SignalInfo:
        pylsl, name = _pylsl(), self._setup.target
        query = f"name={_quoted(name)}" + (f" and hostname={_quoted(self._host)}" if self._host else "")
        found = pylsl.resolve_bypred(query, timeout=ANSWER_S)
        if not found:
            raise InputError(
                f"No LSL stream is named '{name}'; start it, or list them with myodrive devices --network."
            )
        if found[0].channel_format() == pylsl.cf_string:
            raise InputError(f"The LSL stream '{name}' carries text, not samples; choose the EMG stream.")
        # liblsl's own recovery would hide an outage, and `Stream` reconnects anyway.
        self._inlet = pylsl.StreamInlet(found[0], max_buflen=BUFFER_S, recover=False)
        try:
            info = self._inlet.info(ANSWER_S)
            self._inlet.open_stream(ANSWER_S)
            preview, rate_hz = np.empty((0, info.channel_count())), self._setup.rate_hz or info.nominal_srate()
            if not rate_hz:
                preview, rate_hz = measure(self._rows)
        except (OSError, RuntimeError) as error:
            raise InputError(f"The LSL stream '{name}' does not answer; check the firewall where it runs.") from error
        self._layout = find_layout(preview, rate_hz, _names(info), self._setup.angle_columns)
        self._host = info.hostname()
        return SignalInfo(rate_hz, len(self._layout.emg), self._layout.envelope)

    def read(self) -> Chunk:
        return self._layout.chunk(self._rows())

    def close(self) -> None:
        if self._inlet is not None:
            self._inlet.close_stream()
        self._inlet = None

    def _rows(self) -> Floats:
        try:
            first, _ = self._inlet.pull_sample(WAIT_S)
            rows = [] if first is None else [first]
            while rows:
                more, _ = self._inlet.pull_chunk(max_samples=MOST_SAMPLES)
                rows += more
                if len(more) < MOST_SAMPLES:
                    break
        except RuntimeError as error:  # pylsl's LostError and its kin
            raise ConnectionError(str(error)) from error
        return np.array(rows, float).reshape(-1, self._inlet.channel_count)


def _names(info: Any) -> list[str]:
    """Each channel's type and label, if the stream describes them all."""
    names, channel = [], info.desc().child("channels").child("channel")
    while not channel.empty():
        kind, label = channel.child_value("type"), channel.child_value("label")
        names.append(f"{label} {kind}")
        channel = channel.next_sibling("channel")
    return names if len(names) == info.channel_count() else []


def _quoted(text: str) -> str:
    """As an XPath string, which has no way to escape a quotation mark."""
    return "concat('', '" + text.replace("'", "', \"'\", '") + "')"
