"""Labelled samples, kept so that a model can be made again for other channels or another wearing."""

from dataclasses import dataclass

import numpy as np

from adaptation.arrays import Flags, Floats, Ints

UNTAGGED = -1


@dataclass(frozen=True, eq=False)
class Samples:
    """Measured windows, each with its class.

    Oldest first. A tag names the hold that a sample came from, so that it can be taken back.
    """

    values: Floats
    labels: Ints
    tags: Ints

    @classmethod
    def of(cls, values: Floats, labels: Ints) -> "Samples":
        return cls(np.ascontiguousarray(values, np.float64), labels.astype(np.int64), np.full(len(labels), UNTAGGED))

    def __len__(self) -> int:
        return len(self.labels)

    @property
    def holds(self) -> int:
        """How many contractions they come from. One that wavered is several holds with tags in a row."""
        return int(np.sum(np.diff(np.unique(self.tags[self.tags != UNTAGGED]), prepend=-2) > 1))

    def __getitem__(self, chosen: Flags | Ints | slice) -> "Samples":
        return Samples(self.values[chosen], self.labels[chosen], self.tags[chosen])

    def __add__(self, later: "Samples") -> "Samples":
        return Samples(
            np.concatenate([self.values, later.values]),
            np.concatenate([self.labels, later.labels]),
            np.concatenate([self.tags, later.tags]),
        )

    def without(self, tags: Ints) -> "Samples":
        return self[~np.isin(self.tags, tags)]

    def newest(self, each: int) -> "Samples":
        """At most so many of each class."""
        kept = np.zeros(len(self), np.bool_)
        for label in np.unique(self.labels):
            kept[np.flatnonzero(self.labels == label)[::-1][:each]] = True
        return self[kept]

    def thinned(self, each: int) -> "Samples":
        """At most so many of each class, evenly spread."""
        kept = np.zeros(len(self), np.bool_)
        for label in np.unique(self.labels):
            places = np.flatnonzero(self.labels == label)
            kept[places[np.linspace(0, len(places) - 1, each).round().astype(int)]] = True
        return self[kept]

    def medians(self) -> Floats:
        return np.array([np.median(self.values[self.labels == label], axis=0) for label in np.unique(self.labels)])
