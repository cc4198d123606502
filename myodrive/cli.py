"""The command line."""

import sys
from importlib import import_module
from importlib.util import find_spec

import typer

from hmi.errors import InputError

COMMANDS = (
    *("play", "replay", "study", "inspect", "screen", "devices", "record"),
    *("patients", "sessions", "report", "export", "backup"),
)

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)


@app.callback(invoke_without_command=True)
def home(context: typer.Context) -> None:
    """A driving game for rehabilitation, steered by forearm EMG. With no command, it opens the home screen."""
    if context.invoked_subcommand is None:
        import_module("game.app").open_home()


for name in COMMANDS:
    if find_spec(f"myodrive.commands.{name}"):
        command = getattr(import_module(f"myodrive.commands.{name}"), name)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)


def main() -> None:
    try:
        app(prog_name="myodrive")
    except InputError as mistake:
        sys.exit(str(mistake))
