"""The cut by a spacing, the search under its tolls, and differencing."""

import numpy as np
import pytest
from oracles import assert_valid
from soaks import strays
from steering import steered, steps_of
from structured import near_lattice, table_optimum


def test_the_cut_and_the_search_under_its_tolls_agree_with_the_table():
    tightened = 0
    for seed in range(18):
        case = near_lattice(seed, 450)
        best, cut = table_optimum(*case), steered(*case, only=("cut",))
        assert cut.upper_bound >= best
        tightened += 2 * (cut.upper_bound - best) < steered(*case, only=()).upper_bound - best
        for eps in (0, 1e-4):
            assert_valid(steered(*case, eps, only=("cut", "core", "bundling")), *case, best, eps)
    assert tightened >= 9


@pytest.mark.parametrize("blur", [0.2, -0.1])
@pytest.mark.parametrize("units", [(4, 16), (100, 111)])
def test_a_capacity_between_two_multiples_of_a_spacing_needs_no_long_search(blur, units):
    rng, spacing = np.random.default_rng(0), 1_234_567_891
    whole = rng.integers(*units, 2000) * spacing
    weights = (whole * (1 + blur * rng.random(2000) / 6000)).astype(np.int64)
    case = weights + rng.integers(0, whole // 10**5), weights, int(6000.85 * spacing)
    solution = steered(*case, 1e-4)
    assert_valid(solution, *case, eps=1e-4)
    assert "fold" not in steps_of(solution)


@pytest.mark.parametrize("bits", [0, 25, 35])
def test_a_half_that_barely_fails_to_fit_is_ruled_out_however_large_the_profits(bits):
    """3,001 units weigh at least 3,001 * 9,999, which is one too much."""
    rng = np.random.default_rng(0)
    units = rng.integers(4, 16, 700)
    weights = units * 10**4 - rng.integers(0, units, endpoint=True).clip(min=units * (units > 9))
    profits = weights << bits
    bound = steered(profits, weights, 3001 * 9999 - 1, only=("cut",)).upper_bound
    assert 3000 * 9999 << bits <= bound <= 3000 * 10**4 << bits


def amounts(kind, rng):
    if kind == "many magnitudes":
        return 10**4 << rng.integers(0, 17, 300) | rng.integers(0, 10**4, 300)
    if kind == "large":
        return rng.integers(2**36, 2**37, 1000)
    return (rng.integers(1, 30, 3000) << 14) + 32 * (rng.random(3000) < 0.4)


@pytest.mark.parametrize("kind", ["many magnitudes", "large", "few sizes"])
@pytest.mark.parametrize("share", [0.2, 0.5, 0.9])
def test_differencing_finds_an_exact_fill(kind, share):
    rng = np.random.default_rng(1)
    weights = amounts(kind, rng)
    capacity = int(weights[rng.random(len(weights)) < share].sum())
    only = ("greedy", "differencing", "core")
    solution = steered(weights, weights, capacity, only=only, budget=3 * 10**6)
    assert_valid(solution, weights, weights, capacity, capacity, 0)
    assert steps_of(solution).get("core", 0) < 10**6


def test_a_capacity_just_over_a_multiple_is_filled_under_a_close_toll():
    rng = np.random.default_rng(0)
    weights = rng.integers(1, 50, 3000) * 10**9 * (1 + 9e-5 * rng.random(3000))
    profits = weights * (1 + 7e-6 * rng.random(3000))
    found = steered(profits.astype(np.int64), weights.astype(np.int64), 5_043_040_000_000, 1e-4)
    assert found.success and sum(steps_of(found).values()) < 10**6


def test_a_sample_of_the_soak_of_strays():
    assert "by cuts" in {strays.run_case(number) for number in range(18)}


def test_one_stray_does_not_undo_the_cut():
    rng = np.random.default_rng(0)
    weights = rng.integers(1, 50, 3000) * 10**9 * (1 + 2e-4 * rng.random(3000))
    weights[0] = 3.6 * 10**9
    profits = weights * (1 + 7e-6 * rng.random(3000))
    found = steered(profits.astype(np.int64), weights.astype(np.int64), 926 * 10**9, 1e-4)
    assert found.success and sum(steps_of(found).values()) < 3 * 10**6
