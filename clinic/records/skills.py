"""What a stretch of road can train, and the mixes of them that a therapist chooses between."""

from enum import StrEnum


class Skill(StrEnum):
    START = "start"
    QUICK = "quick"
    STEADY = "steady"
    RELEASE = "release"
    GRADED = "graded"
    SWITCH = "switch"
    QUIET = "quiet"

    @property
    def words(self) -> str:
        return _SKILLS[self]


_SKILLS = {
    Skill.START: "A prompt start",
    Skill.QUICK: "Quick contractions and releases",
    Skill.STEADY: "A long steady hold",
    Skill.RELEASE: "Letting go completely",
    Skill.GRADED: "Graded effort",
    Skill.SWITCH: "Switching",
    Skill.QUIET: "The partner muscle quiet",
}


class Mix(StrEnum):
    """What the road is for."""

    BALANCED = "balanced"
    RELEASE = "release"
    CONTROL = "control"
    QUICKNESS = "quickness"
    SEPARATION = "separation"
    PLAIN = "plain"  # the game paper's straight road, in place of the journey

    @property
    def heading(self) -> str:
        return _MIXES[self][0]

    @property
    def suits(self) -> str:
        return _MIXES[self][1]

    @property
    def focus(self) -> tuple[Skill, ...]:
        """These come from the first stage, and most often."""
        return _MIXES[self][2]


_MIXES: dict[Mix, tuple[str, str, tuple[Skill, ...]]] = {
    Mix.BALANCED: ("A bit of everything", "Each kind of stretch, brought in one at a time.", ()),
    Mix.RELEASE: ("Letting go", "For a hand that stays tight: mostly gliding.", (Skill.RELEASE,)),
    Mix.CONTROL: ("Fine control", "Graded effort, and long steady holds.", (Skill.GRADED, Skill.STEADY)),
    Mix.QUICKNESS: ("Quickness", "Short efforts, and changes of direction.", (Skill.QUICK, Skill.SWITCH)),
    Mix.SEPARATION: ("Separation", "One muscle with its partner quiet, then the other.", (Skill.QUIET, Skill.SWITCH)),
    Mix.PLAIN: ("Plain road", "Straight and unchanging, with no journey.", ()),
}
