"""The exercise that a therapist sets."""

from dataclasses import dataclass, field, replace
from typing import Self

from clinic.records.patients import Side
from clinic.records.skills import Mix
from clinic.words import duration
from hmi.errors import InputError
from hmi.movements import DEFAULT_COMMANDS, MOVEMENTS, Command, Commands, Movement

LONGEST_S = 4 * 3600
_MIRROR = {Command.LEFT: Command.RIGHT, Command.RIGHT: Command.LEFT}
_WEIGHTS = {Command.FORWARD: 4, Command.LEFT: 2, Command.RIGHT: 2, Command.BACKWARD: 1, Command.STOP: 1}


@dataclass(frozen=True)
class Prescription:
    """Which movements a patient trains, what each does, and for how long and how hard.

    `commands` is exactly what the car does: a right arm's steering is mirrored by `standard`, and only there.
    """

    commands: Commands = field(default_factory=lambda: DEFAULT_COMMANDS)
    one_muscle: bool = False  # the screening's detector stands in for the classifier
    effort_band: tuple[float, float] = (0.6, 1.2)  # 1 is the effort made at calibration
    duration_s: float = 600.0  # of driving; pauses and rests do not count
    hold_s: float = 2.5  # how long the road asks for a movement to be held
    rest_every_s: float = 180.0  # 0 for no scheduled rests
    rest_s: float = 20.0
    rest_when_tired: bool = True
    difficulty_limits: tuple[float, float] = (0.0, 1.0)  # 0 is the easiest road and 1 the hardest
    sessions_a_week: int = 3
    angle_threshold_deg: float = 20.0  # lower it for a stiff wrist
    selective: bool = False  # full reward needs the opposing muscles quiet
    mix: Mix = Mix.BALANCED

    def __post_init__(self) -> None:
        commands = {movement: Command(self.commands[movement]) for movement in MOVEMENTS if movement in self.commands}
        object.__setattr__(self, "commands", commands)
        object.__setattr__(self, "mix", Mix(self.mix))
        object.__setattr__(self, "effort_band", tuple(self.effort_band))
        object.__setattr__(self, "difficulty_limits", tuple(self.difficulty_limits))
        if Movement.REST in commands:
            raise InputError("Rest cannot give a command; choose from flexion, extension, abduction and adduction.")
        if not set(commands.values()) - {Command.STOP}:
            raise InputError("No movement would move the car; give at least one a command other than stop.")
        if self.one_muscle and len(commands) != 1:
            raise InputError(f"One-muscle play takes one movement, not {len(commands)}; choose the strongest.")
        (low, high), (easiest, hardest) = self.effort_band, self.difficulty_limits
        if not 0 < low < high <= 3:
            raise InputError("The effort band must run from low to high, above 0 and up to 3; try 0.6 to 1.2.")
        if not 0 <= easiest <= hardest <= 1:
            raise InputError("The difficulty limits must run from easiest to hardest, within 0 to 1; try 0 to 0.5.")
        _check("A session", self.duration_s, 1, LONGEST_S, "seconds")
        _check("A hold", self.hold_s, 0.5, 30, "seconds")
        _check("A rest", self.rest_s, 1, 600, "seconds")
        if self.rest_every_s != 0:
            _check("The time between rests", self.rest_every_s, 1, LONGEST_S, "seconds")
        _check("A week", self.sessions_a_week, 1, 21, "sessions")
        _check("The angle threshold", self.angle_threshold_deg, 1, 60, "degrees")

    @classmethod
    def standard(cls, side: Side = Side.UNSTATED) -> Self:
        """Where a new patient starts: all five movements, with the car turning the way the hand does.

        Palm down, abduction takes a left hand to the right, as the default commands have it, and a right hand left.
        """
        return cls().mirrored() if side is Side.RIGHT else cls()

    def mirrored(self) -> Self:
        """The same exercise for the other arm."""
        return replace(self, commands={move: _MIRROR.get(gives, gives) for move, gives in self.commands.items()})

    @property
    def movements(self) -> tuple[Movement, ...]:
        """What must be calibrated, rest first."""
        return (Movement.REST, *self.commands)

    @property
    def leading_movements(self) -> list[Movement]:
        """Those prescribed, with whatever drives forward first."""
        return sorted(self.commands, key=lambda movement: self.commands[movement] is not Command.FORWARD)

    @property
    def shares(self) -> dict[Movement, float]:
        """Of the journey's calls. Whatever drives forward is what is being trained most."""
        whole = sum(_WEIGHTS[command] for command in self.commands.values())
        return {movement: _WEIGHTS[command] / whole for movement, command in self.commands.items()}

    @property
    def days_a_week(self) -> int:
        return min(self.sessions_a_week, 7)

    @property
    def cruises(self) -> bool:
        """Whether the car goes forward by itself."""
        return Command.FORWARD not in self.commands.values()

    @property
    def exercise(self) -> tuple[object, ...]:
        """What two prescriptions must share for a drive under one to be set beside a drive under the other."""
        return tuple(self.commands.items()), self.one_muscle, self.selective, self.hold_s, self.mix

    def describe(self) -> list[tuple[str, str]]:
        """Headings and plain words, for a terminal, a screen or a page."""
        movements = ", ".join(f"{movement} for {command}" for movement, command in self.commands.items())
        kinds = {
            "one muscle": self.one_muscle,
            "the car cruises by itself": self.cruises,
            "the opposing muscles stay quiet": self.selective,
        }
        notes = [note for note, applies in kinds.items() if applies]
        shares = ", ".join(f"{movement} {share:.0%}" for movement, share in self.shares.items())
        when = [f"every {duration(self.rest_every_s)}"] * bool(self.rest_every_s)
        when += ["when tired"] * self.rest_when_tired
        return [
            ("Movements", "; ".join([movements, *notes])),
            ("Road", self.mix.heading if self.mix is Mix.PLAIN else f"{self.mix.heading}; {shares}"),
            ("Dose", f"{duration(self.duration_s)}, {self.sessions_a_week} a week, with holds of {self.hold_s:g} s"),
            ("Effort", "{:.0%} to {:.0%} of the calibration effort".format(*self.effort_band)),
            ("Rests", f"{self.rest_s:g} s, {' and '.join(when)}" if when else "none"),
            ("Difficulty", "{:.0%} to {:.0%}".format(*self.difficulty_limits)),
            ("Goniometer", f"a movement counts from {self.angle_threshold_deg:g}°"),
        ]


def _check(what: str, value: float, least: float, most: float, unit: str) -> None:
    if not least <= value <= most:
        raise InputError(f"{what} takes {least:g} to {most:g} {unit}, not {value:g}; choose a value in that range.")
