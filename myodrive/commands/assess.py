"""`myodrive assess`: the measures of the arm in a cued recording."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument

from clinic.words import columns, listed
from hmi.errors import InputError
from myodrive.options import Json, reads_files
from myodrive.output import show, warn

if TYPE_CHECKING:
    from devices.files import ReadOptions
    from hmi.arm.measures import ArmMeasures
    from hmi.signal import Recording

FEWEST_HOLDS = 2


@reads_files
def assess(
    file: Annotated[Path, Argument(help="A recording whose labels are the cues that were given.")],
    as_json: Json = False,
    *,
    reading: "ReadOptions",
) -> None:
    """Measure start, release, strength and co-activation."""
    from clinic.measures.arm import MEASURES, remarks
    from myodrive.inputs import read

    arm = _measure(read(file, reading))
    rows = [(movement, each.holds, *(measure.cell(each) for measure in MEASURES)) for movement, each in arm.items()]
    lines = columns([("Movement", "Holds", *(measure.title for measure in MEASURES)), *rows]) + remarks(arm)
    show({"movements": {movement: asdict(each) for movement, each in arm.items()}}, lines, as_json=as_json)


def _measure(recording: "Recording") -> "ArmMeasures":
    from hmi.arm.holds import SHORTEST_CUE_S
    from hmi.arm.measures import FoundHolds
    from hmi.movements import MOVEMENTS, Movement

    cues, name = recording.samples.labels, recording.name
    if cues is None or not (cues >= 0).any():
        raise InputError(
            f"There are no cues in {name}, and the times are measured from them; "
            f"give it a label column of {', '.join(MOVEMENTS)}, or use `myodrive record --repetitions 3`."
        )
    found = FoundHolds.in_recording(recording, cues)
    if not found.rest.size:
        raise InputError(
            f"There is no signal under a cue for rest in {name}; record with a rest before each movement, "
            "or if its label is another word, say so with --label-names."
        )
    arm = {movement: each for movement, each in found.measures.items() if each.holds >= FEWEST_HOLDS}
    remedy = f"cue each movement at least {FEWEST_HOLDS} times, for {SHORTEST_CUE_S:g} s or more."
    if not arm:
        raise InputError(f"There are too few holds in {name} to measure; {remedy}")
    cued = [each for each in MOVEMENTS if each is not Movement.REST and (cues == each.code).any()]
    if too_few := [each for each in cued if each not in arm]:
        warn([f"There are too few holds of {listed(too_few)} to measure; {remedy}"])
    return arm
