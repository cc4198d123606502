"""One channel's trials as samples: conditioned, each with its null, and without those that cannot be used."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from clinic.screening.separation import total_variation
from clinic.screening.trials import Trial
from hmi.onset.autoregression import Autoregression
from hmi.onset.conditioning import Conditioner
from hmi.signal import Floats, SignalInfo

MOST_LOST = 0.1  # of a trial's baseline or attempt
SPOILED_VARIATION = 0.4  # between the amplitudes of a rest and of its continuation; Gaussian noise gives 0.05


@dataclass(frozen=True, eq=False)
class Take:
    """One trial on one channel, beside its null."""

    trial: Trial
    baseline: Floats
    attempt: Floats
    release: Floats  # empty if no rest follows at once
    null_baseline: Floats
    null: Floats
    size: float  # mean magnitude of the attempt
    gain: float  # that, over the same for the rests on either side


class Channel:
    """Cuts one electrode's signal into takes."""

    def __init__(self, samples: Floats, info: SignalInfo, trials: Sequence[Trial], relaxed: Sequence[Trial]) -> None:
        """With no `relaxed` trials, each attempt's null is an autoregressive continuation of its own rest."""
        self._lost = ~np.isfinite(samples)
        self.dead = bool(self._lost.all() or np.ptp(samples[~self._lost]) == 0)
        self.rate_hz = info.rate_hz
        self.takes: list[Take] = []
        whole = [trial for trial in trials if self._whole(trial.baseline, trial.attempt)]
        if self.dead or not whole:
            return
        rest = np.concatenate([samples[trial.baseline] for trial in whole])
        conditioner = Conditioner(rest[np.isfinite(rest)], info.rate_hz, info.envelope)
        self.rate_hz, self._stride = conditioner.rate_hz, conditioner.stride
        self._samples = conditioner.process(samples)
        self._least = max(1e-100, 1e-3 * np.abs(self._samples).mean())  # a rest can be exactly flat
        relaxed = [trial for trial in relaxed if self._whole(trial.baseline, trial.attempt)]
        random = np.random.default_rng(0)  # the same file always gets the same answer
        for index, trial in enumerate(whole):
            baseline = self._cut(trial.baseline)
            if relaxed:
                partner = relaxed[index % len(relaxed)]
                self.takes.append(self._take(trial, self._cut(partner.baseline), self._cut(partner.attempt)))
                continue
            null = Autoregression.fit(baseline).continuation(baseline, len(self._cut(trial.attempt)), random)
            # An envelope is far from Gaussian even without spikes, so the comparison says nothing about it.
            if info.envelope or not _spoiled(baseline, null):
                self.takes.append(self._take(trial, baseline, null))

    def _take(self, trial: Trial, null_baseline: Floats, null: Floats) -> Take:
        baseline, attempt = self._cut(trial.baseline), self._cut(trial.attempt)
        after = self._cut(trial.after) if trial.after and self._whole(trial.after) else baseline
        release = self._cut(trial.release) if trial.release and self._whole(trial.release) else attempt[:0]
        size, before, later = (max(self._least, float(np.abs(part).mean())) for part in (attempt, baseline, after))
        return Take(trial, baseline, attempt, release, null_baseline, null, size, size / (before * later) ** 0.5)

    def _whole(self, *spans: slice) -> bool:
        return all(self._lost[span].mean() <= MOST_LOST for span in spans)

    def _cut(self, span: slice) -> Floats:
        return self._samples[span.start // self._stride : span.stop // self._stride]


def _spoiled(baseline: Floats, null: Floats) -> bool:
    """Spikes inflate the fitted variance, and the continuation is then louder than the rest that it stands for."""
    return bool(total_variation(baseline, null, np.quantile(null, np.arange(1, 10) / 10)) > SPOILED_VARIATION)
