"""Detectors that say, sample by sample, whether one muscle is active.

Each compares a test function with its mean plus `alpha` standard deviations at rest. They are the six that Yuvaraj et
al. compare in "An unsupervised approach to identify patient-specific EMG detector to trigger robot-assisted therapy".
"""

from hmi.onset.detector import Detector, DetectorKind, Parameters

__all__ = ["Detector", "DetectorKind", "Parameters"]
