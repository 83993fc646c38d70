import pickle

import numpy as np
import pytest
from oracles import exact_front
from soaks import curves

from knapfast._fold import fold_front
from knapfast._runtime.native import Halted, Limits


def random_items(count, top, noise, seed=0):
    rng = np.random.default_rng(seed)
    weights = rng.integers(1, top, count)
    return weights * 1000 + rng.integers(0, noise, count), weights


def test_every_capacity_is_within_eps_of_the_exact_front(instances, assert_front):
    for profits, weights, capacity in instances([0, 1, 2, 3, 5, 8, 10, 12, 13]):
        exact = exact_front(profits, weights, capacity)
        for eps in (0.999, 0.3, 0.05, 0.004, 1e-9, 1e-17, 5e-324):
            front = fold_front(profits, weights, capacity, eps, Limits())
            assert_front(front, profits, weights, capacity, eps, exact)


def test_eps_zero_gives_the_pareto_front(instances, assert_front):
    for profits, weights, capacity in instances([0, 1, 4, 9, 13]):
        exact = exact_front(profits, weights, capacity)
        front = fold_front(profits, weights, capacity, 0, Limits())
        assert list(zip(front.weights.tolist(), front.profits.tolist(), strict=True)) == exact
        assert_front(front, profits, weights, capacity, 0, exact)


@pytest.mark.parametrize("noise", [1, 300, 30_000, 10**9])
@pytest.mark.parametrize(("count", "top", "capacity"), [(200, 200, 20_000), (2500, 900, 5000)])
def test_long_runs_keep_the_guarantee(count, top, capacity, noise, assert_front, table_front):
    """Enough items for bands, thinning, rounding, greedy prefixes and many pages of moves."""
    profits, weights = random_items(count, top, noise)
    exact = table_front(profits, weights, capacity)
    for eps in (0.2, 0.03, 0.004, 0.0005, 0):
        front = fold_front(profits, weights, capacity, eps, Limits())
        assert_front(front, profits, weights, capacity, eps, exact)


@pytest.mark.parametrize("noise", [1, 3000, 10**9])
def test_a_crowd_keeps_the_guarantee_across_batches(noise, assert_front, table_front):
    profits, weights = random_items(35_000, 300, noise)
    exact = table_front(profits, weights, 700)
    for eps in (0.1, 0.002):
        front = fold_front(profits, weights, 700, eps, Limits())
        assert_front(front, profits, weights, 700, eps, exact)


@pytest.mark.parametrize("count", [0, 1, 40, 3000])
def test_totals_are_the_sums_over_the_items_of_each_step(count):
    profits, weights = random_items(count, 1000, 10**6)
    values = np.random.default_rng(1).integers(-(10**12), 10**12, count)
    front = fold_front(profits, weights, 10**7, 0.02, Limits())
    expected = [values[front.items(step)].sum() for step in range(len(front.weights))]
    assert front.totals(values).tolist() == expected


@pytest.mark.parametrize("intercept", [40, -40])
def test_items_on_a_line_that_misses_the_origin(intercept, assert_front, table_front):
    rng = np.random.default_rng(0)
    weights = rng.integers(41, 700, 300)
    for noise in (1, 300):
        profits = (weights + intercept) * 1000 + rng.integers(0, noise, 300)
        exact = table_front(profits, weights, 30_000)
        for eps in (0.02, 0.002):
            front = fold_front(profits, weights, 30_000, eps, Limits())
            assert_front(front, profits, weights, 30_000, eps, exact)


@pytest.mark.parametrize("number", range(14))
def test_a_sample_of_the_soak(number):
    assert curves.run_case(number) in curves.SHAPES


def test_multiples_of_a_negligible_item_still_count():
    powers = 2 ** np.arange(48)
    profits, weights = np.concatenate([2 * powers, powers]), np.concatenate([powers, powers])
    front = fold_front(profits, weights, int(weights.sum()), 0.01, Limits())
    step = np.searchsorted(front.weights, powers.sum() + 2**47, "right") - 1
    assert front.bounds[step] >= 2 * powers.sum() + 2**47


def wide_weights(count):
    return (2 ** np.random.default_rng(1).uniform(1, 40, count)).astype(np.int64)


def test_a_coarser_curve_of_a_crowd_costs_no_more_than_a_finer():
    weights, work = wide_weights(30_000), []
    for eps in (0.1, 0.01, 0.001):
        limits = Limits()
        fold_front(weights + 10**5, weights, int(weights.sum()), eps, limits)
        work.append(limits.work)
    assert work == sorted(work)


def test_a_front_survives_pickling(assert_front):
    profits, weights = random_items(12, 10**6, 10**6)
    front = pickle.loads(pickle.dumps(fold_front(profits, weights, 10**7, 0.01, Limits())))
    assert_front(front, profits, weights, 10**7, 0.01, exact_front(profits, weights))


def test_an_exact_front_too_large_meets_the_memory_limit():
    profits, weights = random_items(60, 10**12, 1)
    limits = Limits(memory_limit=2**22)
    with pytest.raises(Halted):
        fold_front(profits, weights, 10**15, 0, limits)
    assert (limits.reason, limits.memory) == ("memory_limit", 0)


def test_any_failed_allocation_halts_and_leaks_nothing():
    profits, weights = random_items(400, 1000, 1000)
    whole = Limits()
    fold_front(profits, weights, 10**5, 0.2, whole)
    assert whole.memory == 0
    for serial in range(whole.allocations):
        limits = Limits()
        limits.fail_allocation(serial)
        with pytest.raises(Halted):
            fold_front(profits, weights, 10**5, 0.2, limits)
        assert (limits.reason, limits.memory) == ("memory_limit", 0)


def test_progress_gets_a_fraction_and_can_stop_the_run():
    profits, weights = random_items(20_000, 10**9, 10**9)
    fractions = []
    limits = Limits(progress=lambda _, fraction, *rest: fractions.append(fraction) or True)
    with pytest.raises(Halted):
        fold_front(profits, weights, 10**14, 1e-6, limits)
    assert limits.reason == "stopped"
    assert 0 <= fractions[0] < 1


@pytest.mark.parametrize("eps", [0.2, 0.03])
def test_detours_bridge_large_items_within_the_guarantee(eps):
    """With the greater eps, the items are sorted only roughly."""
    rng, detours = np.random.default_rng(0), 0
    for share in (1, 0.6) * 5:
        weights = 1 + rng.lognormal(1.5, 1.6, 500).astype(np.int64)
        weights[:6] = rng.integers(300, 1500, 6)
        profits = (weights * 1000 * rng.uniform(1, 1 + eps, 500)).astype(np.int64)
        capacity = int(weights.sum() * share)
        front = fold_front(profits, weights, capacity, eps, Limits())
        assert (front.totals(weights) == front.weights).all()
        exact = curves.steps_by_table(profits, weights, capacity)
        curves.check_front(front, profits, weights, capacity, eps, exact)
        detours += len(front.detours) - 1
    assert detours >= 5
