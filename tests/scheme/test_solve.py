import gc

import numpy as np
import pytest
from instances import SHAPES, shaped, small_instance, stubborn_instance
from oracles import assert_valid, optimum
from soaks.tails import exchanging
from structured import table_optimum

import knapfast
from knapfast._runtime.native import Halted, Limits
from knapfast._scheme import solve_scheme


def solved(profits, weights, capacity, eps, best, limits=None):
    profits, weights = (np.array(column, dtype=np.int64) for column in (profits, weights))
    profits.flags.writeable = weights.flags.writeable = False
    answer = solve_scheme(profits, weights, capacity, eps, limits or Limits())
    assert_valid(answer, profits, weights, capacity, best, eps)
    return answer


def test_the_papers_three_items():
    solution = knapfast.solve([100, 75, 70], [60, 50, 50], 100, eps=0.1, method="mao")
    assert (solution.profit, solution.items.tolist()) == (145, [1, 2])


def test_no_items_and_items_that_all_fit():
    assert solved([], [], 5, 0.1, 0).upper_bound == 0
    assert sorted(solved([4, 5], [2, 3], 5, 0.9, 9).items) == [0, 1]


def test_small_instances_are_within_eps_of_the_exact_optimum():
    for seed in range(0, 140, 3):
        profits, weights, capacity = small_instance(seed)
        profits, weights = profits[weights <= capacity], weights[weights <= capacity]
        best = optimum(profits, weights, capacity)
        for eps in (0.9, 0.2, 0.01, 1e-5, 5e-324):
            solved(profits, weights, capacity, eps, best)


@pytest.mark.parametrize("shape", SHAPES[::2])
def test_far_more_items_than_fit(shape, route):
    rng = np.random.default_rng(1)
    for times, eps in ((1.7, 1e-9), (4.4, 0.002), (15.5, 0.01)):
        profits, weights = shaped(shape, 250, 500, rng)
        weights, capacity = weights + 200, int(times * 700) + 100
        solved(profits, weights, capacity, eps, table_optimum(profits, weights, capacity))


def test_bands_of_efficiency_keep_the_optimum():
    for seed in range(25):
        rng = np.random.default_rng(seed)
        units = rng.integers(2, 9, 200)
        profits = units * 100 - rng.integers(0, 3 * units)
        weights, capacity = units * 10 + rng.integers(0, 2, 200) * (seed % 2), 10 * (20 + seed) + 9
        with exchanging(rare_to_tree=False, few_for_bands=8):
            solved(profits, weights, capacity, 1e-9, table_optimum(profits, weights, capacity))


def test_bands_shorten_the_table(crowd):
    profits, weights, capacity, best = crowd(20_000, 300)
    works = []
    for few_for_bands in (10**9, 1000):
        limits = Limits()
        with exchanging(rare_to_tree=False, few_for_bands=few_for_bands):
            solved(profits, weights, capacity, 1e-3, best, limits)
        works.append(limits.work)
    assert works[1] < works[0]


def test_weights_whose_sum_overflows(route):
    rng = np.random.default_rng(2)
    for eps in (0.2, 0.01, 0.001):
        profits, weights = rng.integers(2**55, 2**56, 45), rng.integers(2**60, 2**61, 45)
        solved(profits, weights, 2**62 - 1, eps, optimum(profits, weights, 2**62 - 1))


def test_every_part_works_inside_one_solve(crowd):
    profits, weights, capacity, best = crowd(5000, 60)
    profits, weights = np.append(profits, [9] * 300), np.append(weights, [5000] * 300)
    with exchanging(rare_to_tree=True):
        stats = solved(profits, weights, capacity, 0.01, best + 9 * 300).stats
    assert stats["levels"] >= 2 and stats["parts"] >= 3
    assert stats["table_items"] > stats["tail_items"] > stats["tree_items"] > 0
    assert stats["levels"] < stats["pitches"] < stats["classes"]
    assert stats["greedy_items"] >= 300


def test_work_is_quadratic_in_precision_at_most(crowd):
    works = []
    for scale in (1, 4):
        profits, weights, capacity, best = crowd(3000 * scale, 100 * scale)
        limits = Limits()
        assert solved(profits, weights, capacity, 0.004 / scale, best, limits).stats["passes"] > 1
        works.append(limits.work)
    assert works[1] < 16 * works[0]


def test_work_is_linear_in_the_items(crowd):
    works = []
    for count in (20_000, 200_000):
        profits, weights, capacity, best = crowd(count, 20)
        limits = Limits()
        assert solved(profits, weights, capacity, 0.02, best, limits).stats["passes"] > 1
        works.append(limits.work)
    assert works[1] < 13 * works[0]


def test_a_halted_solve_returns_its_best_set_and_a_valid_bound():
    profits, weights, capacity = stubborn_instance()
    limits = Limits()
    limits.grant_work(3 * 10**6)
    answer = solve_scheme(profits, weights, capacity, 1e-13, limits)
    assert limits.reason == "out_of_work"
    assert_valid(answer, profits, weights, capacity, eps=0.01)
    assert answer.upper_bound == capacity


def test_any_allocation_may_fail(crowd, route):
    profits, weights, capacity, best = crowd(250, 30)
    clean = Limits()
    solved(profits, weights, capacity, 0.02, best, clean)
    count = clean.allocations
    for serial in {*range(0, count, count // 12), *range(count - 45, count, 3), *range(5)}:
        limits = Limits()
        limits.fail_allocation(serial)
        try:
            answer = solve_scheme(profits, weights, capacity, 0.02, limits)
        except Halted:
            answer = None
        assert limits.reason == "memory_limit"
        if answer is not None:
            assert_valid(answer, profits, weights, capacity, best)
        del answer
        if limits.memory:
            gc.collect()
        assert limits.memory == 0
