"""The command line."""

import os
import sys

import typer

from hmi.errors import InputError
from myodrive.commands import (
    backup,
    devices,
    export,
    inspect,
    patients,
    play,
    record,
    replay,
    report,
    screen,
    sessions,
    study,
)

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)


@app.callback(invoke_without_command=True)
def home(context: typer.Context) -> None:
    """A driving game for rehabilitation, steered by forearm EMG. With no command, it opens the home screen."""
    if context.invoked_subcommand is None:
        from game.app import open_home

        open_home()


for command in (
    *(play.play, replay.replay, study.study, inspect.inspect, screen.screen, devices.devices, record.record),
    *(sessions.sessions, report.report, export.export, backup.backup),
):
    app.command()(command)
app.add_typer(patients.patients, name="patients")


def main() -> None:
    # The matrices here are small, and a pool of spinning threads would only take a core from the game.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        app(prog_name="myodrive")
    except InputError as mistake:
        sys.exit(str(mistake))
