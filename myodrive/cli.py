"""The command line."""

import io
import os
import re
import sys

import typer

from clinic.endings import ending_as_on_ctrl_c
from hmi.errors import InputError
from myodrive.commands import (
    assess,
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
from myodrive.output import one_line

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["--help", "-h"]},
)


@app.callback(invoke_without_command=True)
def home(context: typer.Context) -> None:
    """A driving game for rehabilitation, steered by forearm EMG. With no command, it opens the home screen."""
    if context.invoked_subcommand is None:
        from game.app import open_home

        open_home()


app.command()(play.play)
app.command()(replay.replay)
app.command()(study.study)
app.command()(inspect.inspect)
app.command()(screen.screen)
app.command()(assess.assess)
app.command()(devices.devices)
app.command()(record.record)
app.command()(sessions.sessions)
app.command()(report.report)
app.command()(export.export)
app.command()(backup.backup)
app.command()(backup.restore)
app.add_typer(patients.patients, name="patients")


def main() -> None:
    # The matrices here are small, and a pool of spinning threads would only take a core from the game.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # an ID may be in a script that the terminal lacks
    try:
        with ending_as_on_ctrl_c():
            sys.exit(app(prog_name="myodrive", standalone_mode=False))
    except InputError as mistake:
        sys.exit(one_line(str(mistake)))
    except typer.TyperException as mistake:
        print(one_line(_in_one_sentence(mistake)), file=sys.stderr)
        sys.exit(mistake.exit_code)
    except OSError as refusal:
        if refusal.filename is None:
            raise
        # Merely asking whether a path is a folder fails if its name is too long, or its parent is private.
        sys.exit(one_line(f"{refusal.filename} cannot be used ({refusal.strerror}); choose another name or place."))


def _in_one_sentence(mistake: typer.TyperException) -> str:
    """Typer would print four lines, in the words of its validator."""
    cause = " ".join(mistake.format_message().split())
    cause = re.sub(r"Value error, |, unable to parse .*", "", cause).replace("Input should", "it should")
    cause = re.sub(r"\. Did you mean (.*)\?", r" (did you mean \1?)", cause)
    context = getattr(mistake, "ctx", None)
    return f"{cause.rstrip('.')}; see `{context.command_path if context else 'myodrive'} --help`."
