import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.svm import SVC

from adaptation.svm.lasvm import TOLERANCE, Lasvm
from adaptation.svm.online import OnlineSvm
from adaptation.svm.tuning import Tuning


def blobs(seed, count, classes):
    random = np.random.default_rng(seed)
    labels = random.integers(classes, size=count)
    return np.random.default_rng(0).normal(0, 1.2, (classes, 4))[labels] + random.normal(size=(count, 4)), labels


def dual(svc, gamma):
    alpha = svc.dual_coef_[0]
    return np.abs(alpha).sum() - alpha @ rbf_kernel(svc.support_vectors_, gamma=gamma) @ alpha / 2


@pytest.mark.parametrize("cost", [0.1, 2.0, 100.0])
@pytest.mark.parametrize("gamma", [0.05, 1.0])
def test_finishing_reaches_libsvms_dual_objective(cost, gamma):
    points, labels = blobs(1, 300, 2)
    svm = Lasvm(rbf_kernel(points, gamma=gamma))
    svm.learn_many(np.arange(300), np.where(labels == 1, cost, -cost))
    svm.finish()
    batch = SVC(C=cost, gamma=gamma, tol=1e-6).fit(points, labels)
    assert svm.objective() == pytest.approx(dual(batch, gamma), rel=1e-3)
    assert svm.bias == pytest.approx(batch.intercept_[0], abs=0.02)


def test_one_pass_comes_close_before_any_finishing():
    points, labels = blobs(2, 400, 2)
    svm = Lasvm(rbf_kernel(points, gamma=0.2))
    svm.learn_many(np.arange(400), np.where(labels == 1, 1.0, -1.0))
    assert svm.objective() > 0.95 * dual(SVC(C=1, gamma=0.2).fit(points, labels), 0.2)
    assert svm.state.member.sum() < 300, "samples that cannot violate leave the working set"


@pytest.mark.parametrize("classes", [2, 3, 5])
def test_predictions_agree_with_scikit_learn(classes):
    points, labels = blobs(3, 400, classes)
    svm = OnlineSvm(classes, 4, Tuning(cost=3, gamma=0.2), capacity=400)
    for point, label in zip(points, labels, strict=True):
        svm.learn_one(point, label)
    svm.finish()
    unseen, _ = blobs(4, 3000, classes)
    batch = SVC(C=3, gamma=0.2).fit(points, labels)
    assert np.mean(svm.snapshot().predict(unseen) == batch.predict(unseen)) >= 0.99


def test_after_forgetting_it_is_the_batch_solution_for_what_is_left():
    points, labels = blobs(5, 900, 2)
    svm = OnlineSvm(2, 4, Tuning(cost=3, gamma=0.2), capacity=60)
    for start in range(0, 900, 30):
        svm.learn_many(points[start : start + 30], labels[start : start + 30])
    svm.finish()
    newest = np.concatenate([np.flatnonzero(labels == label)[-60:] for label in (0, 1)])
    batch = SVC(C=3, gamma=0.2, tol=1e-6).fit(points[newest], labels[newest])
    assert svm.pairs[0, 1].objective() == pytest.approx(dual(batch, 0.2), rel=1e-3)


def test_anchors_outlast_a_flood_and_tagged_samples_can_be_taken_back():
    svm = OnlineSvm(2, 1, Tuning(cost=10, gamma=1), capacity=10)
    svm.learn_many(np.array([[0.0], [3.0]]), np.array([0, 1]), anchor=True)
    svm.learn_many(np.full((50, 1), 0.1), np.ones(50, int), tags=np.full(50, 7))
    svm.finish()
    before = svm.snapshot()
    assert np.bincount(svm.labels[svm.labels >= 0]).tolist() == [1, 10]
    svm.unlearn(np.array([7]))
    svm.finish()
    assert svm.snapshot().predict(np.array([[0.1], [3.0]])).tolist() == [0, 1]
    assert before.predict(np.array([[0.1]])).tolist() == [1], "a snapshot does not change"


coordinate = st.sampled_from([-1.0, 0.0, 0.5]) | st.floats(-3, 3)  # repeats make the kernel singular
steps = st.one_of(
    st.tuples(st.just("insert"), coordinate, coordinate, st.integers(0, 2)),
    st.tuples(st.just("evict"), st.integers(0, 17)),
    st.tuples(st.just("finish")),
)


@given(st.lists(steps, min_size=10, max_size=80), st.sampled_from([0.1, 1.0, 1000.0]))
def test_constraints_hold_under_any_inserts_and_evictions(history, cost):
    svm = OnlineSvm(3, 2, Tuning(cost, gamma=0.7), capacity=6)
    for verb, *arguments in history:
        if verb == "insert":
            svm.learn_one(np.array(arguments[:2]), arguments[2])
        elif verb == "evict":
            svm.forget(np.array(arguments))
        else:
            svm.finish()
        for (first, second), pair in svm.pairs.items():
            kernel, _, alpha, gradient, member = pair.state
            sign = (svm.labels == first).astype(float) - (svm.labels == second)
            assert abs(alpha.sum()) < 1e-8 * cost
            assert np.all((alpha >= np.minimum(0, cost * sign)) & (alpha <= np.maximum(0, cost * sign)))
            assert not alpha[~member].any()
            assert gradient[member] == pytest.approx((sign - kernel @ alpha)[member], abs=1e-7 * cost)
            if verb == "finish":
                true = sign - kernel @ alpha
                rising, falling = true[alpha < np.maximum(0, cost * sign)], true[alpha > np.minimum(0, cost * sign)]
                assert rising.max(initial=-np.inf) - falling.min(initial=np.inf) <= 1.01 * TOLERANCE
