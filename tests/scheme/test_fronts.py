import pickle
from fractions import Fraction

import numpy as np
import pytest
from instances import SHAPES, shaped, small_instance
from oracles import exact_front
from soaks.tails import exchanging

from knapfast._runtime.native import Halted, Limits
from knapfast._scheme import curve_scheme


def assert_front(front, profits, weights, capacity, ratio, exact=None):
    """The front's steps are real, its bounds hold, and they prove the ratio."""
    front = pickle.loads(pickle.dumps(front))
    exact = np.array(exact_front(profits, weights, capacity) if exact is None else exact)
    assert (front.weights[0], front.profits[0]) == (0, 0) and front.weights[-1] <= capacity
    assert (np.diff(front.weights) > 0).all() and (np.diff(front.profits) > 0).all()
    steps = np.searchsorted(front.weights, exact[:, 0], "right") - 1
    assert (front.bounds[steps] >= exact[:, 1]).all()
    above, below = ratio.as_integer_ratio()
    assert (front.profits.astype(object) * below >= front.bounds.astype(object) * above).all()
    assert (front.totals(profits) == front.profits).all()
    assert (front.totals(-weights) == -front.weights).all()
    for step in np.linspace(0, len(front.weights) - 1, 6).astype(int):
        items = front.items(step)
        assert len(set(items)) == len(items)
        assert weights[items].sum() == front.weights[step]
        assert profits[items].sum() == front.profits[step]


def usable(seed):
    profits, weights, capacity = small_instance(seed)
    return profits[weights <= capacity], weights[weights <= capacity], capacity


@pytest.mark.parametrize("eps", [0.9, 0.2, 0.01, 5e-324])
def test_the_curve_holds_at_every_capacity(eps):
    for seed in range(0, 70, 3):
        instance = usable(seed)
        assert_front(curve_scheme(*instance, eps, Limits()), *instance, 1 - Fraction(eps))


@pytest.mark.parametrize("shape", SHAPES[1::3])
def test_the_curve_of_far_more_items_than_fit(shape, route):
    profits, weights = shaped(shape, 90, 60, np.random.default_rng(0))
    front = curve_scheme(profits, weights, 300, 0.15, Limits())
    assert_front(front, profits, weights, 300, 1 - Fraction(0.15))


def test_a_curve_with_tails_at_its_doublings(crowd):
    profits, weights = crowd(5000, 1)[0], np.full(5000, 7)
    best = np.append(0, np.sort(profits)[::-1][:150].cumsum())
    exact = np.column_stack([np.arange(151) * 7, best])
    with exchanging(rare_to_tree=False):
        front = curve_scheme(profits, weights, 150 * 7, 0.012, Limits())
    assert front.stats["tail_items"] and front.stats["passes"] > 2
    assert_front(front, profits, weights, 150 * 7, 1 - Fraction(0.012), exact)


def test_profits_of_every_size_and_weights_whose_sum_overflows():
    profits = 3 ** np.arange(0, 39, 3, dtype=np.int64)
    weights = 2**62 - 1 - np.random.default_rng(0).integers(0, 2**62 - 1, 13)
    for order in (np.sort(weights), weights, profits):
        front = curve_scheme(profits, order, 2**62 - 1, 0.1, Limits())
        assert_front(front, profits, order, 2**62 - 1, 1 - Fraction(0.1))


def test_greedy_alone_serves_the_large_totals():
    profits, weights = shaped("free", 50_000, 100, np.random.default_rng(0))
    front = curve_scheme(profits, weights, int(weights.sum()), 0.05, Limits())
    assert front.profits[-1] == profits.sum()
    assert front.stats["greedy_items"] >= 50_000 > 10 * front.stats["table_items"]


def test_a_limit_raises_halted():
    profits, weights = shaped("line", 200, 10**9, np.random.default_rng(0))
    limits = Limits(memory_limit=10**6)
    with pytest.raises(Halted):
        curve_scheme(profits, weights, int(weights.sum()), 1e-5, limits)
    assert limits.reason == "memory_limit"
