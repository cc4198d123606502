"""`myodrive patients pack` and `myodrive patients unpack`"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from hmi.errors import InputError
from myodrive.options import Json
from myodrive.output import show
from myodrive.records import open_store


def pack(
    patient_id: Annotated[str, Argument(metavar="ID")],
    out: Annotated[Path, Option(metavar="FILE", help="The file to write, or a folder to put it in.")] = Path(),
    as_json: Json = False,
) -> None:
    """Put a patient's prescription, calibration and history in one file, for another computer."""
    from clinic.packs import packing

    with open_store() as store:
        patient_id = store.patient(patient_id).id
        packed = packing.pack(store, patient_id, out / packing.dated_name(store, patient_id) if out.is_dir() else out)
    result = {
        "path": str(packed.path),
        "id": packed.patient_id,
        "sessions": packed.sessions,
        "earlier": packed.earlier and str(packed.earlier),
        "damaged": store.damage.items,
    }
    show(result, packed.sentences, as_json=as_json)


def unpack(
    file: Annotated[Path, Argument(help="A pack from another computer.")],
    as_id: Annotated[
        str | None, Option("--as", metavar="NEW_ID", help="For a patient whose ID somebody else has here.")
    ] = None,
    home: Annotated[bool, Option("--home", help="From now on, open in home mode for this patient.")] = False,
    clinic: Annotated[bool, Option("--clinic", help="This is a clinic's computer, whose prescription wins.")] = False,
    as_json: Json = False,
) -> None:
    """Merge a pack into this computer's records. Doing it twice adds nothing twice."""
    from clinic.disk.folder import PREFERENCES
    from clinic.packs import unpacking
    from clinic.packs.frames import PackFile

    if home and clinic:
        raise InputError("A computer cannot be both the patient's home and their clinic; give --home or --clinic.")
    packed = PackFile(file)
    with open_store() as store:
        merged = unpacking.unpack(store, packed, as_id=as_id, clinic=clinic)
    lines = merged.sentences
    if home:
        from game.preferences import SavedPreferences

        SavedPreferences(store.folder / PREFERENCES).change(home_patient=merged.patient_id)
        lines.append(f"MyoDrive now opens in home mode, for {merged.patient_id}.")
    result = {
        "id": merged.patient_id,
        "new_patient": merged.is_new,
        "added": merged.added,
        "already_here": merged.already_here,
        "prescription_taken": merged.prescription_taken,
        "calibration_taken": merged.calibration_taken,
    }
    show(result, lines, as_json=as_json)
