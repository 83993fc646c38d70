"""Items with counts, against a table over all capacities."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from knapfast import profit_curve, solve
from knapfast._model.curves.steps import Bundles
from knapfast._runtime.native import Limits

counts = st.integers(0, 4) | st.integers(0, 90) | st.just(math.inf)
kinds = st.tuples(st.integers(-2, 40), st.integers(0, 12), counts)
stocks = st.lists(kinds.filter(lambda kind: kind[1] or kind[2] < math.inf), min_size=1, max_size=5)


def table(stock, capacity):
    best = np.zeros(capacity + 1, int)
    for profit, weight, count in stock:
        for _ in range(min(count, capacity // weight) if weight else count):
            best[weight:] = np.maximum(best[weight:], best[: len(best) - weight] + profit)
    return best


def check(found, stock, capacity, optimum, eps):
    profits, weights, available = map(np.array, zip(*stock, strict=True))
    assert (found.x >= 0).all() and (found.x <= available).all()
    assert found.items.tolist() == np.flatnonzero(found.x).tolist()
    assert found.x @ weights == found.weight <= capacity
    assert found.x @ profits == found.profit <= optimum <= found.upper_bound
    assert found.success and found.profit >= (1 - Fraction(eps)) * found.upper_bound


@settings(max_examples=150)
@given(
    stocks,
    st.integers(0, 700),
    st.sampled_from([(0, "auto"), (1e-3, "auto"), (0.2, "auto"), (0.01, "mao")]),
)
def test_solve_keeps_its_guarantee(stock, capacity, setting):
    (profits, weights, available), (eps, method) = zip(*stock, strict=True), setting
    found = solve(profits, weights, capacity, counts=available, eps=eps, method=method)
    check(found, stock, capacity, table(stock, capacity)[-1], eps)


@given(stocks, st.integers(0, 200), st.sampled_from([0, 0.05]))
def test_a_curve_keeps_its_guarantee(stock, end, eps):
    profits, weights, available = zip(*stock, strict=True)
    curve = profit_curve(profits, weights, max_capacity=end, counts=available, eps=eps)
    best = table(stock, end)
    for capacity in range(0, end + 1, 13):
        check(curve.solution(capacity), stock, capacity, best[capacity], eps)


@given(stocks, st.integers(0, 300))
def test_decimal_stock_is_as_exact_as_whole_stock(stock, capacity):
    profits, weights, available = map(np.array, zip(*stock, strict=True))
    found = solve(profits / 100, weights / 10, capacity / 10, counts=available, eps=0)
    assert found.profit == table(stock, capacity)[-1] / 100


def test_bundles_hold_every_number_of_copies():
    for copies in range(1, 70):
        sizes = Bundles(np.array([0]), np.array([copies])).split(Limits()).sizes
        sums = {0}
        for size in sizes.tolist():
            sums |= {total + size for total in sums}
        assert sums == set(range(copies + 1)) and len(sizes) == copies.bit_length()


@pytest.mark.parametrize("equal_ratios", [False, True])
def test_a_billion_copies_need_no_search(equal_ratios):
    profits, weights = np.random.default_rng(3).integers(10**6, 10**7, (2, 1000))
    profits = weights if equal_ratios else profits
    capacity = 10**18 + 1
    found = solve(profits, weights, capacity, counts=10**9)
    assert found.success and found.stats["steps"].keys() <= {"greedy"}
    assert found.x.max() <= 10**9 and found.x @ weights == found.weight <= capacity


def test_a_vast_unbounded_problem_is_solved_exactly():
    found = solve([6, 10, 15], [6, 10, 15], 10**18 + 1, counts=math.inf, eps=0)
    assert (found.status, found.profit) == ("optimal", 10**18 + 1)


def test_many_copies_of_a_rounded_weight_are_not_overweight():
    weight = math.pi * 1e-12
    found = solve([1], [weight], 1.0, counts=math.inf)
    assert 0.9999 < int(found.x[0]) * Fraction(weight) <= 1
    assert found.success and found.upper_bound >= 1 // Fraction(weight)


def test_too_many_copies_are_refused():
    with pytest.raises(ValueError, match=r"counts\[0\].*too many"):
        solve([1.0], [1e-30], 1.0, counts=math.inf)


@pytest.mark.parametrize("unit", [1, math.pi])
@pytest.mark.parametrize("limit", [{"memory_limit": 1}, {"memory_limit": 300}, {"time_limit": 0}])
def test_a_limit_met_early_leaves_at_least_the_greedy_set(limit, unit):
    weights = np.random.default_rng(4).integers(10**9, 2 * 10**9, 70_000)
    profits, capacity = weights + 10**8, 10**14
    copies = np.repeat(np.sort(weights), 3)  # the lightest are the most efficient
    greedy = (copies + 10**8)[copies.cumsum() <= capacity].sum()
    found = solve(profits * unit, weights, capacity, counts=3, eps=0, **limit)
    assert found.status in limit and found.x @ weights <= capacity and found.x.max() <= 3
    assert found.x @ profits >= greedy and found.profit <= found.upper_bound < 1.001 * found.profit
