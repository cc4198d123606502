"""Finding where the electrodes sit from the holds of recent play, with or without labels.

Each placement predicts what every movement would look like. A placement is as good as the likelihood of the holds
under a mixture of those predictions, with a share left over for movements that were never taught.
"""

from dataclasses import dataclass

import numpy as np
from numba import njit

from adaptation.arrays import Flags, Floats
from adaptation.electrodes.placement import Placement

SPREAD = 0.26  # of a hold about its movement's pattern, in log amplitude
REST_SPREAD = 0.45
SIZE_SPREAD = 0.45
LINK_SPREAD = 0.2
DEGREES = 5.0  # channels are far from independent, so a pattern counts as this many
STRAY = -10.0  # log-likelihood of a hold that is none of the movements
GAIN_SPREAD = 0.22
OVERALL_GAIN_SPREAD = 0.3
TURN_COST = 0.9  # of a turn by one electrode; it grows as the square
FARTHEST_COST = 7.0  # of any turn, and of a band worn the other way up
ROUNDS = 4
HOPELESS = 12.0  # a candidate this far behind is not worth refining


@dataclass(frozen=True, eq=False)
class Patterns:
    """How loud each channel is, and how like its neighbour. Rows are movements or holds, and columns are channels."""

    log_amplitudes: Floats
    links: Floats

    def __getitem__(self, rows: slice) -> "Patterns":
        return Patterns(self.log_amplitudes[rows], self.links[rows])

    def __add__(self, more: "Patterns") -> "Patterns":
        return Patterns(np.vstack([self.log_amplitudes, more.log_amplitudes]), np.vstack([self.links, more.links]))

    def toward(self, others: "Patterns", shares: Floats) -> "Patterns":
        return Patterns(
            self.log_amplitudes + shares * (others.log_amplitudes - self.log_amplitudes),
            self.links + shares * (others.links - self.links),
        )

    def placed(self, placement: Placement) -> "Patterns":
        channels = self.links.shape[1]
        turned = self.log_amplitudes @ placement.mixing(channels).T
        return Patterns(
            turned + np.log(placement.gains(channels)), self.links @ placement.mixing(channels, between=True).T
        )


@dataclass(frozen=True, eq=False)
class Evidence:
    """Recent holds, each with its weight and how likely its call makes each movement."""

    patterns: Patterns
    priors: Floats  # holds x movements
    weights: Floats
    usable: Flags

    def newest(self, holds: int) -> "Evidence":
        return Evidence(self.patterns[-holds:], self.priors[-holds:], self.weights[-holds:], self.usable)

    def log_likelihoods(self, movements: Patterns) -> Floats:
        """Of each hold under each movement."""
        return _likelihoods(
            self.patterns.log_amplitudes, self.patterns.links, movements.log_amplitudes, movements.links, self.usable
        )

    def explain(self, movements: Patterns, stray: float = STRAY) -> tuple[Floats, Floats]:
        """Each hold's weighted log-likelihood, and its chance of being each movement."""
        joint = self.priors * np.exp(self.log_likelihoods(movements))
        total = joint.sum(axis=1) + np.exp(stray)
        return self.weights * np.log(total), joint / total[:, None]


class Aligner:
    """Ranks the ways that the electrodes might have moved, by how well each explains the evidence."""

    def __init__(self, calibrated: Patterns, ring: bool) -> None:
        channels = calibrated.links.shape[1]
        turns = np.arange(-channels / 2, channels / 2, 0.25).tolist()
        self.channels = channels
        self.candidates = (
            [Placement(t, mirrored) for mirrored in (False, True) for t in turns] if ring else [Placement()]
        )
        placed = [calibrated.placed(candidate) for candidate in self.candidates]
        self._amplitudes = np.array([patterns.log_amplitudes for patterns in placed])
        self._links = np.array([patterns.links for patterns in placed])

    def rank(self, evidence: Evidence, current: Placement) -> tuple[Floats, Floats]:
        """Each candidate's score with the gains that suit it best, and those gains, by expectation-maximisation."""
        holds = (evidence.patterns.log_amplitudes, evidence.patterns.links, evidence.priors, evidence.weights)
        scores, log_gains = np.zeros(len(self.candidates)), np.zeros((len(self.candidates), self.channels))
        for step in range(ROUNDS):
            hopeful = scores >= scores.max() - HOPELESS
            expected = self._amplitudes[hopeful] + log_gains[hopeful, None]
            fits, mass, residuals = _expect(*holds, evidence.usable, expected, self._links[hopeful])
            scores[hopeful] = fits - _gain_costs(log_gains[hopeful])
            if step < ROUNDS - 1:
                residuals += mass[..., None] * log_gains[hopeful, None] * evidence.usable
                log_gains[hopeful] = _likeliest_gains(mass, residuals, evidence.usable)
        return scores - [self._moving_cost(candidate, current) for candidate in self.candidates], log_gains

    def _moving_cost(self, candidate: Placement, current: Placement) -> float:
        """A band is most likely near where it was last, or near where it was calibrated."""
        turn = min(candidate.distance(home, self.channels) for home in (current, Placement()))
        return min(TURN_COST * turn**2, FARTHEST_COST)


