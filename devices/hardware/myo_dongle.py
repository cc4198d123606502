"""The Myo armband through its own USB dongle."""

import struct
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from uuid import UUID

from devices.hardware import myo
from devices.hardware.bgapi import Message, Packet, PacketParser, encode
from devices.hardware.port import Port, usb_ports
from hmi.errors import InputError
from hmi.signal import Chunk, Origin, SignalInfo

DONGLE_USB_ID = (0x2458, 0x0001)
ANSWER_S = 2.0
SCAN_S = 6.0

COMMAND_HANDLE = 0x19
EMG_HANDLES = (0x2B, 0x2E, 0x31, 0x34)  # writing to the handle after each subscribes to it
_ADVERTISED = UUID(myo.CONTROL_SERVICE).bytes[::-1]
_TIMING = struct.pack("<4H", 6, 6, 64, 0)  # the shortest interval, 7.5 ms, which 200 Hz needs; a 640 ms timeout


class DongleMyo:
    """A source that reads a Myo through its dongle."""

    origin = Origin.DEVICE

    def __init__(self, port: str | None = None) -> None:
        self._named = port
        self._port = Port(port or "")
        self._parser = PacketParser()
        self._unread: deque[Packet] = deque()
        self._address: bytes | None = None  # once known, no other patient's armband will do
        self._connection: bytes | None = None

    def open(self) -> SignalInfo:
        self._port.name = self._port.name if self._named else _find_dongle()
        self._port.open(115200)
        self._parser, self._unread = PacketParser(), deque()
        try:
            self._reset()
            self._connect(self._scan())
            for handle in EMG_HANDLES:
                self._write(handle + 1, b"\x01\x00")
            for command in (myo.STAY_AWAKE, myo.BUZZ, myo.SEND_EMG):
                self._write(COMMAND_HANDLE, command)
        except OSError as error:
            raise InputError("The link to the Myo dropped while connecting; bring it nearer to the dongle.") from error
        return myo.INFO

    def read(self) -> Chunk:
        notifications = []
        for packet in self._parser.feed(self._port.read()):
            if packet.message is Message.DISCONNECTED and packet.payload[:1] == self._connection:
                self._connection = None
                raise ConnectionError("the radio link dropped")
            if packet.after_junk:
                notifications.append(b"")
            if packet.message is Message.VALUE and int.from_bytes(packet.payload[1:3], "little") in EMG_HANDLES:
                notifications.append(packet.payload[5:])
        return myo.samples(notifications)

    def close(self) -> None:
        if connection := self._connection:
            with suppress(OSError):
                self._write(COMMAND_HANDLE, myo.ALLOW_SLEEP, 0.3)  # or it runs its battery flat
            with suppress(OSError):
                self._port.write(encode(Message.DISCONNECT, connection))
        self._connection = None
        self._port.close()

    def _reset(self) -> None:
        """The dongle outlives programs, and may still be scanning or connected."""
        try:
            self._command(Message.END_SCAN)
            for connection in range(3):
                self._command(Message.DISCONNECT, bytes([connection]))
        except TimeoutError:
            raise InputError(f"{self._port.name} does not answer as a Myo dongle; plug the dongle in again.") from None

    def _scan(self) -> bytes:
        """The armband's address and the kind of address that it is."""

        def ours(payload: bytes) -> bool:
            return payload[2:9] == self._address if self._address else payload.endswith(_ADVERTISED)

        self._command(Message.SCAN, b"\x01")
        try:
            return self._await(Message.ADVERTISEMENT, SCAN_S, ours)[2:9]
        except TimeoutError:
            raise InputError(myo.NOT_FOUND) from None
        finally:
            self._command(Message.END_SCAN)

    def _connect(self, address: bytes) -> None:
        response = self._command(Message.CONNECT, address + _TIMING)
        if any(response[:2]):
            raise ConnectionError("the dongle refused to connect")
        self._await(Message.STATUS, ANSWER_S, lambda payload: payload[0] == response[2] and bool(payload[1] & 1))
        self._address, self._connection = address, response[2:]

    def _write(self, handle: int, data: bytes, timeout_s: float = ANSWER_S) -> None:
        payload = (self._connection or b"") + struct.pack("<HB", handle, len(data)) + data
        if any(self._command(Message.WRITE, payload, timeout_s)[1:]) or any(
            self._await(Message.WRITTEN, timeout_s)[1:3]
        ):
            raise ConnectionError("the armband refused a command")

    def _command(self, message: Message, payload: bytes = b"", timeout_s: float = ANSWER_S) -> bytes:
        self._port.write(encode(message, payload))
        return self._await(message, timeout_s)

    def _await(self, message: Message, timeout_s: float, wanted: Callable[[bytes], bool] = bool) -> bytes:
        until = time.monotonic() + timeout_s
        while self._unread or time.monotonic() < until:
            if not self._unread:
                self._unread.extend(self._parser.feed(self._port.read()))
            elif (packet := self._unread.popleft()).message is message and wanted(packet.payload):
                return packet.payload
        raise TimeoutError(f"no {message.name.lower()} from the dongle")


def _find_dongle() -> str:
    for port in usb_ports():
        if port.usb_id == DONGLE_USB_ID:
            return port.name
    raise InputError("No Myo dongle is plugged in; plug it in, or use myo:bluetooth for this computer's own radio.")
