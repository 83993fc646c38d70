"""Items that come in copies, against the exact list on the copies one by one."""

from fractions import Fraction

import numpy as np
import pytest
from instances import SHAPES, shaped
from oracles import optimum
from steering import steered

from knapfast._runtime.limits import Limits


def stocked(seed):
    """(profits, weights, copies, capacity), with the copies that fit by themselves."""
    rng = np.random.default_rng(seed)
    count, top, most = ((4, 10**15, 4), (12, 60, 5), (3, 5, 60), (25, 30, 3))[seed % 4]
    profits, weights = shaped(SHAPES[seed // 4 % len(SHAPES)], count, top, rng)
    weights = weights * (rng.random(count) > 0.05)
    copies = rng.integers(0, most + 1, count)
    capacity = int(int(weights @ copies) * rng.uniform(0.05, 1.05))
    fitting = np.where(weights > 0, capacity // np.maximum(weights, 1), most)
    return profits, weights, np.minimum(copies, fitting), capacity


def assert_feasible(solution, profits, weights, copies, capacity):
    assert ((solution.x >= 0) & (solution.x <= copies)).all()
    assert weights @ solution.x == solution.weight <= capacity
    assert profits @ solution.x == solution.profit <= solution.upper_bound


def break_profit(profits, weights, copies, capacity):
    profit = 0
    for i in sorted(range(len(copies)), key=lambda i: Fraction(int(weights[i]), int(profits[i]))):
        times = min(copies[i], capacity // weights[i]) if weights[i] else copies[i]
        profit, capacity = profit + times * profits[i], capacity - times * weights[i]
        if times < copies[i]:
            break
    return profit


@pytest.mark.parametrize("eps", [0, 0.02])
@pytest.mark.parametrize("skip", [(), ("reduction",)])
def test_the_answer_is_within_eps_of_the_objective_with_its_offset(eps, skip):
    for seed in range(224):
        profits, weights, copies, capacity = stocked(seed)
        best = optimum(profits.repeat(copies), weights.repeat(copies), capacity)
        offset = (0, -int(profits @ copies), 3 * best)[seed % 3]
        found = steered(profits, weights, capacity, eps, copies=copies, offset=offset, skip=skip)
        assert_feasible(found, profits, weights, copies, capacity)
        assert found.profit <= best <= found.upper_bound
        size = max(abs(found.profit + offset), abs(found.upper_bound + offset))
        assert found.upper_bound - found.profit <= Fraction(eps) * size


def test_any_failed_allocation_leaves_the_greedy_set():
    for seed in range(1, 60, 2):
        profits, weights, copies, capacity = case = stocked(seed)
        limits = Limits()
        best = steered(profits, weights, capacity, copies=copies, limits=limits).profit
        for serial in range(limits.allocations):
            failing = Limits()
            failing.fail_allocation(serial)
            found = steered(profits, weights, capacity, copies=copies, limits=failing)
            assert_feasible(found, *case)
            assert break_profit(*case) <= found.profit <= best <= found.upper_bound
            assert failing.memory == 0


@pytest.mark.parametrize("limit", [{"time_limit": 1e-9}, {"memory_limit": 1}])
def test_a_limit_met_at_once_leaves_the_greedy_set(limit):
    profits, weights = shaped("noisy_above", 20_000, 10**9, np.random.default_rng(0))
    copies = np.full(len(profits), 7)
    case = profits, weights, copies, int(weights @ copies) // 2
    found = steered(profits, weights, case[3], copies=copies, limits=Limits(**limit))
    assert found.status in limit
    assert_feasible(found, *case)
    assert found.profit >= break_profit(*case)


def test_the_total_of_all_copies_may_pass_the_limit_but_not_the_linear_bound():
    weights = np.arange(1000, 1040)
    profits, capacity = weights * 2**20 + weights % 7, 2**41
    found = steered(profits, weights, capacity, copies=capacity // weights)
    assert found.status == "optimal"
    assert found.profit > 2**61
    with pytest.raises(ValueError, match=r"2\*\*62"):
        steered(profits, weights, 2 * capacity, copies=2 * capacity // weights)
