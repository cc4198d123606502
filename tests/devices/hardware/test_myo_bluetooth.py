"""Against a stand-in for bleak: no test touches a radio."""

import asyncio
import sys
from types import SimpleNamespace

import numpy as np
import pytest

from devices.catalog import DeviceSetup, make_source
from devices.stream import Stream
from hmi.errors import InputError
from hmi.signal import SignalInfo
from tests.devices.waiting import collect, until

UUID = "d506{}-a904-deb9-4748-2c7f4a124842".format


class BleakError(Exception):
    pass


class Radio:
    """One armband, whose samples count upward."""

    def __init__(self):
        self.nearby = {"phones": ["0000110b-0000-1000-8000-00805f9b34fb"], "myo": [UUID("0001")]}
        self.switched_on, self.is_connected = True, False
        self.commands, self.listeners = [], {}

    async def find_device_by_filter(self, wanted, timeout):
        if not self.switched_on:
            raise BleakError("Bluetooth is off")
        for address, services in self.nearby.items():
            if wanted(device := SimpleNamespace(address=address), SimpleNamespace(service_uuids=services)):
                return device
        return None

    def client(self, device):
        assert device.address == "myo"
        return self

    async def connect(self):
        self.is_connected, self.listeners = True, {}

    async def disconnect(self):
        self.is_connected = False

    async def start_notify(self, characteristic, callback):
        self.listeners[characteristic] = callback

    async def write_gatt_char(self, characteristic, data, response):
        if not self.is_connected or characteristic != UUID("0401"):
            raise BleakError("not connected")
        self.commands.append(data.hex(" "))
        if data == b"\x01\x03\x02\x00\x00":
            self.task = asyncio.create_task(self.stream())

    async def stream(self):
        for turn in range(10_000):
            await asyncio.sleep(0.01)
            self.listeners[UUID(f"0{turn % 4 + 1}05")](
                None, bytearray([2 * turn % 256] * 8 + [(2 * turn + 1) % 256] * 8)
            )


@pytest.fixture
def radio(monkeypatch):
    radio = Radio()
    bleak = SimpleNamespace(BleakScanner=radio, BleakClient=radio.client, exc=SimpleNamespace(BleakError=BleakError))
    monkeypatch.setitem(sys.modules, "bleak", bleak)
    return radio


def test_it_streams_in_order_reconnects_and_lets_the_armband_sleep(radio):
    with Stream(make_source(DeviceSetup("myo:bluetooth"))) as stream:
        assert stream.wait_ready() == SignalInfo(200, 8, ring=True, off=())
        assert collect(stream, 20).emg[:20].tolist() == [[n] * 8 for n in range(20)]
        radio.is_connected = False
        until(lambda: np.isnan(collect(stream, 1).emg).any())
        assert np.isfinite(collect(stream, 4).emg[-1]).all()
    assert radio.commands.count("01 03 02 00 00") == 2
    assert radio.commands[-1] == "09 01 00" and not radio.is_connected


@pytest.mark.parametrize(
    ("change", "advice"), [({"switched_on": False}, "switch Bluetooth on"), ({"nearby": {}}, "wake")]
)
def test_advice(radio, change, advice):
    vars(radio).update(change)
    with Stream(make_source(DeviceSetup("myo:bluetooth"))) as stream, pytest.raises(InputError, match=advice):
        stream.wait_ready()


@pytest.mark.parametrize(
    ("spec", "module", "extra"),
    [
        ("myo:bluetooth", "bleak", "ble"),
        ("lsl:arm", "pylsl", "lsl"),
        ("brainflow:synthetic", "brainflow.board_shim", "brainflow"),
    ],
)
def test_a_missing_extra_names_the_command_that_installs_it(spec, module, extra, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(InputError) as raised:
        make_source(DeviceSetup(spec)).open()
    assert f'pip install ".[{extra}]"' in str(raised.value)
