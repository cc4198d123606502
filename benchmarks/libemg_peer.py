"""LibEMG's side of decision.py, which runs this in an environment that has LibEMG.

For each line on standard input, it prints the median time of Hudgins features and LDA on one 200 ms window.
"""

import sys
import time

import numpy as np
from libemg.emg_predictor import EMGClassifier
from libemg.feature_extractor import FeatureExtractor


def main() -> None:
    random, extractor, classifier = np.random.default_rng(0), FeatureExtractor(), EMGClassifier("LDA")
    labels = np.arange(1000) % 5
    windows = random.normal(size=(1000, 4, 200)) * random.uniform(1, 9, (5, 4, 1))[labels]
    features = extractor.extract_feature_group("HTD", windows)
    classifier.fit({"training_features": features, "training_labels": labels})
    for _ in sys.stdin:
        times_s = []
        for window in windows[:400]:
            began_s = time.perf_counter()
            classifier.run(extractor.extract_feature_group("HTD", window[None]))
            times_s.append(time.perf_counter() - began_s)
        print("median", np.median(times_s), flush=True)


if __name__ == "__main__":
    main()
