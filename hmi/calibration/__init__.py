"""From a labelled recording to a profile."""

from hmi.calibration.fit import calibrate

__all__ = ["calibrate"]
