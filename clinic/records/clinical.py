"""Scores on clinical scales, which a therapist enters. MyoDrive measures none of them."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from hmi.errors import InputError


class Scale(StrEnum):
    FUGL_MEYER = "fugl-meyer"
    ARAT = "arat"
    ASHWORTH = "ashworth"

    @property
    def words(self) -> str:
        return _NAMES[self]

    @property
    def grades(self) -> tuple[str, ...]:
        """From the lowest. They are text, because Ashworth has a grade of 1+."""
        return _GRADES[self]


_NAMES = {Scale.FUGL_MEYER: "Fugl-Meyer, arm", Scale.ARAT: "ARAT", Scale.ASHWORTH: "Modified Ashworth"}
_GRADES = {
    Scale.FUGL_MEYER: tuple(map(str, range(67))),
    Scale.ARAT: tuple(map(str, range(58))),
    Scale.ASHWORTH: ("0", "1", "1+", "2", "3", "4"),
}


@dataclass(frozen=True)
class ClinicalScore:
    """A patient has at most one a day on each scale."""

    scale: Scale
    taken: date
    grade: str

    def __post_init__(self) -> None:
        object.__setattr__(self, "grade", self.grade.strip())
        grades = self.scale.grades
        if self.grade not in grades:
            allowed = ", ".join(grades) if self.scale is Scale.ASHWORTH else f"a whole number from 0 to {grades[-1]}"
            raise InputError(f"{self.scale.words} has no score of {self.grade!r}; give {allowed}.")
