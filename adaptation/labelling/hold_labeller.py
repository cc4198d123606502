"""Decides what recent holds mean: where the electrodes sit, and which movement each hold was."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from adaptation.arrays import Flags, Floats, Ints
from adaptation.electrodes.alignment import Aligner, Evidence, Patterns, gain_cost
from adaptation.electrodes.placement import Placement
from adaptation.labelling.holds import Hold
from adaptation.labelling.observation import NO_CALL

HOLDS = 60
SPANS = (12, 24, HOLDS)  # a band may have turned at any time, so the newest holds are also heard alone
EVIDENCE = 4.5  # log-likelihood ratio that a new placement must win by
RIVAL = 1.5  # and over any quite different one
TEMPLATE_WEIGHT = 0.6  # in holds
SURE = 0.75
ODDS = 200.0  # over the next likeliest movement, for a hold that nothing called for
UNTAUGHT = -6.0  # a hold that fits no movement better than this may be a stray one, and is not learned
ALIKE = -3.0  # the log-likelihood of one hold under another of the same movement
LIKENESS_SCALE = 1.5
USUAL = 0.15  # of the answers to its call, a hold must resemble this share
SPECIFIC = 1.5  # and this many times the share for any other call
UNKNOWN = -1


class HoldLabeller:
    """Says where the electrodes sit and which movement each recent hold was, or that it cannot tell.

    `belief` is how often a call is right: 1 for a goniometer, less for the road.
    """

    def __init__(
        self,
        calibrated: Floats,
        placement: Placement,
        ring: bool,
        belief: float,
        patterns: Callable[[Floats], Patterns],
    ) -> None:
        self.placement = placement
        self.holds: deque[Hold] = deque(maxlen=HOLDS)
        self._patterns, self._belief = patterns, belief
        self._calibrated = patterns(calibrated)
        self._aligner = Aligner(self._calibrated, ring)
        self._classes = len(calibrated)

    def disregard(self, numbers: set[int]) -> None:
        self.holds = deque((hold for hold in self.holds if hold.number not in numbers), maxlen=HOLDS)

    def realign(self, usable: Flags) -> bool:
        """Move to a placement that explains the holds far better than the present one does."""
        evidence, channels = self._evidence(self.holds, usable), len(usable)
        present, _ = evidence.explain(self._calibrated.placed(self.placement))
        best, winner = EVIDENCE, None
        for span in sorted({min(span, len(self.holds)) for span in SPANS}):
            heard = evidence.newest(span)
            scores, log_gains = self._aligner.rank(heard, self.placement)
            top = int(scores.argmax())
            placement = replace(self._aligner.candidates[top], log_gains=tuple(log_gains[top].tolist()))
            rivals = [placement.distance(other, channels) > 1 for other in self._aligner.candidates]
            if any(rivals) and scores[top] - scores[rivals].max() < RIVAL:
                continue
            fitted, chances = evidence.explain(self._calibrated.placed(placement))
            seen = (heard.weights @ chances[-span:, 1:] > 0.4).sum()
            gain = scores[top] - present[-span:].sum() + gain_cost(self.placement)
            if gain > best and seen >= min(3, self._classes - 1):
                # Holds from before the band moved belong to the old placement.
                since = int(np.cumsum((fitted - present)[::-1])[::-1].argmax())
                best, winner = gain, (placement, since)
        if winner:
            self.placement, since = winner
            for _ in range(since):
                self.holds.popleft()
        return winner is not None

    def label(self, usable: Flags) -> dict[int, int]:
        """The class of each hold, by its number; UNKNOWN where it is in doubt."""
        labels = np.array([hold.call for hold in self.holds])
        if self._belief < 1:
            evidence, anchored = self._evidence(self.holds, usable), self._calibrated.placed(self.placement)
            free = labels == NO_CALL
            labels = np.where(_answered(labels, evidence, anchored), labels, UNKNOWN)
            labels[free] = _recognised(labels, free, evidence, anchored)[free]
        return {hold.number: label for hold, label in zip(self.holds, labels.tolist(), strict=True)}

    def _evidence(self, holds: Sequence[Hold], usable: Flags) -> Evidence:
        calls = np.array([hold.call for hold in holds])[:, None]
        belief = min(self._belief, 0.99)
        priors = np.where(calls == np.arange(self._classes), belief, (1 - belief) / (self._classes - 1))
        priors[calls[:, 0] == NO_CALL] = 1 / self._classes
        patterns = self._patterns(np.array([hold.typical for hold in holds]))
        return Evidence(patterns, priors, np.array([hold.weight for hold in holds]), usable)


def _answered(calls: Ints, evidence: Evidence, anchored: Patterns) -> Flags:
    """Whether each hold answers its call: that call usually brings this pattern, and no other call does.

    Calibration stands in for a call that has not been heard yet. So a patient who sits still, or does one thing
    whatever the road asks, teaches nothing.
    """
    classes = len(anchored.links)
    likeness = np.exp(np.minimum(evidence.log_likelihoods(anchored + evidence.patterns) - ALIKE, 0) / LIKENESS_SCALE)
    answers = (calls[:, None] == np.arange(classes)) * evidence.weights[:, None]
    votes = np.vstack([TEMPLATE_WEIGHT * np.eye(classes), answers])
    usual = likeness @ votes / votes.sum(axis=0)
    own = usual[np.arange(len(calls)), calls]
    return (calls != NO_CALL) & (own > USUAL) & (own > SPECIFIC * np.sort(usual, axis=1)[:, -2])


def _recognised(labels: Ints, free: Flags, evidence: Evidence, anchored: Patterns) -> Ints:
    """Label the free holds by clustering, with each movement's centre tied to its calibration."""
    known = labels[:, None] == np.arange(len(anchored.links))
    chances = evidence.explain(anchored, UNTAUGHT)[1]
    for _ in range(3):
        shares = np.where(free[:, None], chances, known) * evidence.weights[:, None]
        mass = shares.sum(axis=0)[:, None] + TEMPLATE_WEIGHT
        centres = Patterns(
            (shares.T @ evidence.patterns.log_amplitudes + TEMPLATE_WEIGHT * anchored.log_amplitudes) / mass,
            (shares.T @ evidence.patterns.links + TEMPLATE_WEIGHT * anchored.links) / mass,
        )
        chances = evidence.explain(centres, UNTAUGHT)[1]
    runner_up, first = np.sort(chances, axis=1)[:, -2:].T
    return np.where((first > SURE) & (first > ODDS * runner_up), chances.argmax(axis=1), UNKNOWN)
