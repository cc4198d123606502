"""The snapshot that the learner hands to the decoder."""

from dataclasses import dataclass

from adaptation.arrays import Floats
from adaptation.classifier import Classifier
from adaptation.svdd import Sphere
from hmi.features import Encoder


@dataclass(frozen=True, eq=False)
class Model:
    """Never changed once it is made, so the two threads share it without a lock."""

    encoder: Encoder
    classifier: Classifier
    spheres: tuple[Sphere, ...]  # one for each movement; none when nothing is to be refused
    efforts: Floats  # movements x channels: the RMS that calibration showed
