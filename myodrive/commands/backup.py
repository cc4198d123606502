"""`myodrive backup`"""

from datetime import datetime
from pathlib import Path
from typing import Annotated

from typer import Option

from myodrive.options import Json
from myodrive.output import show


def backup(
    out: Annotated[Path, Option(metavar="PATH", help="The file to write, or a folder to put it in.")] = Path(),
    as_json: Json = False,
) -> None:
    """Copy all the records to one file. It is safe to do during play."""
    from clinic.store import Store
    from clinic.store.database import FILE_NAME

    if not out.suffix or out.is_dir():
        out /= f"myodrive-{datetime.now():%Y%m%d-%H%M%S}.sqlite"
    with Store() as store:
        store.backup(out)
    restore = f"To restore it, close MyoDrive, rename {store.folder}, and copy the backup to a new"
    lines = [f"Saved {out}.", f"{restore} {store.folder / FILE_NAME}."]
    show({"path": str(out), "home": str(store.folder)}, lines, as_json=as_json)
