import numpy as np
import pytest
from oracles import optimum

from knapfast._fold.capacity import solve_sorted
from knapfast._runtime.limits import Limits
from knapfast._runtime.sorting import efficiency_order


def by_efficiency(profits, weights):
    order = efficiency_order(profits, weights, Limits())
    return profits[order], weights[order]


def assert_consistent(outcome, profits, weights, capacity, best):
    _, taken, profit, upper_bound = outcome
    assert sum(weights[taken == 1].tolist()) <= capacity
    assert sum(profits[taken == 1].tolist()) == profit <= best <= upper_bound


def clustered(seed, count=150, capacity=60_000):
    """Items near a half, a quarter, ... of the capacity, and tiny ones: bounds prune little."""
    rng = np.random.default_rng(seed)
    groups = rng.integers(1, 4 + seed % 6, count)
    bases = ((capacity >> groups) + rng.choice([0, 7, 300])) * (rng.random(count) < 0.85)
    profits = (bases + rng.integers(1, 30, count)) * rng.choice([1, 10**9])
    return *by_efficiency(profits, bases + rng.integers(1, 30, count)), capacity


def test_the_gap_closes_to_the_slack_around_the_optimum(instances):
    for profits, weights, capacity in instances([0, 1, 2, 3, 5, 8, 9, 10, 12, 13, 14]):
        profits, weights = by_efficiency(profits, weights)
        best = optimum(profits, weights, capacity)
        for slack in (0, 1, 2, 7, best >> 20, best >> 8, best >> 4):
            outcome = finished, _, profit, bound = solve_sorted(
                profits, weights, capacity, slack, Limits()
            )
            assert finished and bound - profit <= slack
            assert_consistent(outcome, profits, weights, capacity, best)


@pytest.mark.parametrize("seed", range(40))
def test_passes_that_prune_each_other_keep_the_optimum(seed, table_front):
    case = clustered(seed)
    best = table_front(*case)[-1][1]
    for slack in (0, 3, best >> 14, best >> 11):
        outcome = finished, _, profit, bound = solve_sorted(*case, slack, Limits())
        assert finished and bound - profit <= slack
        assert_consistent(outcome, *case, best)


def test_only_a_better_set_is_written(table_front):
    case = clustered(3)
    best = table_front(*case)[-1][1]
    finished, taken, profit, bound = solve_sorted(*case, 0, Limits(), profit=best)
    assert (finished, taken.any(), profit, bound) == (True, False, best, best)
    outcome = solve_sorted(*case, 0, Limits(), profit=best - 1, upper_bound=best)
    assert outcome[2] == best
    assert_consistent(outcome, *case, best)


@pytest.mark.parametrize("cause", ["out_of_work", "memory_limit"])
def test_a_halt_anywhere_leaves_a_set_and_a_bound_and_no_memory(cause, table_front):
    case = clustered(5)
    best, whole = table_front(*case)[-1][1], Limits()
    solve_sorted(*case, 0, whole)
    for part in range(60):
        limits = Limits()
        if cause == "out_of_work":
            limits.grant_work(whole.work * part // 61)
        else:
            limits.fail_allocation(whole.allocations * part**2 // 3600)
        outcome = solve_sorted(*case, 0, limits)
        assert (outcome[0], limits.reason, limits.memory) == (False, cause, 0)
        assert_consistent(outcome, *case, best)
