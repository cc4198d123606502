"""From a screening to a prescription."""

from dataclasses import replace

from clinic.records.patients import Side
from clinic.records.prescription import Prescription
from clinic.records.purposes import every_way, limited_to
from clinic.screening.result import Screening
from hmi.movements import Command, Movement


def suggested(prescription: Prescription, screening: Screening, side: Side) -> Prescription:
    """The movements that a sufficient screening found, with commands that make a good drive. The dose is kept."""
    movements = screening.movements
    if len(movements) < 2:
        # The detector was tuned on the best channel's movement, so that is the one to ask for.
        movement = (screening.best and screening.best.movement) or next(iter(movements), Movement.EXTENSION)
        return replace(prescription, commands={movement: Command.FORWARD}, one_muscle=True)
    standard = every_way(side)
    if Movement.EXTENSION in movements:
        return limited_to(replace(prescription, commands=standard, one_muscle=False), movements, side)
    # Without extension, steering comes first, since a car can cruise by itself. A third movement drives it.
    steering = sorted(movements, key=lambda each: (standard[each] not in (Command.LEFT, Command.RIGHT), each.code))[:2]
    if standard[steering[0]] is Command.RIGHT:  # a sideways tilt keeps its own direction
        steering.reverse()
    commands = dict(zip(steering, (Command.LEFT, Command.RIGHT), strict=True))
    commands |= {each: Command.FORWARD for each in movements if each not in steering}
    return replace(prescription, commands=commands, one_muscle=False)
