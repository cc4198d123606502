"""Keeps the SVM and the spheres in step with the samples that the learner believes."""

from dataclasses import replace

import numpy as np

from adaptation.arrays import Flags, Floats, Ints
from adaptation.electrodes.alignment import SPREAD, excess_shares
from adaptation.electrodes.placement import Placement
from adaptation.labelling.hold_labeller import CALIBRATION_WEIGHT
from adaptation.samples import UNTAGGED, Samples
from adaptation.svm.classifier import Classifier
from adaptation.svm.online import OnlineSvm
from adaptation.svm.svdd import Sphere
from hmi.features.encoder import Encoder, log_amplitudes
from hmi.features.window import LINK, MEASURES, RMS
from hmi.learning.augmentation import clenched, drawn_toward, placed, weakened
from hmi.learning.model import Model
from hmi.profile import Profile
from hmi.profile.clarity import FAIR

NARROWEST, ALLOWANCE = 0.55, 1.0  # shares of the margin: one stays, and one is divided among the holds that are known
SAME_PLACE = 0.5  # electrodes


class ModelBuilder:
    """Makes a model from the anchors and whatever samples it is given. It judges none of them.

    Samples with a tag are today's: from this session, with the band where it is now.
    """

    def __init__(self, profile: Profile) -> None:
        self._profile, self._settings = profile, profile.settings
        self._classes = range(len(profile.movements))
        self.restart(profile.placement, profile.recent, profile.baseline.live)

    def restart(self, placement: Placement, recent: Samples, usable: Flags) -> None:
        """Train from the kept samples, as a new placement or set of channels needs. Holds are learned incrementally."""
        profile, settings = self._profile, self._settings
        self.placement, self.usable, self.recent = placement, usable, recent.newest(settings.memory)
        self._placed = placed(profile.anchors, placement)
        self._typical, self._pulled = self._placed.medians(), self._pull()
        self.anchors = self._as_today(self._placed)
        if settings.weaker_copies:
            self.anchors = weakened(self.anchors, self.anchors.medians()[0], usable)
        self._encoder = Encoder.fit(self.anchors.values, profile.baseline, usable, settings.log_features)
        points, _ = self._encoder.encode(self.anchors.values)
        self._svm = OnlineSvm(len(self._classes), points.shape[1], profile.tuning, settings.anchors + settings.memory)
        self._svm.learn_many(points, self.anchors.labels, anchor=True)
        movements = self._typical[1:]
        self._clench = self._encoder.encode(clenched(movements)[None])[1][0] if len(movements) > 1 else None
        self._spheres: dict[int, Sphere] = {}
        self._taught = self.recent[:0]
        self._insert(self._as_today(recent[recent.tags == UNTAGGED]) + recent[recent.tags != UNTAGGED])

    def learn(self, samples: Samples) -> None:
        """A channel that is left out gets its movement's usual values, so the samples still serve when it returns."""
        sound = np.tile(self.usable, (MEASURES, 1))
        sound[LINK] &= np.roll(self.usable, -1)
        samples = replace(samples, values=np.where(sound, samples.values, self._typical[samples.labels]))
        self.recent = (self.recent + samples).newest(self._settings.memory)
        self._insert(samples)

    def unlearn(self, tags: Ints) -> None:
        self._svm.unlearn(tags)
        self._outdate(self.recent.labels[np.isin(self.recent.tags, tags)])
        self.recent, self._taught = self.recent.without(tags), self._taught.without(tags)

    def chances(self, values: Floats) -> Floats:
        """Of each class, for windows x measures x channels, by what has been learned so far."""
        return self._classifier().predict_proba(self._encoder.encode(values)[0])

    def model(self) -> Model:
        if np.abs(self._pull() - self._pulled).max() > SPREAD:
            self.restart(self.placement, self.recent, self.usable)
        classifier, margin = self._classifier(), self._settings.rejection_margin
        spheres = () if margin is None else tuple(self._sphere(label, margin) for label in self._classes)
        # A change in every channel at once may be the patient's strength, which the level must go on showing.
        efforts = self._typical[:, RMS] / np.exp(np.mean(self.placement.log_gains or 0))
        usual = np.array([self._usual(label) for label in self._classes])
        unclear = tuple(label for label in self._classes if not self._clear(label, classifier))
        return Model(self._encoder, classifier, spheres, efforts, usual, unclear)

    def _classifier(self) -> Classifier:
        self._svm.finish()
        return self._svm.snapshot()

    def _insert(self, samples: Samples) -> None:
        self._svm.learn_many(self._encoder.encode(samples.values)[0], samples.labels, tags=samples.tags)
        self._taught = (self._taught + samples).newest(self._settings.memory)
        self._outdate(samples.labels)

    def _today(self, label: int) -> Samples:
        return self.recent[(self.recent.labels == label) & (self.recent.tags != UNTAGGED)]

    def _apart(self, earlier: Samples) -> Floats:
        """Movements x channels: how far today's log amplitudes lie from those of these samples."""
        floor, apart = self._profile.baseline.floor, np.zeros((len(self._classes), len(self.usable)))
        for label in np.unique(earlier.labels):
            if len(today := self._today(label)):
                now, before = (each.medians()[0] for each in (today, earlier[earlier.labels == label]))
                apart[label] = (log_amplitudes(now, floor) - log_amplitudes(before, floor)) * self.usable
        return apart

    def _pull(self) -> Floats:
        """How far `_as_today` would move the anchors."""
        apart = self._apart(self._placed)
        return excess_shares(apart) * apart

    def _as_today(self, earlier: Samples) -> Samples:
        """A movement that is made quite otherwise today takes its earlier samples along, or they would outvote it."""
        for label, share in enumerate(excess_shares(self._apart(earlier))[:, 0]):
            if share:
                target = self._today(label).medians()[0]
                earlier = drawn_toward(earlier, label, target, share, self._profile.baseline.floor)
        return earlier

    def _usual(self, label: int) -> Floats:
        today, calibrated = self._today(label), self._typical[label, RMS]
        share = today.holds / (today.holds + CALIBRATION_WEIGHT)
        return calibrated ** (1 - share) * today.medians()[0, RMS] ** share if len(today) else calibrated

    def _clear(self, label: int, classifier: Classifier) -> bool:
        points, _ = self._encoder.encode(self._today(label).values)
        return len(points) > 0 and bool(np.mean(classifier.predict(points) == label) >= FAIR)

    def _sphere(self, label: int, margin: float) -> Sphere:
        """The margin allows for holds that have not been seen, so it narrows as more are seen on this wearing."""
        if label not in self._spheres:
            profile, known = self._profile, self.anchors + self._taught
            _, shapes = self._encoder.encode(known.values[known.labels == label])
            worn_again = len(profile.recent) or self.placement.distance(Placement(), len(self.usable)) >= SAME_PLACE
            holds = self._today(label).holds + (CALIBRATION_WEIGHT if worn_again else profile.holds[label])
            self._spheres[label] = Sphere.fit(shapes, margin * (NARROWEST + ALLOWANCE / (holds + 1)), self._clench)
        return self._spheres[label]

    def _outdate(self, labels: Ints) -> None:
        for label in set(labels.tolist()):
            self._spheres.pop(label, None)
