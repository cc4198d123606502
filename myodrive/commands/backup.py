"""`myodrive backup` and `myodrive restore`"""

from datetime import datetime
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from clinic.words import columns, moment
from hmi.errors import InputError
from myodrive.options import Json
from myodrive.output import ask, show
from myodrive.records import open_store


def backup(
    out: Annotated[Path, Option(metavar="PATH", help="The file to write, or a folder to put it in.")] = Path(),
    as_json: Json = False,
) -> None:
    """Copy all the records to one file, and check the copy. It is safe to do during play."""
    from clinic.backups.backing_up import back_up, dated_name
    from clinic.disk.drafts import unused
    from clinic.disk.outputs import is_folder

    with open_store() as store:
        made = back_up(store, unused(out / dated_name()) if is_folder(out) else out)
    result = {
        "path": str(made.path),
        "home": str(store.folder),
        "patients": made.audit.patients,
        "sessions": made.audit.sessions,
        "earlier": made.earlier and str(made.earlier),
    }
    show(result, [*made.sentences, "To put it back, use `myodrive restore` with that file."], as_json=as_json)


def restore(
    file: Annotated[
        Path | None, Argument(metavar="[BACKUP]", help="Without it, the copies in the data folder are listed.")
    ] = None,
    yes: Annotated[bool, Option("--yes", help="Do not ask first.")] = False,
    damaged: Annotated[bool, Option("--damaged", help="Take it even if some items in it are damaged.")] = False,
    as_json: Json = False,
) -> None:
    """Put a backup in place of the records. They are set aside first."""
    from clinic.backups.restoring import Restoration
    from clinic.disk.folder import home

    if file is None:
        return _list_copies(home(), as_json)
    with Restoration(file, home()) as ready:
        found = ready.audit
        if found.damaged and not damaged:
            raise InputError(
                f"{file} has damage in {found.damage}, so nothing was changed; "
                "choose another backup, or add --damaged to take the rest of this one."
            )
        question = f"{file} holds {found.contents}. The present records will be set aside. Type yes to go on: "
        if not yes and ask(question).lower() not in ("y", "yes"):
            raise InputError("Nothing was restored, because it was not confirmed; type yes when asked, or add --yes.")
        set_aside = ready.finish()
    lines = [f"Restored {found.contents}."]
    if set_aside:
        lines.append(f"The records that were there are now {set_aside}; restore that to undo this.")
    result = {
        "path": str(file),
        "patients": found.patients,
        "sessions": found.sessions,
        "damaged": found.damaged,
        "set_aside": set_aside and str(set_aside),
    }
    return show(result, lines, as_json=as_json)


def _list_copies(folder: Path, as_json: bool) -> None:
    from clinic.store.copies import kept_copies

    found = [(path, datetime.fromtimestamp(path.stat().st_mtime).astimezone()) for path in kept_copies(folder)]
    lines = columns([("Made", "Copy"), *((moment(made), path) for path, made in found)]) if found else []
    advice = (
        "Give one of these, or a backup of your own." if found else "No automatic backups yet; give one of your own."
    )
    result = [{"path": str(path), "made": made.isoformat(timespec="seconds")} for path, made in found]
    show(result, [*lines, advice], as_json=as_json)
