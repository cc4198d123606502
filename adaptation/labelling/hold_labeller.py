"""Decides what recent holds mean: where the electrodes sit, and which movement each hold was."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from adaptation.arrays import Flags, Floats, Ints
from adaptation.electrodes.alignment import Aligner, Evidence, Patterns, excess_shares, gain_cost
from adaptation.electrodes.placement import Placement
from adaptation.labelling.holds import Hold
from adaptation.labelling.observation import NO_CALL

HOLDS = 60
SPANS = (12, HOLDS)  # a band may have turned at any time, so the newest holds are also heard alone
EVIDENCE = 6.0  # log-likelihood ratio that a new placement must win by
RIVAL = 1.5  # and over any quite different one
CALIBRATION_WEIGHT = 0.6  # what an earlier wearing is worth, in holds of today
LABEL_BELIEF, ROAD_BELIEF = 0.99, 0.8  # how often a true label is right, and how often the road is obeyed
SURE = 0.8
UNTAUGHT = -6.0  # a hold that fits no movement better than this may be a stray one, and is not learned
ALIKE = -3.0  # the log-likelihood of one hold under another of the same movement
LIKENESS_SCALE = 1.5
USUAL = 0.15  # of the answers to its call, a hold must resemble this share
SPECIFIC = 1.5  # and this many times the share for any other call
UNKNOWN = -1


class HoldLabeller:
    """Says where the electrodes sit and which movement each recent hold was, or that it cannot tell."""

    def __init__(
        self, calibrated: Floats, placement: Placement, ring: bool, patterns: Callable[[Floats], Patterns]
    ) -> None:
        self.placement = placement
        self.holds: deque[Hold] = deque(maxlen=HOLDS)
        self._patterns = patterns
        self._calibrated = patterns(calibrated)
        self._aligner = Aligner(self._calibrated, ring)
        self._classes = len(calibrated)

    def realign(self, usable: Flags) -> bool:
        """Move to a placement that explains the holds far better than the present one does."""
        evidence = self._evidence(self.holds, usable)
        present, _ = evidence.explain(self._calibrated.placed(self.placement))
        best, winner = EVIDENCE, None
        for span in sorted({min(span, len(self.holds)) for span in SPANS}):
            heard = evidence.newest(span)
            scores, log_gains = self._aligner.rank(heard, self.placement)
            top = int(scores.argmax())
            placement = replace(self._aligner.candidates[top], log_gains=tuple(log_gains[top].tolist()))
            rivals = [placement.distance(other, len(usable)) > 1 for other in self._aligner.candidates]
            if any(rivals) and scores[top] - scores[rivals].max() < RIVAL:
                continue
            fitted, chances = evidence.explain(self._calibrated.placed(placement))
            seen = (heard.weights @ chances[-span:, 1:] > 0.4).sum()
            gain = scores[top] - present[-span:].sum() + gain_cost(self.placement)
            if gain > best and seen >= min(3, self._classes - 1):
                # The oldest holds are let go if they plainly come from before the move.
                against = np.cumsum(present - fitted)
                best, winner = gain, (placement, int(against.argmax()) + 1 if against.max() > EVIDENCE else 0)
        if winner:
            self.placement, since = winner
            for _ in range(min(since, len(self.holds) - 1)):
                self.holds.popleft()
        return winner is not None

    def label(self, usable: Flags) -> dict[int, int]:
        """The class of each hold, by its number; UNKNOWN where it is in doubt."""
        calls, certain = np.array([(hold.call, hold.certain) for hold in self.holds]).T
        evidence, anchored = self._evidence(self.holds, usable), self._calibrated.placed(self.placement)
        free = calls == NO_CALL
        labels = np.where(certain | _answered(calls, evidence, anchored), calls, UNKNOWN)
        labels[free] = _recognised(labels, free, evidence, anchored)[free]
        return {hold.number: label for hold, label in zip(self.holds, labels.tolist(), strict=True)}

    def _evidence(self, holds: Sequence[Hold], usable: Flags) -> Evidence:
        calls = np.array([hold.call for hold in holds])[:, None]
        belief = np.array([LABEL_BELIEF if hold.certain else ROAD_BELIEF for hold in holds])[:, None]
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
    votes = np.vstack([CALIBRATION_WEIGHT * np.eye(classes), answers])
    usual = likeness @ votes / votes.sum(axis=0)
    own = usual[np.arange(len(calls)), calls]
    return (calls != NO_CALL) & (own > USUAL) & (own > SPECIFIC * np.sort(usual, axis=1)[:, -2])


def _recognised(labels: Ints, free: Flags, evidence: Evidence, anchored: Patterns) -> Ints:
    """Label the free holds by clustering. Each movement's centre is tied to its calibration, unless calls belie it."""
    known = labels[:, None] == np.arange(len(anchored.links))
    called = _centres(known, evidence, anchored, 1e-9)
    anchored = anchored.toward(
        called, excess_shares((called.log_amplitudes - anchored.log_amplitudes) * evidence.usable)
    )
    chances = evidence.explain(anchored, UNTAUGHT)[1]
    for _ in range(3):
        centres = _centres(np.where(free[:, None], chances, known), evidence, anchored, CALIBRATION_WEIGHT)
        chances = evidence.explain(centres, UNTAUGHT)[1]
    return np.where(chances.max(axis=1) > SURE, chances.argmax(axis=1), UNKNOWN)


def _centres(chances: Floats | Flags, evidence: Evidence, prior: Patterns, weight: float) -> Patterns:
    """The mean of each movement's holds, among which `prior` counts as `weight` of them."""
    shares = chances * evidence.weights[:, None]
    mass = shares.sum(axis=0)[:, None] + weight
    return Patterns(
        (shares.T @ evidence.patterns.log_amplitudes + weight * prior.log_amplitudes) / mass,
        (shares.T @ evidence.patterns.links + weight * prior.links) / mass,
    )
