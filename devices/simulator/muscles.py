"""The muscles of the synthetic forearm: how hard each works, and how it tires. docs/simulator.md has the sources."""

import math
from dataclasses import dataclass

import numpy as np

from devices.simulator.lag import Lag
from hmi.movements import OTHER, Movement
from hmi.signal import Floats

# Flexor carpi radialis, the finger flexors, flexor carpi ulnaris, extensor carpi ulnaris, the finger extensors and
# extensor carpi radialis, in their order round the forearm.
PLACES_DEG = np.array([0.0, 45.0, 90.0, 180.0, 225.0, 270.0])
MUSCLES = len(PLACES_DEG)
SYNERGIES = {
    Movement.REST.code: np.zeros(MUSCLES),
    Movement.FLEXION.code: np.array([1.0, 0.35, 0.9, 0.15, 0.1, 0.12]),
    Movement.EXTENSION.code: np.array([0.1, 0.1, 0.15, 0.8, 0.5, 1.0]),
    Movement.ABDUCTION.code: np.array([0.6, 0.2, 0.12, 0.2, 0.3, 0.9]),
    Movement.ADDUCTION.code: np.array([0.12, 0.2, 0.75, 0.9, 0.3, 0.2]),
    OTHER: np.array([0.8, 2.0, 0.9, 0.8, 1.25, 1.1]),  # a fist: the finger flexors, with the wrist braced all round
}
_REST = Movement.REST.code
_FLEXING = (Movement.FLEXION.code, Movement.EXTENSION.code)
_TILTING = (Movement.ABDUCTION.code, Movement.ADDUCTION.code)
_NEIGHBOURS = dict.fromkeys(_FLEXING, _TILTING) | dict.fromkeys(_TILTING, _FLEXING)
_ANTAGONISTS = [3, 4, 5, 0, 1, 2]

EFFORT = 0.3  # an ordinary hold, as a share of the muscle's strength
FATIGUE_PER_S = 0.00912  # the three-compartment model's F, R and r
RECOVERY_PER_S = 0.00094
RECOVERY_AT_REST = 15.0
FREQUENCY_FALL = 0.21  # at exhaustion: of the median frequency,
AMPLITUDE_RISE = 0.38  # of the prime movers' EMG,
HELPER_RISE = 0.60  # and of their synergists' and antagonists'

_AIM_SPREAD = 0.22  # no hold is pure: this much of a neighbouring movement creeps in
_EFFORT_SPREAD = 0.18  # between holds, as standard deviations of a logarithm
_PATTERN_SPREAD = 0.18
_WOBBLE_SPREAD = 0.18  # within a hold
_WOBBLE_S = 0.6
_TONE = 0.03
_BURST_S = 0.15


@dataclass(frozen=True)
class Body:
    """What sets one simulated person apart."""

    weakness: float = 0.0  # 0 to 1: fainter, slower and less selective
    fatigability: float = 1.0  # 1 is a healthy adult, and 0 never tires
    reaction_s: float = 0.08  # from the intent to the muscle
    late_s: float = 0.0  # how much later than that a movement begins
    release_s: float = 0.0  # over which it fades, once it is no longer meant
    flexors: float = 0.0  # the share of a flexion that joins in every other movement
    tone: float = 0.0  # the share of a flexion that never lets go


