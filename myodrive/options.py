"""Options that several commands share."""

from typing import Annotated

from typer import Option

from hmi.modes import Preset

Json = Annotated[bool, Option("--json", help="Print only JSON on standard output.")]
Rate = Annotated[float | None, Option("--rate", metavar="HZ", help="The sampling rate of a file that states none.")]
PresetName = Annotated[Preset, Option("--preset", help="'paper' has the published settings, 'default' our best.")]
