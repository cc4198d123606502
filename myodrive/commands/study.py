"""`myodrive study`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from clinic.records.prescription import LONGEST_S
from hmi.errors import InputError
from hmi.modes import Adapt, Preset
from myodrive.options import Json, PresetName, reads_files
from myodrive.output import show

if TYPE_CHECKING:
    from devices.files import ReadOptions
    from devices.simulator.forearm import Rig
    from myodrive.study.trial import RealForearm


@reads_files
def study(
    patients: Annotated[int, Option(metavar="N", help="How many virtual patients.")] = 6,
    seconds: Annotated[float, Option(metavar="N", help="The length of each drive.")] = 600,
    adapt: Annotated[list[Adapt] | None, Option(help="A mode to compare; repeat it. All four by default.")] = None,
    preset: PresetName = None,
    seed: Annotated[int, Option(metavar="N", help="The first patient's seed; the others count up.")] = 1,
    source: Annotated[str, Option(metavar="S", help="The simulator and its options, as in sim,shift=30.")] = "sim",
    forearm: Annotated[Path | None, Option(metavar="FILE", help="Play real EMG from a labelled recording.")] = None,
    calibration: Annotated[Path | None, Option(metavar="FILE", help="What to calibrate that forearm on.")] = None,
    ignoring: Annotated[float, Option(metavar="SHARE", help="How much of the time the driver ignores the road.")] = 0,
    jobs: Annotated[int | None, Option(metavar="N", help="Drives at once; by default one for each core.")] = None,
    out: Annotated[Path, Option(metavar="HTML", help="The page to write.")] = Path("study.html"),
    as_json: Json = False,
    *,
    reading: "ReadOptions",
) -> None:
    """Compare the modes of adaptation on virtual patients."""
    for flag, value, least, most in (
        ("--patients", patients, 1, 1000),
        ("--seconds", seconds, 5, LONGEST_S),
        ("--ignoring", ignoring, 0, 1),
        ("--jobs", 1 if jobs is None else jobs, 1, 61),
    ):
        if not least <= value <= most:
            raise InputError(f"{flag} cannot be {value:g}; choose from {least} to {most}.")
    arm = _arm(source, forearm, calibration, reading)

    from clinic.disk.kinds import Kind
    from clinic.disk.outputs import check_output, written

    check_output(out, Kind.STUDY, make_folder=True)

    from myodrive.study.findings import Findings
    from myodrive.study.page import render
    from myodrive.study.pool import run_trials
    from myodrive.study.trial import StudyTrial

    modes = list(dict.fromkeys(adapt or Adapt))
    preset = preset or Preset.DEFAULT
    trials = [
        StudyTrial(seed + each, arm, mode, seconds, preset, ignoring) for each in range(patients) for mode in modes
    ]
    findings = Findings(forearm.name if forearm else source, trials, run_trials(trials, jobs))
    with written(out, Kind.STUDY) as draft:
        draft.write_text(render(findings), encoding="utf-8")
    show(findings.as_data(), [*findings.lines(), "", f"Saved {out}."], as_json=as_json)


def _arm(source: str, forearm: Path | None, calibration: Path | None, reading: "ReadOptions") -> "Rig | RealForearm":
    from devices.simulator.forearm import Rig, is_simulator
    from devices.simulator.recorded import keep_apart
    from myodrive.inputs import read

    if forearm is None:
        if calibration or not is_simulator(source):
            raise InputError("A study takes real EMG only from a labelled recording; name one with --forearm FILE.")
        return Rig.parse(source)
    if source != "sim":
        raise InputError("--forearm and --source both name the signal; give only one of them.")
    playable, taught = keep_apart(read(forearm, reading), read(calibration, reading) if calibration else None)

    from myodrive.study.trial import RealForearm  # after the checks, because it is slow to import

    return RealForearm(playable, taught)
