"""A synthetic forearm with a two-axis goniometer."""

import math
import re
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from devices.cues import schedule
from devices.simulator.arm import Arm
from devices.simulator.course import PARETIC, Course, on_day
from devices.simulator.muscles import FREQUENCY_FALL, MUSCLES, PLACES_DEG, Body, Muscles
from devices.simulator.troubles import Trouble
from hmi.errors import InputError
from hmi.movements import MOVEMENTS, OTHER, Movement
from hmi.signal import Floats, Recording, SignalInfo, join

BUSY_MV = 0.15  # the RMS over a muscle in an ordinary hold
NOISE_MV = 0.006
TURN_DEG = 45.0  # what the fault turns the band by
_TURN_DEG_S = 45.0
_PICK_UP_DEG = 48.0  # how far round the arm an electrode hears
_CROSSTALK = 0.1
_STEPS_PER_MV = 2048
_STEPS_PER_DEG = 16
_KERNEL_S = 0.064
_BLOCKS_AHEAD = 25  # of noise, made at once
_DRIFT_SPREAD = 0.2  # of an electrode's gain, as its contact changes
_DRIFT_S = 1800.0
_CUE_REACTION_S = 0.35
_POSES_DEG = {
    Movement.REST.code: (0.0, 0.0),
    Movement.FLEXION.code: (48.0, 0.0),
    Movement.EXTENSION.code: (-45.0, 0.0),
    Movement.ABDUCTION.code: (0.0, 30.0),
    Movement.ADDUCTION.code: (0.0, -35.0),
    OTHER: (-8.0, 0.0),
}


@dataclass(frozen=True)
class Rig:
    """A simulated person and their electrodes."""

    channels: int = 4  # eight or more make a ring
    rate_hz: float = 1000.0
    body: Body = field(default_factory=Body)
    shift_deg: float = 0.0  # how far the band has turned since calibration
    drift: float = 1.0  # of each electrode's gain; 0 for none
    goniometer: bool = True
    course: Course | None = None  # with one, `body` is the arm on day 0
    day: int = 0

    def __post_init__(self) -> None:
        for what, value, least, most in (
            ("channel count", self.channels, 1, 16),
            ("rate", self.rate_hz, 100, 10_000),
            ("weakness", self.body.weakness, 0, 1),
            ("fatigue", self.body.fatigability, 0, 100),
            ("lateness", self.body.late_s, 0, 10),
            ("release", self.body.release_s, 0, 60),
            ("flexors", self.body.flexors, 0, 2),
            ("tone", self.body.tone, 0, 1),
            ("day", self.day, 0, 1000),
            ("shift", self.shift_deg, -360, 360),
            ("drift", self.drift, 0, 10),
        ):
            if not least <= value <= most:
                raise InputError(f"The simulator's {what} cannot be {value:g}; choose from {least:g} to {most:g}.")

    @classmethod
    def parse(cls, spec: str) -> Self:
        """As in `sim,channels=8,weakness=0.5`. Naming a course makes the arm paretic in all that is not named."""
        options = spec.lower().replace(" ", "").split(",")[1:]
        course = next((each for each in Course if f"course={each}" in options), None)
        usual = PARETIC if course else Body()
        values = {"channels": 4, "rate": 1000, "weakness": usual.weakness, "fatigue": 1, "shift": 0, "drift": 1}
        values |= {"late": usual.late_s, "release": usual.release_s, "flexors": usual.flexors, "tone": usual.tone}
        values["day"], goniometer = 0, True
        for option in options:
            key, _, text = option.partition("=")
            form = r"[0-9]{1,9}" if key in ("channels", "day") else r"-?[0-9]*\.?[0-9]+"
            if key == "goniometer" and text in ("yes", "no"):
                goniometer = text == "yes"
            elif key in values and re.fullmatch(form, text):
                values[key] = float(text)
            elif course is None or option != f"course={course}":
                raise InputError(
                    f"The simulator cannot take {option!r}; give a number for {', '.join(values)}, goniometer=no, "
                    f"or a course of {', '.join(Course)}."
                )
        body = Body(
            weakness=values["weakness"],
            fatigability=values["fatigue"],
            late_s=values["late"],
            release_s=values["release"],
            flexors=values["flexors"],
            tone=values["tone"],
        )
        channels, day = int(values["channels"]), int(values["day"])
        return cls(channels, values["rate"], body, values["shift"], values["drift"], goniometer, course, day)


def is_simulator(spec: str) -> bool:
    return spec.partition(",")[0].lower() == "sim"


