"""`myodrive screen`: whether an arm has enough residual EMG to train with."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from clinic.screening.measure import SeparationMeasure
from hmi.onset import DetectorKind
from myodrive.options import Json, reads_files
from myodrive.output import show
from myodrive.records import open_store

if TYPE_CHECKING:
    from clinic.screening import Screening
    from devices.files import ReadOptions


@reads_files
def screen(
    file: Annotated[Path, Argument(help="A recording whose labels cue rest, then an attempt, four times or more.")],
    detector: Annotated[DetectorKind, Option(help="The kind of detector to search.")] = DetectorKind.HODGES,
    measure: Annotated[
        SeparationMeasure, Option(help="The separation that picks its settings.")
    ] = SeparationMeasure.PDSR,
    plot: Annotated[Path | None, Option(metavar="FILE", help="Draw the result, as .png, .svg or .pdf.")] = None,
    patient: Annotated[str | None, Option(metavar="ID", help="Save the result; a new ID adds a patient.")] = None,
    as_json: Json = False,
    *,
    reading: "ReadOptions",
) -> None:
    """Say whether an arm has enough activity to train with."""
    from clinic import screening
    from myodrive.inputs import read

    result = screening.screen(read(file, reading), detector, measure)
    if plot is not None:
        from clinic.screening.plot import save

        save(result, plot)
    if patient is not None:
        _keep(result, patient)
    show(result.as_data(), _lines(result), as_json=as_json)


def _keep(result: "Screening", patient: str) -> None:
    from hmi.signal import Origin

    with open_store() as store:
        store.assessments.save_screening(store.ensure_patient(patient).id, Origin.FILE, result)


def _lines(result: "Screening") -> Iterator[str]:
    yield from (result.headline, result.advice, "")
    yield from (channel.sentence for channel in result.channels)
    if best := result.best:
        null = f"{result.relaxed_trials} relaxed trials" if result.relaxed_trials else "an AR(5) model of each rest"
        yield f"\n{result.trials} attempts, compared with {null}."
        if result.detector:
            yield f"Detector for one-muscle play: {result.detector}; detection cost {best.cost:.2f}."
