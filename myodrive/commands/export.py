"""`myodrive export`"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from clinic.export.parts import Part
from hmi.errors import InputError
from myodrive.options import Json
from myodrive.output import show
from myodrive.records import open_store


def export(
    identifier: Annotated[
        str | None, Argument(metavar="[ID]", help="A patient or a session. Without it: every session's summary.")
    ] = None,
    out: Annotated[Path, Option(metavar="FOLDER", help="Where to put it.")] = Path(),
    only: Annotated[list[Part] | None, Option(help="Write just this part; it may be repeated.")] = None,
    as_json: Json = False,
) -> None:
    """Write a patient or a session as CSV and EDF+."""
    from clinic.export import folders
    from devices.files import write_recording

    if identifier is None and set(only or ()) - {Part.SUMMARIES}:
        raise InputError("Only summaries can be exported for everyone at once; name a patient or a session.")
    with open_store() as store:
        path = folders.export(store, identifier, out, write_recording, only or tuple(Part))
    profiles = [str(profile) for profile in sorted(path.glob("*.profile"))]
    lines = [f"Saved {path}.", *(f"For --calibration in replay or play: {profile}" for profile in profiles)]
    show({"path": str(path), "profiles": profiles, "damaged": store.damage.items}, lines, as_json=as_json)