class Forearm(Arm):
    """A virtual arm with synthetic EMG.

    The seed makes the person. `sitting` makes another day's signal from the same person.
    """

    movements = MOVEMENTS
    troubles = tuple(Trouble)

    def __init__(self, seed: int = 0, rig: Rig | None = None, sitting: int = 1) -> None:
        self.seed, self.rig = seed, (rig := rig or Rig())
        super().__init__(SignalInfo(rig.rate_hz, rig.channels, ring=rig.channels >= 8), BUSY_MV)
        self.goniometer = rig.goniometer
        build = np.random.default_rng([abs(seed), 0])
        behaviour, self._noise = np.random.default_rng([abs(seed), 1, sitting]).spawn(2)
        self._step_s = self._block / rig.rate_hz
        body, self._worn_deg = on_day(rig.body, rig.course, rig.day, seed) if rig.course else (rig.body, 0.0)
        self.muscles = Muscles(body, build, behaviour, self._step_s)
        self._corners_hz = build.uniform(0.9, 1.1, MUSCLES)[:, None] * np.array([45.0, 110.0])
        self._places_deg = np.arange(rig.channels) * 360 / rig.channels + build.normal(0, 6, rig.channels)
        self._gains = build.lognormal(0, 0.15, rig.channels)
        self._drifted = np.zeros(rig.channels)
        self._turned_deg = 0.0
        self._mix = self._mixing()
        self._taps = round(_KERNEL_S * rig.rate_hz)
        self._white = self._noise.standard_normal((self._taps, MUSCLES))
        self._ramp = np.linspace(0, 1, self._block + 1)[1:, None]
        self._pull_deg = self._wrist_deg = np.zeros(2)
        self._blocks = 0

    def calibration(self) -> Recording:
        """What this person would have given when fresh, with the band as it was put on: 40 s, or more if slow."""
        rig = replace(self.rig, shift_deg=0.0, body=replace(self.rig.body, reaction_s=_CUE_REACTION_S))
        fresh, holds = Forearm(self.seed, rig, sitting=0), []
        # Two short holds teach more about a movement's variety than one long one.
        body = fresh.muscles.body
        for cue in schedule(hold_s=3.0 + body.late_s, rest_s=2.0 + body.release_s, repetitions=2):
            fresh.intend(cue.movement)
            holds.append(fresh.take(round(cue.seconds * rig.rate_hz)))
        return Recording(self.info, join(holds), "the simulator's calibration")

    def _contract(self, code: int, active: frozenset[Trouble]) -> tuple[Floats, Floats | None]:
        place = self._blocks % _BLOCKS_AHEAD
        self._blocks += 1
        if place == 0:
            self._make_noise()
        to_turn_deg = TURN_DEG * (Trouble.TURN in active) - self._turned_deg
        if to_turn_deg:
            self._turned_deg += math.copysign(min(abs(to_turn_deg), _TURN_DEG_S * self._step_s), to_turn_deg)
            self._mix = self._mixing()
        before = self.muscles.drive
        drive = before + self._ramp * (self.muscles.step(code, Trouble.TIRE in active, self.effort) - before)
        emg = (drive * self._carriers[place]) @ self._mix + self._hiss[place]
        angles_deg = _digitised(self._bend() + self._jitter_deg[place], _STEPS_PER_DEG) if self.goniometer else None
        return _digitised(emg, _STEPS_PER_MV), angles_deg

    def _bend(self) -> Floats:
        """Two lags in a row give the wrist its inertia."""
        muscles, before = self.muscles, self._wrist_deg
        reach = (1 - 0.3 * muscles.body.weakness) * muscles.effort**0.3
        follow = min(1.0, self._step_s / 0.07)
        self._pull_deg = self._pull_deg + follow * (np.multiply(_POSES_DEG[muscles.showing], reach) - self._pull_deg)
        self._wrist_deg = before + follow * (self._pull_deg - before)
        return before + self._ramp * (self._wrist_deg - before)

    def _mixing(self) -> Floats:
        """How much of each muscle reaches each electrode."""
        places_deg = self._places_deg + self._worn_deg + self.rig.shift_deg + self._turned_deg
        apart_deg = (PLACES_DEG[:, None] - places_deg + 180) % 360 - 180
        heard = _CROSSTALK + np.exp(-0.5 * (apart_deg / _PICK_UP_DEG) ** 2)
        return BUSY_MV * heard * self._gains * np.exp(self._drifted)

    def _make_noise(self) -> None:
        """Unit noise with each muscle's spectrum, which fatigue slides downward, and the amplifiers' own noise."""
        samples, rig = _BLOCKS_AHEAD * self._block, self.rig
        low_hz, high_hz = (self._corners_hz * (1 - FREQUENCY_FALL * self.muscles.tiredness)[:, None]).T
        hertz = np.fft.rfftfreq(self._taps, 1 / rig.rate_hz)[:, None]
        gain = hertz / (np.sqrt(hertz**2 + low_hz**2) * (hertz**2 + high_hz**2))
        kernel = np.fft.fftshift(np.fft.irfft(gain, self._taps, axis=0), axes=0)
        kernel /= np.linalg.norm(kernel, axis=0)
        self._white = np.vstack([self._white[-self._taps :], self._noise.standard_normal((samples, MUSCLES))])
        shaped = [np.convolve(self._white[1:, each], kernel[:, each], "valid") for each in range(MUSCLES)]
        self._carriers = np.column_stack(shaped).reshape(_BLOCKS_AHEAD, self._block, MUSCLES)
        self._hiss = self._noise.normal(0, NOISE_MV, (_BLOCKS_AHEAD, self._block, rig.channels))
        self._jitter_deg = self._noise.normal(0, 0.3, (_BLOCKS_AHEAD, 1, 2))

        keep = math.exp(-_BLOCKS_AHEAD * self._step_s / _DRIFT_S)
        spread = rig.drift * _DRIFT_SPREAD * math.sqrt(1 - keep**2)
        self._drifted = keep * self._drifted + spread * self._noise.standard_normal(rig.channels)
        self._mix = self._mixing()


def _digitised(values: Floats, steps: int) -> Floats:
    """As a converter would. Powers of two leave zeros that a stored session compresses away."""
    return np.rint(values * steps) / steps
