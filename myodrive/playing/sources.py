"""Opening whichever kind of source was named."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from zlib import crc32

from devices.catalog import DeviceSetup, is_hardware, make_source
from devices.playback import Playback
from devices.simulator.arm import Arm
from devices.simulator.forearm import Forearm, Rig, is_simulator
from devices.simulator.recorded import RecordedArm, keep_apart
from devices.source import Tape
from devices.stream import SILENT, Stream
from game.session.planning import SignalFacts
from hmi.errors import InputError
from hmi.profile import Profile
from hmi.signal import Floats, Recording
from myodrive.inputs import read, read_calibration
from myodrive.playing.request import Request


@dataclass(frozen=True)
class OpenSource:
    """A source that is ready to play, and what it can be calibrated on."""

    feed: Tape | Stream
    signal: SignalFacts
    calibration: Recording | Profile | None
    labelled: bool
    angles_deg: Floats | None = None  # as many as have been seen


@contextmanager
def opened(request: Request, patient_id: str | None) -> Iterator[OpenSource]:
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
            signal = SignalFacts(request.source, stream.origin, info, goniometer=first.angles_deg is not None)
            yield OpenSource(stream, signal, calibration, labelled=False, angles_deg=first.angles_deg)
    else:
        path = Path(request.source)
        recording = read(path, request.reading)
        labels = recording.samples.labels
        labelled = labels is not None and bool((labels >= 0).any())
        yield OpenSource(
            Playback(recording),
            SignalFacts.of_playback(recording, path.name),
            calibration,
            labelled,
            recording.samples.angles_deg,
        )


def _virtual(arm: Arm, name: str, calibration: Recording | Profile | None, request: Request) -> OpenSource:
    arm.schedule(request.faults)
    signal = SignalFacts(name, arm.origin, arm.info, arm.goniometer, movements=arm.movements)
    return OpenSource(arm, signal, calibration, labelled=True)
