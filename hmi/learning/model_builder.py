"""Keeps the SVM and the spheres in step with the samples that the learner believes."""

from dataclasses import replace

import numpy as np

from adaptation.arrays import Flags, Ints
from adaptation.electrodes.placement import Placement
from adaptation.samples import Samples
from adaptation.svm.online import OnlineSvm
from adaptation.svm.svdd import Sphere
from hmi.features.encoder import Encoder
from hmi.features.window import LINK, MEASURES, RMS
from hmi.learning.augmentation import clenched, placed, weakened
from hmi.learning.model import Model
from hmi.profile import Profile

FAMILIAR = 0.8  # the share of the margin that is left once many holds of a movement are known


class ModelBuilder:
    """Makes a model from the anchors and whatever samples it is given. It judges none of them."""

    def __init__(self, profile: Profile) -> None:
        self._profile, self._settings = profile, profile.settings
        self.restart(profile.placement, profile.recent, profile.baseline.live)

    def restart(self, placement: Placement, recent: Samples, usable: Flags) -> None:
        """Train from the kept samples. Only a new placement or set of channels needs this; all else is incremental."""
        profile, settings = self._profile, self._settings
        self.placement, self.usable, self.recent = placement, usable, recent[:0]
        self.anchors = placed(profile.anchors, placement)
        self._typical = self.anchors.medians()
        if settings.weaker_copies:
            self.anchors = weakened(self.anchors, self._typical[0], usable)
        self._encoder = Encoder.fit(self.anchors.values, profile.baseline, usable, settings.log_features)
        points, _ = self._encoder.encode(self.anchors.values)
        self._svm = OnlineSvm(len(self._typical), points.shape[1], profile.tuning, settings.anchors + settings.memory)
        self._svm.learn_many(points, self.anchors.labels, anchor=True)
        movements = self._typical[1:]
        self._clench = self._encoder.encode(clenched(movements)[None])[1][0] if len(movements) > 1 else None
        self._spheres: dict[int, Sphere] = {}
        self._insert(recent)

    def learn(self, samples: Samples) -> None:
        """A channel that is left out gets its movement's usual values, so the samples still serve when it returns."""
        sound = np.tile(self.usable, (MEASURES, 1))
        sound[LINK] &= np.roll(self.usable, -1)
        self._insert(replace(samples, values=np.where(sound, samples.values, self._typical[samples.labels])))

    def unlearn(self, tags: Ints) -> None:
        self._svm.unlearn(tags)
        taken_back = np.isin(self.recent.tags, tags)
        self._outdate(self.recent.labels[taken_back])
        self.recent = self.recent[~taken_back]

    def model(self) -> Model:
        self._svm.finish()
        margin = self._settings.rejection_margin
        spheres = () if margin is None else tuple(self._sphere(label, margin) for label in range(self._svm.classes))
        # A change in every channel at once may be the patient's strength, which the level must go on showing.
        overall_gain = np.exp(np.mean(self.placement.log_gains or 0))
        return Model(self._encoder, self._svm.snapshot(), spheres, self._typical[:, RMS] / overall_gain)

    def _insert(self, samples: Samples) -> None:
        self._svm.learn_many(self._encoder.encode(samples.values)[0], samples.labels, tags=samples.tags)
        self.recent = (self.recent + samples).newest(self._settings.memory)
        self._outdate(samples.labels)

    def _sphere(self, label: int, margin: float) -> Sphere:
        """The margin allows for holds that have not been seen, so it narrows as more of them are."""
        if label not in self._spheres:
            known = self.anchors + self.recent
            _, shapes = self._encoder.encode(known.values[known.labels == label])
            holds = self._profile.holds[label] if self.placement == Placement() else 1
            holds += len(np.unique(self.recent.tags[self.recent.labels == label]))
            self._spheres[label] = Sphere.fit(shapes, margin * (FAMILIAR + (1 - FAMILIAR) / holds), self._clench)
        return self._spheres[label]

    def _outdate(self, labels: Ints) -> None:
        for label in set(labels.tolist()):
            self._spheres.pop(label, None)
