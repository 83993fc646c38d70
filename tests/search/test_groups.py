"""Choices from groups against enumeration and SciPy, with each step alone and with all together."""

import functools

import numpy as np
import pytest
from choices import (
    Choices,
    draw,
    equal_groups,
    exact_staircase,
    numbers,
    solve_checked,
    some_capacity,
    staircase_by_count,
)
from steering import steps_of

from knapfast._search.steps import KERNELS

STEERINGS = {
    "all": {},
    "core": {"only": ["core", "counts"]},
    "paired core": {"only": ["core", "counts", "pairing", "lattice", "reduction"]},
    "counts": {"only": ["counts"]},
    "fold": {"only": ["fold"]},
}
ANY_SIZE = (9, 300, 10**8, 10**15)


@functools.cache
def cases(count, groups, widest, tops, most_picks, oracle=exact_staircase):
    """Arguments of `solve_checked`."""
    rng, found = np.random.default_rng(1), []
    for _ in range(count):
        problem = draw(rng, rng.integers(1, groups + 1), widest, rng.choice(tops), most_picks)
        staircase = oracle(problem)
        for eps in (0.0, 0.0, 1e-3, 0.1):
            capacity, optimum = some_capacity(rng, staircase)
            offset = int(rng.choice([0, 0, -optimum, -2 * optimum]))
            found.append((problem, capacity, eps, optimum, offset))
    return found


def assert_all_solved(arguments, steering):
    for case in arguments:
        assert solve_checked(*case, **STEERINGS[steering]).success


@pytest.mark.parametrize("steering", STEERINGS)
@pytest.mark.parametrize("most_picks", [0, 1])
def test_one_pick_agrees_with_enumeration(steering, most_picks):
    assert_all_solved(cases(50, 5, 8, ANY_SIZE, most_picks), steering)


@pytest.mark.parametrize("steering", STEERINGS)
def test_many_groups_agree_with_enumeration(steering):
    assert_all_solved(cases(12, 40, 20, (30, 300), 0), steering)


@pytest.mark.parametrize("steering", ["all", "counts", "fold"])
def test_several_picks_agree_with_enumeration(steering):
    assert_all_solved(cases(60, 3, 7, ANY_SIZE, 6), steering)


@pytest.mark.parametrize("steering", ["all", "counts"])
def test_several_picks_from_large_groups_agree_with_a_list_for_each_count(steering):
    assert_all_solved(cases(10, 2, 60, (30, 300), 12, staircase_by_count), steering)


def milp_optimum(problem, capacity):
    optimize = pytest.importorskip("scipy.optimize")
    begin, end, least, most = problem.groups.T
    columns = np.arange(len(problem.profits))
    members = (begin[:, None] <= columns) & (columns < end[:, None])
    constraints = [
        optimize.LinearConstraint(members, least, most),
        optimize.LinearConstraint(problem.weights, ub=capacity),
    ]
    result = optimize.milp(
        -problem.profits,
        constraints=constraints,
        integrality=1,
        bounds=(0, 1),
        options={"mip_rel_gap": 0},
    )
    return int(problem.profits @ result.x.round().astype(np.int64))


@pytest.mark.parametrize(
    ("size", "least", "most"), [(8, 1, 1), (8, 0, 1), (40, 2, 6), (240, 0, 70)]
)
def test_larger_problems_agree_with_milp(size, least, most):
    profits, weights = numbers(np.random.default_rng(size), "uncorrelated", 240, 1000)
    problem = equal_groups(profits - 300, weights - 100, size, least, most)
    capacity = 150 * most * len(problem.groups)
    assert solve_checked(problem, capacity, 0.0, milp_optimum(problem, capacity)).success


def test_a_group_with_too_many_subsets_to_list_is_counted_in_the_states():
    rng = np.random.default_rng(0)
    weights = rng.integers(0, 10**6, 18)
    problem = equal_groups(weights + rng.integers(0, 100, 18), weights, 18, 9, 9)
    staircase = staircase_by_count(problem)
    for _ in range(12):
        capacity, optimum = some_capacity(rng, staircase)
        assert_all_solved([(problem, capacity, 0.0, optimum)], "counts")


@pytest.mark.parametrize("kernel", KERNELS)
def test_every_kernel_lists_all_that_matters(kernel):
    for case in cases(12, 40, 20, (30, 300), 0):
        assert solve_checked(*case, kernel=kernel, skip=["near"]).success


@pytest.mark.parametrize("most", [1, 3])
def test_the_largest_numbers_do_not_overflow(most):
    rng, top = np.random.default_rng(most), 2**60 // (3 * most) - 1
    for _ in range(15):
        columns = rng.choice([-1, 1], (2, 15)) * (top - rng.integers(0, top // 8, (2, 15)))
        problem = equal_groups(*columns, 5, int(rng.integers(most + 1)), most)
        capacity, optimum = some_capacity(rng, exact_staircase(problem))
        for steering in ("all", "fold"):
            assert_all_solved([(problem, capacity, 0.0, optimum)], steering)


def test_a_capacity_under_the_lightest_choice_is_refused():
    for most_picks in (0, 6):
        for problem, *_ in cases(10, 3, 7, ANY_SIZE, most_picks)[::4]:
            with pytest.raises(ValueError, match="fit"):
                solve_checked(problem, int(exact_staircase(problem)[0][0]) - 1, 0.0)


def test_no_groups_at_all_are_worth_nothing():
    nothing = np.zeros(0, np.int64)
    assert solve_checked(Choices(nothing, nothing, nothing.reshape(0, 4)), 0, 0.0, 0).success


def test_an_option_that_never_fits_does_not_spoil_the_bound():
    profits, weights = numbers(np.random.default_rng(0), "uncorrelated", 50_000, 1000)
    profits[7], weights[7] = 10**15, 10**7
    found = solve_checked(equal_groups(profits, weights, 5), 3 * 10**6, 1e-3)
    assert found.success
    assert not steps_of(found)


@pytest.mark.parametrize(("least", "most"), [(100, 100), (0, 100), (0, 2900)])
def test_the_subsets_of_a_large_group_are_not_enumerated(least, most):
    profits, weights = numbers(np.random.default_rng(0), "uncorrelated", 3000, 10**6)
    found = solve_checked(equal_groups(profits, weights, 3000, least, most), 10**7, 0.0)
    assert found.status == "optimal"
    assert sum(steps_of(found).values()) < 10**6
