"""Each search, alone and with each aid, agrees with an independent oracle."""

import itertools

import numpy as np
import pytest
from instances import SHAPES, shaped, small_instance
from oracles import assert_valid, optimum
from scipy.optimize import Bounds, LinearConstraint, milp
from steering import steered, steps_of
from structured import table_optimum

import knapfast

COMBINATIONS = [
    None,
    ("core",),
    ("depth_first", "core"),
    ("core", "bundling"),
    ("core", "lattice", "reduction"),
    ("greedy", "core", "pairing"),
    ("reduction", "fold"),
    ("counts",),
    ("greedy", "reduction", "lattice", "counts", "pairing"),
]


def test_every_combination_of_steps_proves_its_gap():
    for case in map(small_instance, range(70)):
        best = optimum(*case)
        for only, eps in itertools.product(COMBINATIONS, (0.0, 1e-3, 0.03)):
            solution = steered(*case, eps, only=only)
            assert solution.success
            assert solution.weight == case[1][solution.items].sum()
            assert_valid(solution, *case, best, eps)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("seed", range(2))
def test_long_searches_agree_with_the_textbook_table(shape, seed):
    """Enough items for the search near the break, branching, pairing and a trail of many blocks."""
    rng = np.random.default_rng(seed)
    profits, weights = shaped(shape, (60, 250)[seed % 2], (4000, 600)[seed % 2], rng)
    case = profits, weights, int(weights.sum() * rng.uniform(0.1, 0.7))
    best = table_optimum(*case)
    others = "lattice", "counts", "fold"
    for skip in ((), others, (*others, "pairing", "near")):
        for eps in (0.0, 2e-4):
            assert_valid(steered(*case, eps, skip=skip), *case, best, eps)


@pytest.mark.parametrize(
    ("shape", "seed"), [("two_lines", 22), ("two_lines", 26), ("few_profits", 55)]
)
def test_an_optimum_in_the_half_with_the_lower_bound_is_found(shape, seed):
    rng = np.random.default_rng(seed)
    profits, weights = shaped(shape, 80, 10**4, rng)
    case = profits, weights, int(weights.sum() * rng.uniform(0.1, 0.7))
    assert_valid(steered(*case, only=("counts",)), *case, table_optimum(*case), 0)


def test_items_are_recovered_after_the_trail_is_collected():
    """Only the last item tried, the one of odd weight, lets a set fill the odd capacity."""
    weights = np.append(2 * np.random.default_rng(2).integers(500, 1500, 300), 2001)
    case = 10 * weights - weights % 2, weights, int(weights.sum() // 4 * 2 + 1)
    solution = steered(*case, only=("core",))
    assert steps_of(solution)["core"] > 32 * 4 * 65536
    assert_valid(solution, *case, 10 * case[2] - 1, 0)


def test_meeting_in_the_middle_ends_a_search_that_no_bound_prunes():
    weights = np.random.default_rng(0).integers(2**49, 2**50, 32)
    halves = [np.zeros(1, np.int64), np.zeros(1, np.int64)]
    for index, weight in enumerate(weights):
        halves[index % 2] = np.concatenate([halves[index % 2], halves[index % 2] + weight])
    capacity, ordered = int(weights.sum() // 2), np.sort(halves[1])
    partners = np.searchsorted(ordered, capacity - halves[0], side="right") - 1
    best = int((halves[0] + ordered[partners])[partners >= 0].max())
    solution = steered(weights, weights, capacity, only=("core", "pairing"))
    assert_valid(solution, weights, weights, capacity, best, 0)
    assert steps_of(solution)["core"] < 2**23


def test_bundling_shortens_a_search_over_equal_items():
    weights = np.repeat([700, 1100, 1300], 500)
    case = weights, weights, 700_050
    plain, bundled = (steered(*case, only=("core", *aid)) for aid in ((), ("bundling",)))
    assert plain.profit == bundled.profit == 700_000
    assert steps_of(bundled)["core"] * 10 < steps_of(plain)["core"]


@pytest.mark.parametrize("shape", SHAPES)
def test_exact_answers_agree_with_scipy(shape):
    profits, weights = shaped(shape, 16, 300, np.random.default_rng(3))
    capacity = int(weights.sum() // 2)
    outside = milp(
        -profits,
        integrality=np.ones(len(profits)),
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(weights[None, :], ub=capacity),
        options={"mip_rel_gap": 0},
    )
    solution = knapfast.solve(profits, weights, capacity, eps=0)
    assert solution.status == "optimal"
    assert_valid(solution, profits, weights, capacity, round(-outside.fun), 0)


@pytest.mark.parametrize("seed", range(12))
def test_sums_next_to_the_largest_allowed_do_not_overflow(seed):
    rng = np.random.default_rng(seed)
    capacity = 2**62 - 1 >> seed % 3
    weights = rng.integers(capacity // 9, capacity // (1 + seed % 4), 13)
    profits = weights // 14 + rng.integers(0, 2**52, 13)
    best = optimum(profits, weights, capacity)
    for only in COMBINATIONS:
        solution = steered(profits, weights, capacity, only=only)
        assert_valid(solution, profits, weights, capacity, best, 0)
