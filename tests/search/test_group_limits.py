"""Whatever stops a solve with groups, its choice is feasible, its bound valid, its memory freed."""

import numpy as np
import pytest
from choices import draw, equal_groups, exact_staircase, numbers, solve_checked, some_capacity

from knapfast._runtime.native import Limits

PICKS = [(1, 1), (0, 1), (2, 3)]


def stubborn(least, most):
    """Minimising, with no exact fill that a search would find soon: (problem, capacity)."""
    weights = np.random.default_rng(0).integers(2**49, 2**50, 180)
    profits = weights - 2**51 if least else weights
    return equal_groups(profits, weights, 6, least, most), 90 * 2**48 * max(least, 1) - 2**51


@pytest.mark.parametrize("only", [None, ["counts"], ["fold"]])
@pytest.mark.parametrize(("least", "most"), PICKS)
def test_any_allocation_may_fail(least, most, only):
    rng = np.random.default_rng(most)
    profits, weights = numbers(rng, "weak", 48, 2000)
    weights[3] = 10**6
    problem = equal_groups(profits - 1500, weights - 100, 8, least, most)
    capacity, optimum = some_capacity(rng, exact_staircase(problem))
    counter = Limits()
    solve_checked(problem, capacity, 0.0, optimum, limits=counter, only=only)
    assert counter.allocations > 5
    for serial in range(counter.allocations):
        limits = Limits()
        limits.fail_allocation(serial)
        found = solve_checked(problem, capacity, 0.0, optimum, limits=limits, only=only)
        assert found.status in ("optimal", "memory_limit")
        assert limits.memory == 0


def test_with_no_memory_the_choice_is_the_lightest_and_the_bound_the_greatest_profit():
    rng = np.random.default_rng(0)
    for _ in range(100):
        problem = draw(rng, 2, 7, rng.choice([3, 10**15]), rng.integers(0, 7))
        weights, profits = exact_staircase(problem)
        found = solve_checked(problem, 2**60, 0.0, limits=Limits(memory_limit=1))
        assert (found.weight, found.upper_bound) == (weights[0], profits[-1])


@pytest.mark.parametrize(("least", "most"), PICKS)
def test_progress_reports_valid_figures_and_can_stop_the_run(least, most):
    reports = []
    limits = Limits(progress=lambda *report: reports.append(report) or True)
    found = solve_checked(*stubborn(least, most), 0.0, offset=12345, limits=limits)
    (_, _, profit, upper_bound), close = reports[0], abs(found.profit) // 1000
    assert found.status == "stopped"
    assert found.profit - close <= profit <= found.profit
    assert found.upper_bound <= upper_bound <= found.upper_bound + close
    assert limits.memory == 0


@pytest.mark.parametrize(("least", "most"), PICKS)
def test_a_time_limit_and_a_memory_limit_hold(least, most):
    late = solve_checked(*stubborn(least, most), 0.0, limits=Limits(time_limit=0.01))
    limits = Limits(memory_limit=2**19)
    cramped = solve_checked(*stubborn(least, most), 0.0, limits=limits)
    assert (late.status, cramped.status) == ("time_limit", "memory_limit")
    assert max(late.profit, cramped.profit) <= min(late.upper_bound, cramped.upper_bound)
    assert limits.peak_memory <= 2**19


@pytest.mark.parametrize(("least", "most"), PICKS)
def test_many_groups_take_linear_work_and_memory_and_stop_on_time(least, most):
    profits, weights = numbers(np.random.default_rng(0), "weak", 200_000, 10**6)
    problem, limits = equal_groups(profits, weights, 5, least, most), Limits()
    found = solve_checked(problem, 16 * 10**9 * most, 1e-4, limits=limits)
    assert found.success
    assert max(limits.work, limits.peak_memory) < 200 * len(profits)
    hurried = solve_checked(problem, 16 * 10**9 * most, 1e-4, limits=Limits(time_limit=1e-9))
    assert hurried.status == "time_limit"
    assert hurried.upper_bound >= found.profit
