"""What play offers the learner."""

from dataclasses import dataclass

from adaptation.arrays import Floats

NO_CALL = -1


@dataclass(frozen=True, slots=True, eq=False)
class Observation:
    """One undisturbed window."""

    time_s: float
    values: Floats
    probabilities: Floats  # the classifier's, at the time
    agreed_s: float  # for how long the classifier had given that output
    steady_s: float  # for how long the signal had not changed
    rejected: bool
    call: int = NO_CALL  # the class named by a goniometer, a cue or the road, once there has been time to follow it
    certain: bool = False  # the call is a true label; the road's may have been ignored

    @property
    def output(self) -> int:
        return int(self.probabilities.argmax())
