"""Branching on counts, the core search under its multipliers, and exact fills."""

import itertools
import math

import numpy as np
import pytest
from oracles import assert_valid
from soaks import counts
from steering import steered, steps_of
from structured import near_lattice, table_optimum

import knapfast
from knapfast._runtime.native import Limits


def work_of(result):
    return sum(steps_of(result).values())


def test_a_sample_of_the_soak():
    assert [counts.run_case(number) for number in range(60)].count("a large tree") >= 5


def test_counts_alone_agree_with_the_table_near_a_lattice():
    for seed in range(18):
        case = near_lattice(seed, 450)
        best = table_optimum(*case)
        for eps in (0, 1e-4):
            assert_valid(steered(*case, eps, only=("counts", "pairing")), *case, best, eps)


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
def test_a_count_that_barely_fails_to_fit_is_ruled_out_however_large_the_profits(bits):
    """3,001 units weigh at least 3,001 * 9,999, which is one too much."""
    rng = np.random.default_rng(0)
    units = rng.integers(4, 16, 700)
    weights = units * 10**4 - rng.integers(0, units, endpoint=True).clip(min=units * (units > 9))
    profits = weights << bits
    bound = steered(profits, weights, 3001 * 9999 - 1, 1e-5, only=("counts",)).upper_bound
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


def test_a_capacity_just_over_a_multiple_is_filled():
    rng = np.random.default_rng(0)
    weights = rng.integers(1, 50, 3000) * 10**9 * (1 + 9e-5 * rng.random(3000))
    profits = weights * (1 + 7e-6 * rng.random(3000))
    found = steered(profits.astype(np.int64), weights.astype(np.int64), 5_043_040_000_000, 1e-4)
    assert found.success and sum(steps_of(found).values()) < 10**6


@pytest.mark.parametrize("strays", [1, 8, 50])
def test_items_off_the_lattice_do_not_undo_its_bound(strays):
    rng = np.random.default_rng(0)
    weights = rng.integers(1, 50, 3000) * 10**9 * (1 + 2e-4 * rng.random(3000))
    weights[:strays] = 3.6 * 10**9 * rng.integers(1, 9, strays)
    profits = weights * (1 + 7e-6 * rng.random(3000))
    found = steered(profits.astype(np.int64), weights.astype(np.int64), 926 * 10**9, 1e-4)
    assert found.success and work_of(found) < 10**7


def test_a_fill_with_few_picks_meets_in_the_middle():
    weights = np.random.default_rng(0).integers(2**44, 2**45, 60)
    capacity = int(weights[:4].sum())
    found = knapfast.choose(weights, weights, capacity, picks=(0, 4), eps=0)
    assert (found.items.tolist(), found.status) == ([0, 1, 2, 3], "optimal")
    assert work_of(found) < 3 * 10**7


def test_increasing_returns_with_many_picks_need_few_nodes():
    weights = np.random.default_rng(0).integers(1, 10**4, 200)
    found = knapfast.choose(weights**2, weights, int(weights.sum()) // 5, picks=(0, 50))
    assert found.success and work_of(found) < 10**6


def test_an_unbounded_cover_in_a_few_pack_sizes_needs_few_nodes():
    rng = np.random.default_rng(0)
    weights = 125 * 2.0 ** rng.integers(0, 4, 5000) * rng.normal(1, 0.003, 5000)
    found = knapfast.cover(weights**0.9, weights, 20_300, counts=math.inf)
    assert found.success and work_of(found) < 10**7


@pytest.mark.parametrize(
    ("values", "weights", "capacity", "picks", "best"),
    [([16, 2, 20, 9, 4, 12], [24, 3, 29, 14, 6, 18], 19, (0, 5), 12),
     ([11, 8, 8, 4, 6, 6, 8], [19, 16, 25, 13, 9, 20, 18], 98, (3, 7), 43)],
)  # fmt: skip
def test_unused_capacity_is_not_taken_from_a_rounded_bound(values, weights, capacity, picks, best):
    assert knapfast.choose(values, weights, capacity, picks=picks).value == best


@pytest.mark.parametrize("seed", range(4))
def test_many_negative_weights_near_the_limit_do_not_overflow(seed):
    rng = np.random.default_rng(seed)
    weights = -rng.integers(50_000, 100_000, 60)
    values, scale = 1000 * weights + rng.integers(0, 1000, 60), 2**60 // 400_000
    sets = np.array(list(itertools.combinations(range(60), 3)))
    best = values[sets].sum(1)[weights[sets].sum(1) <= -230_000].max()
    found = knapfast.choose(values, weights * scale, -230_000 * scale, picks=3, eps=0)
    assert (found.value, found.status) == (best, "optimal")


def test_a_sub_problem_does_not_report_its_bound():
    """The groups near the break gain only multiples of 1,000."""
    rng = np.random.default_rng(0)
    for raised in range(0, 120, 17):
        weights = np.c_[np.zeros(120, np.int64), 1000 * rng.integers(2**41, 2**42, 120)]
        weights[raised, 1] += 999
        taken = (rng.random(120) < 0.5) | (np.arange(120) == raised)
        capacity, limits = int(weights[taken, 1].sum()), Limits()
        groups = np.c_[2 * np.arange(120)[:, None] + [0, 2], np.ones((120, 2), np.int64)]
        column = weights.ravel()
        steered(column, column, capacity, groups=groups, limits=limits, budget=10**5)
        assert limits.reported[1] == capacity


def test_a_line_up_near_a_lattice_with_a_total_needs_few_nodes():
    """Its rows are nearly parallel, which is hard on the simplex method."""
    for seed in range(40):
        rng = np.random.default_rng(seed)
        weights = (10_000 * rng.integers(1, 20, 66) * rng.normal(1, 2e-4, 66)).astype(np.int64)
        model = {"groups": np.arange(66) % 4, "picks": (4, 6), "total_picks": 20}
        found = knapfast.choose(weights + 9000, weights, 1_907_000, **model)
        assert found.success and work_of(found) < 10**7
