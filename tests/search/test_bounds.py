"""Each bound against its definition."""

from fractions import Fraction

import numpy as np
import pytest
from instances import shaped, small_instance
from oracles import optimum
from steering import steered


def break_solution(profits, weights, capacity):
    """(profit, room, pivot's profit, pivot's weight), or None if everything fits."""
    items = [(int(p), int(w)) for p, w in zip(profits, weights, strict=True) if w <= capacity]
    total = 0
    for profit, weight in sorted(items, key=lambda item: -Fraction(*item)):
        if weight > capacity:
            return total, capacity, profit, weight
        total, capacity = total + profit, capacity - weight
    return None


@pytest.mark.parametrize("count", [5, 60, 3000])
@pytest.mark.parametrize("shape", ["free", "line", "multiples", "above", "few_profits"])
@pytest.mark.parametrize("presorted", [False, True])
def test_selection_gives_the_lp_bound(count, shape, presorted):
    profits, weights = shaped(shape, count, 10**6, np.random.default_rng(count))
    if presorted:
        order = np.argsort(profits / weights)
        profits, weights = profits[order], weights[order]
    capacity = int(weights.max() + (weights.sum() - weights.max()) // 2)
    total, room, profit, weight = break_solution(profits, weights, capacity)
    bound = steered(profits, weights, capacity, only=()).upper_bound
    assert bound == total + room * profit // weight


@pytest.mark.parametrize("seed", range(60))
def test_the_lattice_bound_is_the_highest_lattice_point_in_the_corner(seed):
    """The items lie on the lattice with basis (period, 0), (shift, pitch), and generate it."""
    rng = np.random.default_rng(seed)
    period, pitch = int(rng.integers(1, 300)), int(rng.integers(1, 4))
    shift = int(rng.integers(0, period))
    rows = rng.integers(1, 2000, 40)
    profits, weights = rows * pitch, rows * shift % period + period * rng.integers(1, 30, 40)
    capacity = int(weights.sum() * rng.uniform(0.3, 0.7))
    total, room, profit, weight = break_solution(profits, weights, capacity)
    highest = max(
        row * pitch
        for row in range(room * profit // weight // pitch + 1)
        if row * pitch * weight <= (room - (room - row * shift) % period) * profit
    )
    assert steered(profits, weights, capacity, only=("lattice",)).upper_bound == total + highest


def test_every_bound_holds_and_greedy_is_worth_half_the_optimum():
    for case in map(small_instance, range(70)):
        best = optimum(*case)
        assert 2 * steered(*case, only=("greedy",)).profit >= best
        for only in (("lattice",), ("counts",), ("greedy", "reduction", "lattice", "counts")):
            assert steered(*case, only=only).upper_bound >= best


@pytest.mark.parametrize("seed", range(5))
def test_the_number_of_items_gives_a_tight_bound_for_profit_equal_to_weight_plus_a_constant(seed):
    profits, weights = shaped("above", 200, 8000, np.random.default_rng(seed))
    capacity = int(weights.sum() // 2)
    most = np.searchsorted(np.sort(weights).cumsum(), capacity, side="right")
    bound = steered(profits, weights, capacity, only=("counts",)).upper_bound
    assert bound == capacity + 1000 * most
