"""Opening whichever kind of source was named."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from zlib import crc32

import numpy as np

from devices.catalog import DeviceSetup, is_hardware, make_source
from devices.playback import Playback
from devices.simulator.arm import Arm
from devices.simulator.forearm import Forearm, Rig, is_simulator
from devices.simulator.recorded import RecordedArm, keep_apart
from devices.source import Tape
from devices.stream import SILENT, Stream
from hmi.errors import InputError
from hmi.profile import Profile
from hmi.signal import Chunk, Origin, Recording, SignalInfo
from myodrive.inputs import read, read_calibration
from myodrive.playing.request import Request


@dataclass(frozen=True)
class Signal:
    """An open source, and what it can teach with."""

    feed: Tape | Stream
    info: SignalInfo
    name: str
    calibration: Recording | Profile | None
    goniometer: bool
    labelled: bool

    @property
    def origin(self) -> Origin:
        return self.feed.origin


@contextmanager
def opened(request: Request, patient_id: str | None) -> Iterator[Signal]:
    calibration = None
    if request.calibration:
        calibration = read_calibration(request.calibration, request.reading, request.preset)
    if request.forearm:
        if isinstance(calibration, Profile):
            raise InputError("A forearm must not play what it was calibrated on, so give --calibration a recording.")
        playable, calibration = keep_apart(read(request.forearm, request.reading), calibration)
        yield _virtual(RecordedArm(playable, request.seed), request.forearm.name, calibration, request)
    elif is_simulator(request.source):
        # A patient keeps one simulated arm from day to day, so that their saved profile goes on fitting it.
        person = request.seed if patient_id is None else crc32(patient_id.encode())
        arm = Forearm(person, Rig.parse(request.source), sitting=1 + abs(request.seed))
        yield _virtual(arm, request.source, calibration, request)
    elif is_hardware(request.source):
        with Stream(make_source(DeviceSetup(request.source))) as stream:
            info, first = stream.wait_ready(), stream.read(5.0)
            if first is None:
                raise InputError(stream.problem or SILENT)
            yield Signal(stream, info, request.source, calibration, first.angles_deg is not None, labelled=False)
    else:
        path = Path(request.source)
        recording = read(path, request.reading)
        yield Signal(Playback(recording), recording.info, path.name, calibration, *_teachers(recording.samples))


def _virtual(arm: Arm, name: str, calibration: Recording | Profile | None, request: Request) -> Signal:
    arm.schedule(request.faults)
    return Signal(arm, arm.info, name, calibration, arm.goniometer, labelled=True)


def _teachers(samples: Chunk) -> tuple[bool, bool]:
    angles = samples.angles_deg is not None and bool(np.isfinite(samples.angles_deg).any())
    return angles, samples.labels is not None and bool((samples.labels >= 0).any())
