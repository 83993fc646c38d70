"""Many items, of which only a window is copied."""

import numpy as np
import pytest
from instances import shaped
from oracles import assert_valid, linear_bound
from soaks import screening
from steering import steered, steps_of

import knapfast
from knapfast._runtime.native import Limits
from knapfast._search.steps import KERNELS

COUNT = 60_000


def check(profits, weights, capacity, eps):
    """The solution and its bound against the unscreened LP bound; the peak memory."""
    limits = Limits()
    solution = steered(profits, weights, capacity, eps, limits=limits)
    assert solution.success
    assert solution.weight == weights[solution.items].sum() <= capacity
    assert solution.profit == profits[solution.items].sum() >= (1 - eps) * solution.upper_bound
    if list(solution.stats["steps"]) == ["greedy"]:
        assert solution.upper_bound == linear_bound(profits, weights, capacity)
    return limits.peak_memory


@pytest.mark.parametrize("share", [0.01, 0.5, 0.999])
@pytest.mark.parametrize("shape", ["free", "line", "multiples", "above", "halves"])
def test_a_window_gives_the_same_bound_in_a_fraction_of_the_memory(shape, share):
    profits, weights = shaped(shape, COUNT, 10**6, np.random.default_rng(0))
    profits[::7], weights[::11], weights[::17] = -5, 0, 2**61
    capacity = int(weights[(weights < 2**61) & (profits > 0)].sum() * share)
    assert check(profits, weights, capacity, 0.01) < 16 * COUNT


def test_an_exact_solve_copies_only_the_items_in_doubt():
    profits, weights = shaped("free", COUNT, 10**6, np.random.default_rng(0))
    assert check(profits, weights, int(weights.sum() // 2), 0) < 16 * COUNT


def test_screened_solves_agree_with_the_textbook_table():
    for number in range(45):
        screening.run_case(number)


@pytest.mark.parametrize("largest", [2**31 - 1, 2**31, 2**31 + 1, 2**32])
@pytest.mark.parametrize("position", [0, 300, -2, -1])
def test_every_kernel_gives_the_same_items_around_the_largest_small_number(largest, position):
    profits, weights = np.random.default_rng(0).integers(2**31 - 2**20, 2**31, (2, 707))
    profits[position] = weights[position - 1] = largest
    case = profits, weights, int(weights.sum() // 3)
    first, *others = (steered(*case, 1e-6, kernel=kernel) for kernel in KERNELS)
    assert_valid(first, *case, eps=1e-6)
    assert linear_bound(*case) == steered(*case, only=()).upper_bound
    assert all(other.items.tolist() == first.items.tolist() for other in others)


@pytest.mark.parametrize("position", [5, 499])
def test_bad_input_is_refused_at_its_index(position):
    profits, weights = np.ones((2, 500), np.int64)
    weights[position] = -1
    with pytest.raises(ValueError, match=rf"\b{position}\b"):
        knapfast.solve(profits, weights, 100)
    profits[position], weights[position] = 2**62 - 3, 1
    with pytest.raises((ValueError, OverflowError), match="profits"):
        knapfast.solve(profits, weights, 100)


@pytest.mark.parametrize("seed", range(1, 12))
def test_the_search_for_a_spacing_is_the_same_on_every_kernel(seed):
    rng = np.random.default_rng(seed)
    multiples = 900 * rng.integers(1, 600 + 450 * seed, 700)
    profits, weights = multiples + rng.integers(0, 3, 700), multiples + rng.integers(0, 45, 700)
    case = profits, weights, int(weights.sum() // 3), 1e-6
    first, *others = (steered(*case, kernel=kernel) for kernel in KERNELS)
    assert first.success
    assert all(steps_of(other) == steps_of(first) for other in others)
    assert all(np.array_equal(other.x, first.x) for other in others)
