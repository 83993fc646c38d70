import itertools
import pickle
from fractions import Fraction

import numpy as np
import pytest
from instances import SHAPES, shaped, small_instance
from oracles import exact_front
from soaks.tails import exchanging

from knapfast._runtime.limits import Halted, Limits
from knapfast._scheme import curve_scheme, merge_fronts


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


def pieces(profits, weights, capacity, cuts, eps):
    return [
        curve_scheme(profits[a:b], weights[a:b], capacity, eps, Limits())
        for a, b in itertools.pairwise(cuts)
    ]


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


@pytest.mark.parametrize(("inner", "outer"), [(1e-30, 0), (1e-30, 0.05), (0.1, 0), (0.3, 0.2)])
def test_merged_fronts_hold_against_the_exact_front_of_the_union(inner, outer):
    for seed in range(0, 140, 7):
        profits, weights, capacity = usable(seed)
        inside = np.random.default_rng(seed).integers(0, len(profits) + 1, seed % 4)
        cuts = [0, *sorted(inside.tolist()), len(profits)]
        fronts = pieces(profits, weights, capacity, cuts, inner)
        merged = merge_fronts(fronts, cuts[:-1], capacity // 2, outer, Limits())
        ratio = (1 - Fraction(inner)) * (1 - Fraction(outer))
        assert_front(merged, profits, weights, capacity // 2, ratio)


@pytest.mark.parametrize("eps", [0, 0.001, 0.05])
def test_a_merge_is_within_eps_of_the_convolution_of_the_steps(eps):
    profits, weights = shaped("noisy_above", 36, 10**9, np.random.default_rng(0))
    capacity = int(weights.sum())
    first, second = pieces(profits, weights, capacity, [0, 18, 36], 0.02)
    merged = merge_fronts([first, second], [0, 18], capacity, eps, Limits())
    sums = np.add.outer(first.weights, second.weights).ravel()
    found = merged.profits[np.searchsorted(merged.weights, sums, "right") - 1]
    assert (found >= (1 - eps) * np.add.outer(first.profits, second.profits).ravel()).all()


def test_merges_nest_to_any_depth():
    profits, weights = np.arange(1, 401), np.ones(400, dtype=np.int64)
    merged = merge_fronts([], [], 3, 0, Limits())
    for index, front in enumerate(pieces(profits, weights, 3, range(401), 1e-9)):
        merged = merge_fronts([front, merged], [index, 0], 3, 0, Limits())
    assert_front(merged, profits, weights, 3, Fraction(1))


def test_profits_too_large_to_add_are_refused():
    front = curve_scheme(np.array([2**61]), np.array([1]), 2, 0.1, Limits())
    with pytest.raises(ValueError, match="add up"):
        merge_fronts([front, front], [0, 1], 2, 0.1, Limits())


def test_a_limit_raises_halted():
    profits, weights = shaped("line", 200, 10**9, np.random.default_rng(0))
    limits = Limits(memory_limit=10**6)
    with pytest.raises(Halted):
        curve_scheme(profits, weights, int(weights.sum()), 1e-5, limits)
    assert limits.reason == "memory_limit"
