"""The passes for one capacity, as the only search of the default solver."""

import numpy as np
import pytest
from oracles import optimum
from steering import steered, steps_of

from knapfast._runtime.native import Limits


def folded(profits, weights, capacity, eps, best, **switches):
    solution = steered(profits, weights, capacity, eps, only=["fold"], **switches)
    assert sum(weights[solution.items].tolist()) <= capacity
    assert sum(profits[solution.items].tolist()) == solution.profit <= best <= solution.upper_bound
    return solution


def clustered(seed, count=150, capacity=60_000):
    """Items near a half, a quarter, ... of the capacity, and tiny ones: bounds prune little."""
    rng = np.random.default_rng(seed)
    groups = rng.integers(1, 4 + seed % 6, count)
    bases = ((capacity >> groups) + rng.choice([0, 7, 300])) * (rng.random(count) < 0.85)
    profits = (bases + rng.integers(1, 30, count)) * rng.choice([1, 10**9])
    return profits, bases + rng.integers(1, 30, count), capacity


def test_the_gap_closes_around_the_optimum(instances):
    for case in instances([0, 1, 2, 3, 5, 8, 9, 10, 12, 13, 14]):
        best = optimum(*case)
        for eps in (0, 2**-58, 2**-20, 2**-8, 2**-4):
            assert folded(*case, eps, best).success


@pytest.mark.parametrize("seed", range(24))
def test_passes_that_prune_each_other_keep_the_optimum(seed, table_front):
    case = clustered(seed)
    best = table_front(*case)[-1][1]
    for eps in (0, 3 / best, 2**-14, 2**-11):
        solution = folded(*case, eps, best)
        assert solution.success and "scheme" not in steps_of(solution)


def test_a_paused_fold_goes_on_or_is_freed(table_front):
    case = clustered(10, count=400, capacity=250_000)
    best, limits = table_front(*case)[-1][1], Limits()
    whole = folded(*case, 0, best, limits=limits)
    assert whole.success and steps_of(whole)["fold"] > 250_000  # more than its first turn
    cut_short = folded(*case, 1e-3, best, limits=limits, budget=2000)
    assert cut_short.success and {"fold", "scheme"} <= set(steps_of(cut_short))
    assert limits.memory == 0


def test_a_failed_allocation_leaves_a_set_and_a_bound_and_no_memory(table_front):
    case = clustered(5)
    best, whole = table_front(*case)[-1][1], Limits()
    assert "fold" in steps_of(folded(*case, 0, best, limits=whole))
    for part in range(60):
        limits = Limits()
        limits.fail_allocation(whole.allocations * part**2 // 3600)
        folded(*case, 0, best, limits=limits)
        assert limits.memory == 0