class Muscles:
    """The six muscles of a simulated forearm.

    Stepped once a block. `drive` is each muscle's EMG amplitude, where 1 is an ordinary hold.
    """

    def __init__(self, body: Body, build: np.random.Generator, random: np.random.Generator, step_s: float) -> None:
        self.body = body
        self.acting = Movement.REST.code  # what the muscles are doing, which lags what is meant
        self.showing = self.acting  # and what the wrist shows, which in a slow arm lags that
        self.effort = 1.0
        self.drive = np.full(MUSCLES, _TONE)
        self._random, self._step_s = random, step_s
        self._synergies = {}
        for code, synergy in SYNERGIES.items():
            own = synergy * build.lognormal(0, 0.15, MUSCLES)
            self._synergies[code] = (1 - 0.85 * body.weakness) * (own + 0.5 * body.weakness * (own.mean() - own))
        self._fatigued = np.zeros(MUSCLES)  # the share of each muscle that is spent
        self._meant = self.acting
        self._wait_s = 0.0
        self._target = np.zeros(MUSCLES)
        self._burst = np.zeros(MUSCLES)
        self._wobble = np.zeros(MUSCLES)
        self._tone = np.full(MUSCLES, _TONE)
        self._follow = 1 - math.exp(-step_s / (0.06 + 0.12 * body.weakness))
        self._steps = 0
        self._wanted = self._tone
        self._lag = Lag(body.late_s, body.release_s) if body.late_s or body.release_s else None
        self._held: dict[int, Floats] = {}  # the drive of each movement when it was last meant
        self._resting_tone = body.tone * self._synergies[Movement.FLEXION.code]

    @property
    def tiredness(self) -> Floats:
        """For each muscle, 0 when fresh and 1 when it can only just make an ordinary hold."""
        return np.minimum(1.0, self._fatigued / (1 - EFFORT))

    def step(self, meant: int, exhausting: bool, share: float = 1.0) -> Floats:
        """`share` is how much of an ordinary hold is meant."""
        if meant != self._meant:
            self._meant, self._wait_s = meant, self.body.reaction_s * self._random.lognormal(0, 0.25)
        self._wait_s -= self._step_s
        if self._wait_s <= 0 and self.acting != meant:
            self._begin(meant)
            self._aim()
        if self._steps % 5 == 0:  # these change slowly, and would otherwise be most of the simulator's cost
            self._wander(5 * self._step_s)
            self._tire(5 * self._step_s, exhausting)
            self._aim()
        self._steps += 1
        self._burst *= 1 - self._step_s / _BURST_S
        wanted = self._slowed(self._lag) if self._lag else self._wanted + self._burst
        if share != 1 and (self._lag or self.acting != _REST):
            wanted = self._tone + share * (wanted - self._tone)
        self.drive = self.drive + self._follow * (wanted + self._resting_tone - self.drive)
        return self.drive

    def _slowed(self, lag: Lag) -> Floats:
        """A paretic arm has no quick burst: each movement swells and fades."""
        self._held[self.acting] = self._wanted - self._tone
        shares = lag.step(self.acting, self._step_s)
        self.showing = max(shares, key=shares.__getitem__) if max(shares.values(), default=0) > 0.5 else _REST
        return self._tone + sum(share * self._held[code] for code, share in shares.items())

    def _begin(self, code: int) -> None:
        """A change begins with a burst: the old antagonists pull the wrist back, and the new movers overshoot."""
        random, before = self._random, self._target
        self.acting, self.showing, self.effort = code, code, random.lognormal(0, _EFFORT_SPREAD)
        synergy = self._synergies[code]
        if code in _NEIGHBOURS:
            astray = random.normal(0, _AIM_SPREAD)
            synergy = synergy + min(abs(astray), 0.6) * (self._synergies[_NEIGHBOURS[code][astray > 0]] - synergy)
        if code not in (_REST, Movement.FLEXION.code):
            synergy = synergy + self.body.flexors * self._synergies[Movement.FLEXION.code]
        self._target = synergy * self.effort * random.lognormal(0, _PATTERN_SPREAD, MUSCLES)
        self._burst = random.uniform(0.3, 1.2) * before[_ANTAGONISTS] + random.uniform(0, 0.6) * self._target
        self._tone = _TONE * random.lognormal(0, 0.4, MUSCLES)

    def _wander(self, step_s: float) -> None:
        keep = math.exp(-step_s / _WOBBLE_S)
        self._wobble = keep * self._wobble + self._random.normal(0, _WOBBLE_SPREAD * math.sqrt(1 - keep**2), MUSCLES)

    def _tire(self, step_s: float, exhausting: bool) -> None:
        resting = self.acting == Movement.REST.code
        load = np.minimum(EFFORT * self._target / (1 - 0.85 * self.body.weakness), 1 - self._fatigued)
        recovery = RECOVERY_PER_S * (RECOVERY_AT_REST if resting else 1.0)
        self._fatigued += step_s * (self.body.fatigability * FATIGUE_PER_S * load - recovery * self._fatigued)
        if exhausting:  # for a demonstration: all the way in ten seconds
            self._fatigued = np.maximum(self._fatigued, np.minimum(1 - EFFORT, self._fatigued + 0.07 * step_s))

    def _aim(self) -> None:
        wanted = self._target
        if self.acting != Movement.REST.code:
            share = wanted / wanted.max()
            tiredness = float(self.tiredness @ share / share.sum())
            wanted = wanted * (1 + tiredness * (HELPER_RISE + (AMPLITUDE_RISE - HELPER_RISE) * share))
        self._wanted = (wanted + self._tone) * np.exp(self._wobble)
