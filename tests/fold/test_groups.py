import pickle

import numpy as np
import pytest
from choices import KINDS, Choices, draw, exact_staircase, staircase_by_count
from fronts import (
    ALL,
    SENSES,
    check_folded,
    check_group_front,
    rows,
    some_total,
    staircase_with_total,
)

from knapfast._fold import fold_group_front
from knapfast._runtime.native import Halted, Limits


@pytest.mark.parametrize("budget", [-1, 0])
@pytest.mark.parametrize("most_picks", [0, 1, 3])
def test_small_problems_agree_with_enumeration(most_picks, budget):
    rng = np.random.default_rng(most_picks)
    for _ in range(30):
        problem = draw(rng, rng.integers(0, 5), 6, int(rng.choice([5, 1000, 2**53])), most_picks)
        exact = exact_staircase(problem)
        for eps in (0.9, 0.02, 5e-324, 0):
            capacity = int(rng.choice([ALL, rng.choice(exact[0])]))
            check_folded(problem, exact, capacity, eps, budget)


@pytest.mark.parametrize("sense", SENSES)
@pytest.mark.parametrize(
    ("count", "size", "picks"), [(150, 3, (1, 1)), (40, 4, (1, 2)), (2, 40, (4, 4))]
)
def test_long_runs_keep_the_guarantee(count, size, picks, sense):
    """Enough options for windows, samples, fixed options and relaxed groups."""
    rng = np.random.default_rng(count)
    for kind in ("uncorrelated", "strong"):
        problem = rows(rng, kind, count, size, 20, picks, sense)
        problem.profits[:] *= 10**6
        problem.profits[: size * (kind == "strong")] *= 40
        exact = staircase_by_count(problem)
        for eps in (0.06, 0.01, 0.001):
            check_folded(problem, exact, ALL, eps)
        check_folded(problem, exact, int(exact[0][len(exact[0]) * 9 // 10]), 0.05)


@pytest.mark.parametrize("budget", [-1, 0])
@pytest.mark.parametrize(("groups", "widest", "top"), [(3, 5, 2**52), (4, 4, 6), (9, 14, 300)])
def test_a_total_of_picks_agrees_with_a_list_for_each_number(groups, widest, top, budget):
    rng = np.random.default_rng(groups)
    for _ in range(15 if widest < 9 else 6):
        problem = draw(rng, groups, widest, top, 3)
        total = some_total(rng, problem)
        exact = staircase_with_total(problem, total)
        for eps in (0.05, 0.002, 0):
            capacity = int(rng.choice([ALL, rng.choice(exact[0])]))
            check_folded(problem, exact, capacity, eps, budget, total)


@pytest.mark.parametrize("kind", ["uncorrelated", "weak", "sums"])
def test_many_picks_cost_far_less_than_an_envelope_for_each(kind):
    problem = rows(np.random.default_rng(0), kind, 1, 1500, 10**6, (200, 200), "positive")
    limits = Limits()
    check_group_front(fold_group_front(*problem, ALL, 1e-3, limits), problem, ALL, 1e-3)
    assert limits.work < 100 * 1500 * 200


@pytest.mark.parametrize("sense", ["gains", "losses"])
@pytest.mark.parametrize("kind", KINDS)
def test_a_crowd_of_groups_costs_little_for_each(kind, sense):
    problem, limits = rows(np.random.default_rng(0), kind, 8000, 3, 10**6, sense=sense), Limits()
    check_group_front(fold_group_front(*problem, ALL, 0.05, limits), problem, ALL, 0.05)
    assert limits.work < 300 * len(problem.profits)


@pytest.mark.parametrize("sense", ["gains", "losses"])
def test_the_grid_keeps_few_of_exponentially_many_steps(sense):
    """All 2**40 choices are undominated, and the grid has no chords to join them."""
    sizes = np.column_stack([np.zeros(40, np.int64), 2 ** np.arange(40)]).ravel()
    sizes = sizes if sense == "gains" else -sizes
    problem = Choices(sizes, sizes, np.array([[k, k + 2, 1, 1] for k in range(0, 80, 2)]))
    front = fold_group_front(*problem, ALL, 0.05, Limits(), budget=0)
    check_group_front(front, problem, ALL, 0.05, (front.weights, front.weights))
    assert (front.bounds[:-1] >= front.weights[1:] - 1).all()
    chords = fold_group_front(*problem, ALL, 0.05, Limits())
    assert len(chords.weights) < len(front.weights) < 80 * 40 / 0.05


def test_a_front_survives_pickling():
    problem = rows(np.random.default_rng(0), "weak", 9, 4, 10**6, (1, 2), "mixed")
    front = pickle.loads(pickle.dumps(fold_group_front(*problem, ALL, 0.01, Limits())))
    check_group_front(front, problem, ALL, 0.01, staircase_by_count(problem))


def test_a_capacity_under_the_lightest_choice_is_refused():
    problem = rows(np.random.default_rng(0), "weak", 3, 4, 10**6)
    with pytest.raises(ValueError, match="lightest"):
        fold_group_front(*problem, -1, 0.01, Limits())


@pytest.mark.parametrize("budget", [-1, 500])
@pytest.mark.parametrize(("picks", "sense"), [((1, 1), "mixed"), ((2, 2), "losses")])
def test_any_failed_allocation_halts_and_leaks_nothing(picks, sense, budget):
    problem, whole = rows(np.random.default_rng(1), "weak", 12, 4, 1000, picks, sense), Limits()
    problem.profits[:4] *= 30
    fold_group_front(*problem, ALL, 0.05, whole, budget)
    assert whole.memory == 0
    for serial in range(whole.allocations):
        limits = Limits()
        limits.fail_allocation(serial)
        with pytest.raises(Halted):
            fold_group_front(*problem, ALL, 0.05, limits, budget)
        assert (limits.reason, limits.memory) == ("memory_limit", 0)


def test_the_callers_work_limit_outlasts_the_budget():
    problem, limits = rows(np.random.default_rng(1), "sums", 40, 4, 10**9), Limits()
    limits.grant_work(50_000)
    with pytest.raises(Halted):
        fold_group_front(*problem, ALL, 0.001, limits, budget=10_000)
    assert limits.reason == "out_of_work"
    assert 50_000 <= limits.work < 100_000


@pytest.mark.parametrize("seed", [0, 1, 3])
def test_negative_weights_among_several_picks_keep_the_bounds(seed):
    numbers = np.random.default_rng(seed).integers(1, 300, 180) - 120
    problem = Choices(numbers, numbers, np.array([[k, k + 6, 1, 3] for k in range(0, 180, 6)]))
    check_folded(problem, staircase_by_count(problem), ALL, 1e-3)
