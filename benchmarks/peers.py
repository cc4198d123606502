"""Decoders to compare with. Neither adapts, but where a sitting begins with a warm-up each is trained afresh on it."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np
from cases import Case
from numpy.lib.stride_tricks import sliding_window_view
from outcome import Decisions, System
from takes import Signal

Predict = Callable[[np.ndarray], np.ndarray]  # from windows x channels x samples to the name of a movement for each
Train = Callable[[np.ndarray, np.ndarray], Predict]


def static_svm(windows: np.ndarray, labels: np.ndarray) -> Predict:
    """The game paper's MAV, WL and ZC, standardised, in scikit-learn's RBF SVM, with C and gamma by grid search."""
    from sklearn.model_selection import GridSearchCV
    from sklearn.pipeline import make_pipeline
    from sklearn.preprocessing import StandardScaler
    from sklearn.svm import SVC

    def features(windows: np.ndarray) -> np.ndarray:
        crossings = windows[..., 1:] * windows[..., :-1] < 0
        return np.hstack([np.abs(windows).mean(-1), np.abs(np.diff(windows)).sum(-1), crossings.sum(-1)])

    variance = 3 * windows.shape[1]  # of all the features together
    grid = {"C": [1, 10, 100], "gamma": [0.1 / variance, 0.3 / variance, 1 / variance]}
    model = make_pipeline(StandardScaler(), GridSearchCV(SVC(), grid, cv=3)).fit(features(windows), labels)
    return lambda later: model.predict(features(later))


def libemg_lda(windows: np.ndarray, labels: np.ndarray, least_confidence: float = 0.0) -> Predict:
    """LibEMG's Hudgins features and LDA."""
    from libemg.emg_predictor import EMGClassifier
    from libemg.feature_extractor import FeatureExtractor

    extractor, classifier = FeatureExtractor(), EMGClassifier("LDA")
    names, classes = np.unique(labels, return_inverse=True)
    classifier.fit({"training_features": extractor.extract_feature_group("HTD", windows), "training_labels": classes})

    def predict(later: np.ndarray) -> np.ndarray:
        found, confidence = classifier.run(extractor.extract_feature_group("HTD", later))
        return np.where(confidence >= least_confidence, names[found], "rest")

    return predict


def run_peer(
    case: Case, adapt: str, *, train: Train, window_s: float, hop_s: float, vote: int, filtered: bool = False
) -> Decisions:
    """It is told how long to wait after a cue, as the scorer does."""

    def cut(signal: Signal) -> tuple[np.ndarray, np.ndarray]:
        """The windows, and the last sample of each."""
        size, hop = round(window_s * signal.rate), round(hop_s * signal.rate)
        emg = _filter(signal) if filtered else np.trunc(signal.emg)
        return sliding_window_view(emg, size, axis=0)[::hop], np.arange(size - 1, len(emg), hop)

    def learn(signal: Signal, windows: np.ndarray, ends: np.ndarray) -> Predict:
        changes = np.r_[0, np.flatnonzero(signal.labels[1:] != signal.labels[:-1]) + 1]
        held_s = (ends - changes[np.searchsorted(changes, ends, "right") - 1]) / signal.rate
        steady = (held_s >= case.settle_s) & (signal.labels[ends] != "")
        return train(windows[steady], signal.labels[ends][steady])

    played, predict = case.recording, learn(case.calibration, *cut(case.calibration))
    windows, ends = cut(played)
    outputs = []
    for start, stop in pairwise([*case.days, len(played.emg)]):
        today = (ends >= start) & (ends < stop)
        if case.warm_up is not None:
            cued = today & case.warm_up[ends]
            predict = learn(played, windows[cued], ends[cued])
        outputs += list(predict(windows[today]))
    recent = (outputs[max(0, last - vote + 1) : last + 1] for last in range(len(outputs)))
    voted = [next((name for name in each if 2 * each.count(name) > vote), "rest") for each in recent]
    return Decisions(ends / played.rate, np.array(voted), np.zeros(len(ends)), [set()] * len(ends))


def _filter(signal: Signal) -> np.ndarray:
    """A 20 Hz high-pass, and notches at 50 and 60 Hz, all causal."""
    from scipy.signal import butter, iirnotch, sosfilt

    notches = [np.concatenate(iirnotch(hz, hz / 4, fs=signal.rate)) for hz in (50, 60)]
    high_pass = butter(2, 20, "highpass", fs=signal.rate, output="sos")
    return sosfilt(np.vstack([high_pass, *notches]), np.trunc(signal.emg), axis=0)


_libemg = partial(run_peer, train=libemg_lda, window_s=0.2, hop_s=0.05, vote=5)
PEERS: dict[str, System] = {
    "static-svm": partial(run_peer, train=static_svm, window_s=0.1, hop_s=0.1, vote=3),
    "libemg": _libemg,
    "libemg-filtered": partial(_libemg, filtered=True),
    "libemg-gated": partial(_libemg, filtered=True, train=partial(libemg_lda, least_confidence=0.9)),
}
