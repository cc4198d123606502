"""The snapshot that the learner hands to the decoder."""

from dataclasses import dataclass

import numpy as np

from adaptation.arrays import Floats
from adaptation.samples import Samples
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

    def recall(self, samples: Samples) -> float:
        """The mean, over the movements among the samples, of the share that the classifier gets right."""
        right = self.classifier.predict(self.encoder.encode(samples.values)[0]) == samples.labels
        return float(np.mean([right[samples.labels == label].mean() for label in np.unique(samples.labels)]))


@dataclass(frozen=True, eq=False)
class Update:
    """A new model, and what kind of change it is."""

    model: Model
    change: Change
    samples_learned: int = 0
    detail: str = ""
