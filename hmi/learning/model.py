"""The snapshot that the learner hands to the decoder."""

from dataclasses import dataclass

from adaptation.arrays import Floats
from adaptation.svm.classifier import Classifier
from adaptation.svm.svdd import Sphere
from hmi.decision import Change
from hmi.features.encoder import Encoder


@dataclass(frozen=True, eq=False)
class Model:
    """All that a decision needs of what has been learned.

    Never changed once it is made, so the two threads share it without a lock.
    """

    encoder: Encoder
    classifier: Classifier
    spheres: tuple[Sphere, ...]  # one for each movement; none when nothing is to be refused
    efforts: Floats  # movements x channels: the RMS that calibration showed
    usual: Floats  # the same, as the movements are being made today
    unclear: tuple[int, ...]  # the classes that have no hold from today, or whose holds are often mistaken


@dataclass(frozen=True, eq=False)
class Update:
    """A new model, and what kind of change it is."""

    model: Model
    change: Change
    samples_learned: int = 0
    detail: str = ""
