"""Items that come in copies, against the table on the copies one by one."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
from instances import shaped
from steering import steered
from structured import assert_valid_copies, stocked, stocked_optimum

from knapfast._runtime.native import Limits


def break_profit(profits, weights, copies, capacity):
    profit = 0
    for i in sorted(range(len(copies)), key=lambda i: Fraction(int(weights[i]), int(profits[i]))):
        times = min(copies[i], capacity // weights[i]) if weights[i] else copies[i]
        profit, capacity = profit + times * profits[i], capacity - times * weights[i]
        if times < copies[i]:
            break
    return profit


SKIPS = [(), ("depth_first",), ("reduction",), ("reduction", "depth_first")]


def test_the_answer_is_within_eps_of_the_objective_with_its_offset():
    for seed in range(210):
        profits, weights, copies, capacity = case = stocked(seed)
        best = stocked_optimum(*case)
        offset = (0, -int(profits @ copies), 3 * best)[seed % 3]
        for eps, skip in itertools.product((0, 0.02), SKIPS):
            options = {"copies": copies, "offset": offset, "skip": skip}
            found = steered(profits, weights, capacity, eps, **options)
            assert_valid_copies(found, case, best, eps, offset)


@pytest.mark.parametrize("skip", SKIPS[:2])
def test_any_failed_allocation_leaves_the_greedy_set(skip):
    for seed in range(30):
        profits, weights, copies, capacity = case = stocked(seed)
        limits = Limits()
        best = steered(profits, weights, capacity, copies=copies, limits=limits, skip=skip).profit
        for serial in range(limits.allocations):
            failing = Limits()
            failing.fail_allocation(serial)
            found = steered(profits, weights, capacity, copies=copies, limits=failing, skip=skip)
            assert_valid_copies(found, case, best)
            assert found.profit >= break_profit(*case)
            assert failing.memory == 0


@pytest.mark.parametrize("limit", [{"time_limit": 1e-9}, {"memory_limit": 1}])
def test_a_limit_met_at_once_leaves_the_greedy_set(limit):
    profits, weights = shaped("noisy_above", 5000, 10**9, np.random.default_rng(0))
    copies = np.full(len(profits), 7)
    case = profits, weights, copies, int(weights @ copies) // 2
    found = steered(profits, weights, case[3], copies=copies, limits=Limits(**limit))
    assert found.status in limit
    assert_valid_copies(found, case)
    assert found.profit >= break_profit(*case)


def test_the_total_of_all_copies_may_pass_the_limit_but_not_the_linear_bound():
    weights = np.arange(1000, 1040)
    profits, capacity = weights * 2**20 + weights % 7, 2**41
    found = steered(profits, weights, capacity, copies=capacity // weights)
    assert found.status == "optimal"
    assert found.profit > 2**61
    with pytest.raises(ValueError, match=r"2\*\*62"):
        steered(profits, weights, 2 * capacity, copies=2 * capacity // weights)
