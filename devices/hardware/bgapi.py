"""The packets of Bluegiga's BLED112, the Myo's USB dongle: kind, payload length, class, id, payload."""

from dataclasses import dataclass
from enum import Enum


class Message(Enum):
    """Kind, class and id. A response has those of its command; an event may reuse the class and id."""

    SCAN = (0x00, 6, 2)
    CONNECT = (0x00, 6, 3)
    END_SCAN = (0x00, 6, 4)
    WRITE = (0x00, 4, 5)
    DISCONNECT = (0x00, 3, 0)
    ADVERTISEMENT = (0x80, 6, 0)
    STATUS = (0x80, 3, 0)
    DISCONNECTED = (0x80, 3, 4)
    WRITTEN = (0x80, 4, 1)
    VALUE = (0x80, 4, 5)


_BY_HEADER = {message.value: message for message in Message}
_PAYLOAD_BYTES = {
    Message.SCAN: (2,),
    Message.CONNECT: (3,),
    Message.END_SCAN: (2,),
    Message.WRITE: (3,),
    Message.DISCONNECT: (3,),
    Message.ADVERTISEMENT: range(11, 43),
    Message.STATUS: (16,),
    Message.DISCONNECTED: (3,),
    Message.WRITTEN: (5,),
    Message.VALUE: range(5, 28),
}
_DATA_LENGTH_AT = {Message.ADVERTISEMENT: 10, Message.VALUE: 4}
_VALUE_HEADER = bytes([0x80, 21, 4, 5])  # of an EMG notification


@dataclass(frozen=True)
class Packet:
    message: Message
    payload: bytes
    after_junk: bool = False


def encode(message: Message, payload: bytes = b"") -> bytes:
    kind, group, number = message.value
    return bytes([kind, len(payload), group, number]) + payload


class PacketParser:
    """Turns the dongle's bytes into packets.

    There is no start marker and no checksum, so a packet is believed only if all its lengths agree.
    """

    def __init__(self) -> None:
        self._tail = b""
        self._after_junk = False

    def feed(self, data: bytes) -> list[Packet]:
        buffer, at, packets = self._tail + data, 0, []
        while at + 4 <= len(buffer):
            kind, length, group, number = buffer[at : at + 4]
            message = _BY_HEADER.get((kind, group, number))
            if message and length in _PAYLOAD_BYTES[message]:
                end = at + 4 + length
                if end > len(buffer):
                    break
                payload = buffer[at + 4 : end]
                inner = _DATA_LENGTH_AT.get(message)
                swallowed_another = _VALUE_HEADER in buffer[at + 1 : end + 3]
                if not swallowed_another and (inner is None or payload[inner] == length - inner - 1):
                    packets.append(Packet(message, payload, self._after_junk))
                    at, self._after_junk = end, False
                    continue
            at, self._after_junk = at + 1, True
        self._tail = buffer[at:]
        return packets
