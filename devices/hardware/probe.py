"""Finding out what a board on a serial port speaks, and at what speed."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

from devices.hardware import chords, spikershield, text
from devices.hardware.chords import ChordsParser
from devices.hardware.port import Port
from devices.hardware.spikershield import SpikerShieldParser
from devices.hardware.text import TextParser
from devices.setup import DeviceSetup, SerialProtocol
from hmi.errors import InputError

BAUDS = (115200, 230400, 9600, 250000, 57600, 500000, 1000000, 2000000, 921600, 460800, 38400, 19200)
BOOT_S = 5.0  # opening the port restarts most Arduinos, and they are deaf and dumb for about two seconds
LISTEN_S = 0.6  # longer than the half second for which some adapters hold data back
ANSWER_S = 0.3
ENOUGH_BYTES = 600
CHATTER_BYTES = 32  # fewer are a boot loader's hiccup, not a stream at the wrong speed


@dataclass(frozen=True)
class SerialLink:
    """The speed and the parser that suit a board."""

    baud: int
    parser: TextParser | ChordsParser | SpikerShieldParser
    rate_hz: float | None = None  # where the protocol fixes it
    farewell: bytes = b""


def probe(port: Port, setup: DeviceSetup, bauds: Sequence[int]) -> SerialLink:
    """Listen at each speed in turn, and leave the board streaming. Only a quiet board, or a Chords, is spoken to."""
    booted_at = time.monotonic() + BOOT_S
    # The likeliest speeds come round again, in case the board was still printing its boot messages the first time.
    untried = [*bauds, *bauds[:2]]
    quiet_turns = 0
    chattered = False
    while untried:
        baud = untried[0]
        try:
            port.retune(baud)
        except OSError:
            if len(untried) == 1 or not chattered:
                raise
            untried.pop(0)  # not every adapter has every speed
            continue
        heard = port.listen(LISTEN_S, ENOUGH_BYTES)
        if link := _recognise(port, setup, baud, heard):
            return link
        if len(heard) >= CHATTER_BYTES:
            chattered = True
            untried.pop(0)
        elif time.monotonic() > booted_at:
            if not chattered:
                raise InputError(
                    f"{port.name} sends nothing; check that it is the right port and the board is running."
                )
            untried.pop(0)
        elif baud in chords.BAUDS and not setup.baud:
            # A Chords board says nothing until it is asked at its own speed.
            quiet_turns += 1
            untried[0] = chords.BAUDS[quiet_turns % 2]
    speed = f"{setup.baud} baud" if setup.baud else "any usual baud rate"
    raise InputError(
        f"{port.name} sends data that makes no sense at {speed}; "
        f"give the rate in the sketch's Serial.begin, as in serial:{port.name},baud=74880, and check what it prints."
    )


def _recognise(port: Port, setup: DeviceSetup, baud: int, heard: bytes) -> SerialLink | None:
    dialects = [setup.protocol] if setup.protocol else list(SerialProtocol)
    if SerialProtocol.TEXT in dialects and (columns := text.columns_in(heard)):
        parser = TextParser(columns)
        parser.feed(heard)  # for its header
        return SerialLink(baud, parser)
    if SerialProtocol.SPIKERSHIELD in dialects and (channels := spikershield.channels_in(heard)):
        return _start_spikershield(port, baud, channels, setup.channels or channels)
    if SerialProtocol.CHORDS in dialects and (len(heard) < CHATTER_BYTES or chords.channels_in(heard)):
        return _start_chords(port, baud, heard)
    return None


def _start_spikershield(port: Port, baud: int, channels: int, wanted: int) -> SerialLink:
    if channels != wanted:
        port.write(spikershield.select(wanted))
        until = time.monotonic() + 2.0
        while spikershield.channels_in(port.listen(LISTEN_S, ENOUGH_BYTES)) != wanted:
            if time.monotonic() > until:
                raise InputError(f"The SpikerShield will not send {wanted} channels; use the {channels} that it sends.")
    return SerialLink(baud, SpikerShieldParser(wanted), spikershield.TOTAL_RATE_HZ / wanted)


def _start_chords(port: Port, baud: int, heard: bytes) -> SerialLink | None:
    port.write(chords.GREETING)
    name = chords.board_name(heard + port.listen(ANSWER_S))  # `heard` may hold a late answer to the last greeting
    if name is None:
        return None
    bits, rate_hz = chords.BOARDS[name]
    port.write(chords.START)
    channels = chords.channels_in(port.listen(2 * LISTEN_S, ENOUGH_BYTES), bits)
    return SerialLink(baud, ChordsParser(channels, bits), rate_hz, chords.STOP) if channels else None
