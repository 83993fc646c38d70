"""Input at the edge of the integer range or of the resolution is right, or refused."""

import itertools
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from meanings import readings

import knapfast
from knapfast._model.native import Call, covering, packing


@pytest.mark.parametrize("capacity", [math.inf, 10**19, 2**62])
def test_copies_past_the_largest_capacity_are_refused_and_not_cut(capacity):
    with pytest.raises(ValueError, match="2\\*\\*62"):
        knapfast.solve([1], [10**18], capacity, counts=10)
    with pytest.raises(ValueError, match="2\\*\\*62"):
        knapfast.profit_curve([1], [10**18], max_capacity=capacity, counts=10)
    assert knapfast.solve([1, 0], [10**18] * 2, capacity, counts=[4, 10]).x.tolist() == [4, 0]


def test_rounding_that_many_copies_multiply_is_undone():
    solution = knapfast.solve([1 / 3, 0.34], [1, 1], 10**18, counts=math.inf)
    assert solution.success and solution.profit >= 0.9999 * 0.34e18 <= solution.upper_bound
    solution = knapfast.solve([1 / 3, 1 / 7], [1, 1], 10**12, counts=math.inf, eps=0)
    assert (solution.status, solution.x.tolist()) == ("optimal", [10**12, 0])
    assert solution.profit == float(Fraction(1 / 3) * 10**12)


def test_two_items_are_solved_though_copies_multiply_their_rounding():
    weights, capacity = [0.3277911129648422, 1.2181222773826197e-11], 0.9961258185177757
    call = Call(1e-9)
    found = call.solve(knapfast.Solution, packing(weights, weights, capacity, [1, math.inf]))
    assert found.gap <= 1e-9 and call.limits.work < 10**7
    assert found.profit >= (1 - 1e-9) * 0.99612581851 and found.upper_bound >= 0.99612581851
    assert sum(Fraction(w) * n for w, n in zip(weights, found.x.tolist(), strict=True)) <= capacity


@pytest.mark.parametrize("limit", [None, 0])
def test_copies_under_the_resolution_are_counted_by_their_true_weight(limit):
    weights = [89515.95918601252, 43958.862841638904, 4.324975870863689e-13]
    costs, demand = [3e4, 4.4e4, 4.9e-13], 272706.9905478545
    found = knapfast.cover(costs, weights, demand, counts=[1, 1, math.inf], time_limit=limit)
    optimum = 7.4e4 + 4.9e-13 * (demand - weights[0] - weights[1]) / weights[2]
    assert found.weight >= demand and found.bound <= optimum * (1 + 1e-15)
    assert limit == 0 or (found.success and found.value <= optimum / (1 - 1e-4))


@pytest.mark.parametrize("side", [1, -1], ids=["solve", "cover"])
@pytest.mark.parametrize(("size", "seed"), [(30, 0), (30, 1), (300, 2), (300, 3), (300, 4)])
def test_a_gap_within_the_noise_of_floats_gets_little_work(size, seed, side):
    """The oracle finds the least noise in the weight for each total of whole units."""
    unit, units = (
        1 / 3 if size == 30 else 1.19 * 0.1,
        np.random.default_rng(seed).integers(1, 99, size),
    )
    weights, call = units * unit, Call(0)
    amount = float(weights.sum() / 2)
    model = (packing if side > 0 else covering)(weights, weights, amount, None)
    found = call.solve(knapfast.Selection, model)
    assert found.success and found.gap < 2**-32 and call.limits.work < 2 * 10**7
    *meant, capacity = readings(weights, [amount])[-1]
    least = np.append(0, np.full(units.sum(), np.inf))
    for k, weight in zip(units.tolist(), meant, strict=True):
        least[k:] = np.minimum(least[k:], least[:-k] + float(side * (weight - k * Fraction(unit))))
    near = range(units.sum() // 2 - 2, units.sum() // 2 + 3)
    fitting = [k for k in near if least[k] <= side * (capacity - k * Fraction(unit))]
    assert units @ found.x == (max if side > 0 else min)(fitting)
    assert side * (capacity - sum(meant[item] for item in found.items)) >= 0
    assert side * (found.bound - found.value) >= 0


@pytest.mark.parametrize("seed", range(40))
def test_the_scheme_runs_alone_on_rounded_floats(seed):
    rng = np.random.default_rng(seed)
    weights = rng.integers(1, 9, 12) * 0.1 if seed % 2 else rng.random(12)
    profits, capacity = np.exp(rng.normal(0, 12, 12)), weights[:6].sum()
    found = knapfast.solve(profits, weights, capacity, method="mao", eps=0.01)
    assert found.success and set(found.stats["steps"]) <= {"greedy", "scheme", "exact"}
    assert knapfast.solve(profits, weights, capacity, eps=0).profit <= found.upper_bound


def test_stats_list_the_exact_stage():
    found = knapfast.solve([60, 1, 50, 50, 50], [0.9, 1e-40, 0.5, 0.25, 0.25], 1.0, eps=0)
    assert found.profit == 150 and found.stats["steps"]["exact"] > 0


@pytest.mark.parametrize("tiny", [Decimal("1e-305"), Decimal("7e-324"), Decimal("1e-400")])
def test_decimals_at_and_under_the_range_of_floats_are_exact(tiny):
    profits, weights = [3 * tiny, 4 * tiny, 2 * tiny], [2 * tiny, 3 * tiny, 2 * tiny]
    found = knapfast.solve(profits, weights, 4 * tiny)
    assert (found.items.tolist(), found.profit) == ([0, 2], float(5 * tiny))
    assert knapfast.cover(profits, weights, 5 * tiny).items.tolist() == [1, 2]


def test_every_failed_allocation_leaves_a_set_that_truly_fits():
    """The relaxed set is overweight, so there are several searches in which memory can run out."""
    model = packing([60, 1, 50, 50, 50], [0.9, 1e-40, 0.5, 0.25, 0.25], 1.0, None)
    statuses = set()
    for serial in itertools.count():
        call = Call(0, memory_limit=2**20)
        call.limits.fail_allocation(serial)
        solution = call.solve(knapfast.Solution, model)
        assert sum(map(Fraction, model.weights[solution.items])) <= 1
        assert solution.profit <= 150 <= solution.upper_bound
        assert solution.status == "memory_limit" or solution.profit == solution.upper_bound
        statuses.add(solution.status)
        if call.limits.allocations <= serial:
            break
    assert statuses == {"optimal", "memory_limit"}
