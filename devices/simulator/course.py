"""A simulated arm over six weeks. The rates are made up, to rehearse the report on; they predict nothing."""

from dataclasses import replace
from enum import StrEnum

import numpy as np

from devices.simulator.muscles import Body

WEEKS = 6
PARETIC = Body(weakness=0.5, late_s=1.3, release_s=3.3, flexors=0.4, tone=0.1)  # the arm at a severity of 1
BAND_SPREAD_DEG = 12.0
_DAY_SPREAD = 0.12  # of each impairment, between good days and bad, as a standard deviation of its logarithm


class Course(StrEnum):
    IMPROVING = "improving"
    STABLE = "stable"
    WORSENING = "worsening"


_CHANGE = {Course.IMPROVING: -0.4, Course.STABLE: 0.0, Course.WORSENING: 0.4}  # in severity, over WEEKS


def on_day(body: Body, course: Course, day: int, seed: int) -> tuple[Body, float]:
    """The arm on a day counted from 0, and how far round the band was put on. `body` is the arm at the start."""
    random = np.random.default_rng([abs(seed), 2, day])
    severity = 1 + _CHANGE[course] * min(day / (7 * WEEKS), 2.0)
    weakness, late, release, flexors, tone = (severity * random.lognormal(0, _DAY_SPREAD, 5)).tolist()
    today = replace(
        body,
        weakness=min(1.0, body.weakness * weakness),
        late_s=body.late_s * late,
        release_s=body.release_s * release,
        flexors=body.flexors * flexors,
        tone=body.tone * tone,
    )
    return today, float(random.normal(0, BAND_SPREAD_DEG))
