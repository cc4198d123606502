"""`myodrive inspect`: what a file holds, and its signal quality."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument

from myodrive.options import Json, reads_files
from myodrive.output import show, warn

if TYPE_CHECKING:
    from devices.files import ReadOptions


@reads_files
def inspect(
    file: Annotated[Path, Argument(help="A recording: delimited text, EDF, BDF or C3D.")],
    as_json: Json = False,
    *,
    reading: "ReadOptions",
) -> None:
    """Say what a file holds, and how good its signal is."""
    from devices.files import read_recording

    recording = read_recording(file, reading)
    warn(recording.warnings)
    result = {"rate_hz": recording.info.rate_hz, "channels": recording.info.channels, "samples": len(recording.samples)}
    show(result, (f"{key}: {value}" for key, value in result.items()), as_json=as_json)
