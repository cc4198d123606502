import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from adaptation.svm.classifier import couple
from adaptation.svm.online import OnlineSvm
from adaptation.svm.search import search


def test_the_search_finds_the_width_that_a_wrinkled_problem_needs():
    points = np.random.default_rng(0).uniform(-3, 3, (400, 1))
    labels = (np.sin(3 * points[:, 0]) > 0).astype(int)
    found = search(points, points, labels, costs=[10.0], gammas=[0.01, 3.0])
    assert found.tuning.gamma == 3
    assert found.confusion.diagonal().min() > 0.9


def test_it_prefers_the_smoother_of_two_that_do_as_well():
    labels = np.repeat([0, 1], 30)
    points = 5.0 * labels[:, None] + np.random.default_rng(0).normal(0, 0.3, (60, 1))
    tuning = search(points, points, labels, costs=[10.0, 1.0], gammas=[1.0, 0.1]).tuning
    assert (tuning.cost, tuning.gamma) == (1, 0.1)


def test_probabilities_come_true_about_as_often_as_they_say():
    random = np.random.default_rng(0)
    labels = random.integers(3, size=3600)
    points = 1.8 * np.eye(3)[labels] + random.normal(size=(3600, 3))
    tuning = search(points[:600], points[:600], labels[:600], [1.0], [0.2]).tuning
    svm = OnlineSvm(3, 3, tuning, capacity=300)
    svm.learn_many(points[:600], labels[:600])
    svm.finish()
    probabilities = svm.snapshot().predict_proba(points[600:])
    said, right = probabilities.max(axis=1), probabilities.argmax(axis=1) == labels[600:]
    for band in (said < 0.7, said > 0.85):
        assert said[band].mean() == pytest.approx(right[band].mean(), abs=0.06)


@given(st.lists(st.floats(0.01, 1), min_size=2, max_size=5))
def test_coupling_recovers_the_probabilities_behind_consistent_odds(weights):
    truth = np.array(weights) / sum(weights)
    first, second = np.triu_indices(len(truth), 1)
    assert couple(np.log(truth[first] / truth[second])[None], len(truth), 1.0)[0] == pytest.approx(truth)
