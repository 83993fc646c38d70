import numpy as np
import pytest
from oracles import exact_front

import knapfast._scheme
from knapfast._model.curves import fronts
from knapfast._runtime.native import Halted, Limits

PROFITS, WEIGHTS = np.random.default_rng(7).integers(1, 10**6, (2, 60))
CAPACITY = int(WEIGHTS.sum() // 2)


@pytest.fixture
def scheme_calls(monkeypatch):
    calls, scheme = [], knapfast._scheme.curve_scheme
    monkeypatch.setattr(
        knapfast._scheme, "curve_scheme", lambda *given: calls.append(given) or scheme(*given)
    )
    return calls


@pytest.mark.parametrize("eps", [0.3, 0.01])
@pytest.mark.parametrize(
    ("method", "budget", "by_scheme"),
    [("auto", None, False), ("auto", 0, True), ("auto", 200, True), ("mao", None, True)],
)
def test_either_engine_gives_the_same_guarantee(
    monkeypatch, scheme_calls, assert_front, eps, method, budget, by_scheme
):
    if budget is not None:
        monkeypatch.setattr(fronts, "fold_budget", lambda *_: budget)
    front = fronts.build_front(PROFITS, WEIGHTS, CAPACITY, eps, method, Limits())
    assert len(scheme_calls) == by_scheme
    assert_front(front, PROFITS, WEIGHTS, CAPACITY, eps, exact_front(PROFITS, WEIGHTS, CAPACITY))


def test_an_exact_curve_has_no_budget(monkeypatch, assert_front):
    monkeypatch.setattr(fronts, "fold_budget", lambda *_: 0)
    front = fronts.build_front(PROFITS, WEIGHTS, CAPACITY, 0, "auto", Limits())
    assert_front(front, PROFITS, WEIGHTS, CAPACITY, 0, exact_front(PROFITS, WEIGHTS, CAPACITY))


def test_other_limits_end_the_call(scheme_calls):
    limits = Limits(memory_limit=10_000)
    with pytest.raises(Halted):
        fronts.build_front(PROFITS, WEIGHTS, CAPACITY, 1e-3, "auto", limits)
    assert (limits.reason, scheme_calls) == ("memory_limit", [])
