"""The search by classes agrees with independent oracles, and spares the fold its slowest input."""

import itertools

import numpy as np
import pytest
from oracles import assert_valid, optimum
from soaks import classes
from steering import steered, steps_of
from structured import in_classes, table_optimum

from knapfast._runtime.native import Limits


def halving(count, capacity, class_count, lift, spread, seed):
    """Classes near a half, a quarter, ... of the capacity plus a lift, and loose items."""
    rng = np.random.default_rng(seed)
    bases = [int(capacity * (0.5**k + lift)) for k in range(1, class_count)]
    bases = np.repeat([*bases, 0], count // class_count)
    return *(bases + rng.integers(1, spread + 1, (2, len(bases)))), capacity


def test_classes_alone_agree_with_the_textbook_table():
    assert [classes.run_case(number) for number in range(300)].count("by classes") > 200


@pytest.mark.parametrize("seed", range(12))
def test_long_lists_and_further_rounds_agree_with_the_fold(seed):
    case = halving(330, 10**9, 11, (1e-3, 1e-4, 1e-2)[seed % 3], (100, 300)[seed % 2], seed)
    best = steered(*case, only=("greedy", "reduction", "fold"))
    assert best.status == "optimal"
    for eps in (0, 1e-8):
        assert_valid(steered(*case, eps, only=("classes",)), *case, best.profit, eps)


@pytest.mark.parametrize("seed", range(20))
def test_numbers_that_doubles_cannot_hold_lose_nothing(seed):
    rng = np.random.default_rng(seed)
    bases = np.repeat(rng.integers(2**51, 2**53, 3) // 2**20 * 2**20, 6)
    profits, weights = bases + rng.integers(0, 9, (2, 18))
    capacity = int(weights[rng.random(18) < 0.5].sum())
    case = profits, weights, capacity
    assert_valid(steered(*case, only=("classes",)), *case, optimum(*case), 0)


def test_items_of_all_weights_are_left_to_the_other_steps():
    weights = np.random.default_rng(0).integers(1, 10**9, 300)
    solution = steered(weights, weights, int(weights.sum() // 2), 1e-4, only=("classes",))
    assert steps_of(solution)["classes"] < 10 * len(weights)


def test_classes_save_the_core_search_and_the_fold_most_of_their_work():
    case = halving(600, 10**10, 10, 1e-4, 100, 0)
    solution, without = (steered(*case, skip=("counts", *more)) for more in ((), ("classes",)))
    assert solution.profit == solution.upper_bound == without.profit
    assert 5 * sum(steps_of(solution).values()) < sum(steps_of(without).values())


@pytest.mark.parametrize("seed", [0, 8, 16])
def test_a_failure_at_each_allocation_leaves_a_valid_answer(seed):
    case = in_classes(seed)
    best = table_optimum(*case)
    for serial in itertools.count():
        limits = Limits()
        limits.fail_allocation(serial)
        solution = steered(*case, only=("classes",), limits=limits)
        assert_valid(solution, *case, best, 0 if solution.success else None)
        assert limits.memory == 0
        if limits.allocations <= serial:
            break
    assert solution.success
    assert serial > 20
