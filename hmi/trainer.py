"""Keeps the SVM and the spheres in step with the samples that the learner believes."""

from dataclasses import replace

import numpy as np

from adaptation.arrays import Flags, Floats, Ints
from adaptation.placement import Placement
from adaptation.samples import Samples
from adaptation.svdd import Sphere
from adaptation.svm import OnlineSvm
from hmi.features import Encoder
from hmi.model import Model
from hmi.profile import Profile
from hmi.window import AMPLITUDES, LINK, RMS, ZC

ANCHOR_WEIGHT = 1.0


class Trainer:
    """For one placement and one set of channels. Within those every update is incremental."""

    def __init__(self, profile: Profile, placement: Placement, recent: Samples, usable: Flags) -> None:
        settings = self._settings = profile.settings
        self.placement, self.usable, self.recent = placement, usable, recent[:0]
        self.anchors = replace(profile.anchors, values=_placed(profile.anchors.values, placement))
        self._encoder = Encoder.fit(self.anchors.values, profile.baseline, usable, settings.log_features)
        self._points, _ = self._encoder.encode(self.anchors.values)
        classes = len(profile.movements)
        self._svm = OnlineSvm(classes, self._points.shape[1], profile.tuning, settings.anchors + settings.memory)
        self._svm.learn_many(self._points, self.anchors.labels, anchor=True, weight=ANCHOR_WEIGHT)
        # A change in every channel at once may be the patient's strength, which the level must go on showing.
        overall_gain = np.exp(np.mean(placement.log_gains or 0))
        self._efforts = self.anchors.medians()[:, RMS] / overall_gain
        self._spheres: dict[int, Sphere] = {}
        self.learn(recent)

    def learn(self, samples: Samples) -> None:
        points, _ = self._encoder.encode(samples.values)
        self._svm.learn_many(points, samples.labels, tags=samples.tags)
        self.recent = (self.recent + samples).newest(self._settings.memory)
        self._outdate(samples.labels)

    def unlearn(self, tags: Ints) -> None:
        self._svm.unlearn(tags)
        taken_back = np.isin(self.recent.tags, tags)
        self._outdate(self.recent.labels[taken_back])
        self.recent = self.recent[~taken_back]

    def model(self) -> Model:
        self._svm.finish()
        refusing = range(self._svm.classes) if self._settings.rejection_margin is not None else ()
        spheres = tuple(self._sphere(label) for label in refusing)
        return Model(self._encoder, self._svm.snapshot(), spheres, self._efforts)

    def _sphere(self, label: int) -> Sphere:
        if label not in self._spheres:
            known = self.anchors + self.recent
            self._spheres[label] = Sphere.fit(self._encoder.encode(known.values[known.labels == label])[1])
        return self._spheres[label]

    def _outdate(self, labels: Ints) -> None:
        for label in set(labels.tolist()):
            self._spheres.pop(label, None)


def _placed(measures: Floats, placement: Placement) -> Floats:
    """Calibration measures as the electrodes would give them now."""
    channels = measures.shape[-1]
    mixing = placement.mixing(channels).T
    placed = np.empty_like(measures)
    placed[:, AMPLITUDES] = np.exp(np.log(measures[:, AMPLITUDES] + 1e-300) @ mixing) * placement.gains(channels)
    placed[:, ZC] = measures[:, ZC] @ mixing
    placed[:, LINK] = measures[:, LINK] @ placement.mixing(channels, between=True).T
    return placed
