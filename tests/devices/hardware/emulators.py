"""Boards on pseudo-terminals, written from the makers' descriptions and sharing no code with the drivers."""

import os
import struct
import threading
import time
from contextlib import suppress

import numpy as np
import pytest

termios = pytest.importorskip("termios", reason="pseudo-terminals need a POSIX system")
tty = pytest.importorskip("tty")


def text_line(row):
    return b",".join(b"%d" % value for value in row) + b"\r\n"


def chords_frame(row, counter):
    return struct.pack(f">3B{len(row)}HB", 0xC7, 0x7C, counter % 256, *row, 1)


def spikershield_frame(row):
    frame = bytearray(byte for value in row for byte in (value >> 7, value & 0x7F))
    frame[0] |= 0x80
    return bytes(frame)


def bgapi(kind, group, number, payload):
    return bytes([kind, len(payload), group, number]) + payload


def myo_notification(pair, turn=0):
    data = np.asarray(pair, np.int8).tobytes()
    return bgapi(0x80, 4, 5, struct.pack("<BHBB", 0, 0x2B + 3 * (turn % 4), 1, len(data)) + data)


class Board:
    """Streams integer rows, round and round, by its own clock. `path` is the port, and survives a replug."""

    samples_per_frame = 1

    def __init__(self, path, rows, rate_hz, *, baud=None, burst_s=0.01, tear_every=0, boot_s=0.0):
        self.path, self.rows, self.rate_hz = path, np.asarray(rows).tolist(), rate_hz
        self.baud, self.burst_s, self.tear_every, self.boot_s = baud, burst_s, tear_every, boot_s
        self.heard = b""
        self.frames = 0
        self._thread = None

    def __enter__(self):
        self.plug()
        return self

    def __exit__(self, *_):
        self.unplug()

    def plug(self):
        self._master, self._slave = os.openpty()
        tty.setraw(self._slave)
        os.set_blocking(self._master, False)
        self.path.symlink_to(os.ttyname(self._slave))
        self.power_on()
        self._unplugged = threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def unplug(self):
        if self._thread:
            self._unplugged.set()
            self._thread.join()
            self._thread = None
            self.path.unlink()
            os.close(self._master)
            os.close(self._slave)

    def power_on(self):
        self.streaming = True

    def hear(self, data):
        """Most boards ignore what they are sent."""

    def send(self, data):
        self._unsent += data

    def _run(self):
        self._unsent, due, began = b"", 0, time.monotonic() + self.boot_s
        while not self._unplugged.wait(self.burst_s if self.streaming else 0.005):
            in_tune = self.baud is None or termios.tcgetattr(self._slave)[4] == getattr(termios, f"B{self.baud}")
            booted = time.monotonic() > began
            with suppress(BlockingIOError):
                data = os.read(self._master, 4096)
                if in_tune and booted:
                    self.heard += data
                    self.hear(data)
            sent, due = due, max(0, int((time.monotonic() - began) * self.rate_hz / self.samples_per_frame))
            if self.streaming:
                self.send(b"".join(self._next_frame() for _ in range(due - sent)))
            if not in_tune:
                self._unsent = np.random.default_rng(due).bytes(len(self._unsent))
            with suppress(BlockingIOError):
                os.write(self._master, self._unsent)
            self._unsent = b""  # what a full buffer will not take is lost, as on a wire

    def _next_frame(self):
        self.frames += 1
        frame = self.frame(self.frames)
        return frame[: len(frame) // 3 | 1] if self.tear_every and self.frames % self.tear_every == 0 else frame

    def row(self, index):
        return self.rows[index % len(self.rows)]


class TextBoard(Board):
    def __init__(self, *arguments, header=b"", line=lambda row, index: text_line(row), **options):
        super().__init__(*arguments, **options)
        self.header, self.line = header, line

    def frame(self, index):
        return (self.header if index % int(self.rate_hz) == 0 else b"") + self.line(self.row(index), index)


class ChordsBoard(Board):
    def __init__(self, *arguments, name=b"UNO-R4", **options):
        super().__init__(*arguments, **options)
        self.name = name

    def power_on(self):
        self.streaming, self._line = False, b""

    def hear(self, data):
        *commands, self._line = (self._line + data).split(b"\n")
        for command in commands:
            if command == b"WHORU":
                self.send(self.name + b"\r\n")
            elif command in (b"START", b"STOP"):
                self.streaming = command == b"START"

    def frame(self, index):
        return chords_frame(self.row(index), index)


class SpikerShield(Board):
    """Sends one channel until asked for more."""

    def power_on(self):
        self.streaming, self.channels = True, 1

    def hear(self, data):
        if data.startswith(b"c:"):
            self.channels = int(data[2:3])

    def frame(self, index):
        return spikershield_frame(self.row(index)[: self.channels])


class MyoDongle(Board):
    """A BLED112 with one armband in range, and somebody's headphones."""

    samples_per_frame = 2
    SERVICE = bytes.fromhex("42 48 12 4a 7f 2c 48 47 b9 de 04 a9 01 00 06 d5")
    address = b"\x01\x02\x03\x04\x05\x06"

    def power_on(self):
        self.streaming, self.connected, self.writes, self._bytes = False, False, [], b""

    def drop_link(self):
        self.streaming = self.connected = False
        os.write(self._master, bgapi(0x80, 3, 4, b"\x00\x08\x02"))

    def hear(self, data):
        self._bytes += data
        while len(self._bytes) >= 4 and len(self._bytes) >= (end := 4 + self._bytes[1]):
            command, self._bytes = self._bytes[:end], self._bytes[end:]
            self._obey(command[2], command[3], command[4:])

    def _obey(self, group, number, payload):
        def respond(answer):
            self.send(bgapi(0x00, group, number, answer))

        match group, number:
            case 6, 4:
                respond(b"\x81\x01")
            case 3, 0:
                respond(payload + (b"\x00\x00" if self.connected else b"\x86\x01"))
                self.streaming = self.connected = False
            case 6, 2:
                respond(b"\x00\x00")
                for address, data in ((b"phones", b"\x02\x01\x06"), (self.address, b"\x11\x06" + self.SERVICE)):
                    self.send(bgapi(0x80, 6, 0, b"\xc0\x00" + address + b"\x00\xff" + bytes([len(data)]) + data))
            case 6, 3:
                respond(b"\x00\x00\x00")
                if payload[:6] == self.address and len(payload) == 15:
                    self.connected, self.writes = True, []
                    self.send(bgapi(0x80, 3, 0, b"\x00\x05" + self.address + bytes(8)))
            case 4, 5 if self.connected:
                respond(b"\x00\x00\x00")
                self.send(bgapi(0x80, 4, 1, b"\x00\x00\x00" + payload[1:3]))
                self.writes.append((payload[1], payload[4:]))
                needed = {(0x19, b"\x01\x03\x02\x00\x00"), *((handle, b"\x01\x00") for handle in (44, 47, 50, 53))}
                self.streaming = needed <= set(self.writes)
            case 4, 5:
                respond(b"\x00\x86\x01")

    def frame(self, index):
        return myo_notification([self.row(2 * index), self.row(2 * index + 1)], index)
