"""`myodrive report`"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from myodrive.options import Json
from myodrive.output import show
from myodrive.records import open_store


def report(
    identifier: Annotated[str, Argument(metavar="ID", help="A patient or a session.")],
    out: Annotated[Path, Option(metavar="HTML", help="The page to write, or a folder to put it in.")] = Path(),
    as_json: Json = False,
) -> None:
    """Write a patient's or a session's report. It is one page that prints."""
    from clinic.reports import write_report

    with open_store() as store:
        path = write_report(store, identifier, out)
    show({"path": str(path)}, [f"Saved {path}."], as_json=as_json)