def excess_shares(apart: Floats) -> Floats:
    """For each row of differences in log amplitude: the share of it that the scatter of holds cannot explain."""
    between_two = np.sqrt(2) * SPREAD
    return 1 - between_two / np.maximum(apart.std(axis=1, keepdims=True), between_two)


def gain_cost(placement: Placement) -> float:
    return float(_gain_costs(np.array([placement.log_gains or [0.0]]))[0])


def _gain_costs(log_gains: Floats) -> Floats:
    """The prior against each row of gains."""
    return (DEGREES * log_gains.var(axis=1) / GAIN_SPREAD**2 + (log_gains.mean(axis=1) / OVERALL_GAIN_SPREAD) ** 2) / 2


def _likeliest_gains(mass: Floats, residuals: Floats, usable: Flags) -> Floats:
    """Each movement counts about once, however often it was held: its quirks of the day do not average out."""
    counts, means = (mass / (mass + 0.5))[..., None], residuals / (mass + 0.5)[..., None]
    sizes = means.sum(axis=2, keepdims=True) / usable.sum()
    precision = 1 / np.array([REST_SPREAD] + [SPREAD] * (mass.shape[1] - 1))[:, None] ** 2
    uneven = ((means - sizes * usable) * precision).sum(axis=1) / ((counts * precision).sum(axis=1) + GAIN_SPREAD**-2)
    return uneven + sizes.sum(axis=1) / (counts.sum(axis=1) + (SIZE_SPREAD / OVERALL_GAIN_SPREAD) ** 2)


@njit(cache=True, nogil=True, fastmath=True)
def _likelihoods(amplitudes: Floats, links: Floats, expected: Floats, expected_links: Floats, usable: Flags) -> Floats:
    channels = len(usable)
    result = np.empty((len(amplitudes), len(expected)))
    for n in range(len(amplitudes)):
        for k in range(len(expected)):
            total = squares = link_squares = used = 0.0
            for c in range(channels):
                if usable[c]:
                    difference = amplitudes[n, c] - expected[k, c]
                    total += difference
                    squares += difference**2
                    link_squares += usable[(c + 1) % channels] * (links[n, c] - expected_links[k, c]) ** 2
                    used += 1
            size, spread = total / used, REST_SPREAD if k == 0 else SPREAD
            if k == 0:
                size = max(size, 0.0)  # nothing is quieter than rest
            pattern = (squares / used - (total / used) ** 2) / spread**2 + link_squares / used / LINK_SPREAD**2 / 2
            # Heavy tails: a movement done a little differently today is still that movement.
            misfit = DEGREES * 1.5 * np.log1p(pattern / 2) + (size / SIZE_SPREAD) ** 2 / 2
            result[n, k] = -misfit - DEGREES / 2 * np.log(spread / SPREAD)
    return result


@njit(cache=True, nogil=True)
def _expect(
    amplitudes: Floats,
    links: Floats,
    priors: Floats,
    weights: Floats,
    usable: Flags,
    expected: Floats,
    expected_links: Floats,
) -> tuple[Floats, Floats, Floats]:
    """For each candidate: the holds' log-likelihood, how many fall to each movement, and their summed residuals."""
    count, classes, channels = expected.shape
    scores, mass, residuals = np.zeros(count), np.zeros((count, classes)), np.zeros((count, classes, channels))
    for i in range(count):
        joint = _likelihoods(amplitudes, links, expected[i], expected_links[i], usable)
        for n in range(len(weights)):
            total = np.exp(STRAY)
            for k in range(classes):
                joint[n, k] = priors[n, k] * np.exp(joint[n, k])
                total += joint[n, k]
            scores[i] += weights[n] * np.log(total)
            for k in range(classes):
                share = weights[n] * joint[n, k] / total
                mass[i, k] += share
                for c in range(channels):
                    residuals[i, k, c] += share * usable[c] * (amplitudes[n, c] - expected[i, k, c])
    return scores, mass, residuals
