"""Equal numbers mean the same, and no rounding shows in a bound, in a fit or in "optimal"."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from meanings import readings
from oracles import exact_front
from soaks import floats

from knapfast import choose, cover, merge_curves, profit_curve, solve, solve_many
from knapfast._model.certify.shortening import shorten


class Tensor:
    """A 0-d tensor as PyTorch has it: with a length that raises, and no index."""

    ndim = 0

    def __init__(self, number):
        self.number = number

    def __len__(self):
        raise TypeError

    def item(self):
        return self.number.item()


SCALARS = [lambda n: n, float, np.array, np.float64, np.longdouble, Tensor]
COLUMNS = [lambda c: c, list, np.ndarray.tolist, lambda c: c.astype(float), pd.Series]


@pytest.mark.parametrize("kind", [np.float16, np.float32, np.float64])
@pytest.mark.parametrize("numbers", [[0.1, 1 / 3], [0.7, 1e-4, 1 / 3], [0.7, 0.2], [0.1, 0.2]])
def test_an_item_exactly_fills_a_capacity_of_its_own_weight(kind, numbers):
    weights, profits = np.array(numbers, kind), [5] + [1] * (len(numbers) - 1)
    for column, scalar in itertools.product(COLUMNS, SCALARS):
        given, capacity = column(weights), scalar(weights[0])
        curve = profit_curve(profits, given, eps=0)
        assert curve(capacity) == curve.upper_bound(capacity) == curve(weights)[0] == 5
        for found in solve(profits, given, capacity, eps=0), curve.solution(capacity):
            assert (found.items.tolist(), found.status) == ([0], "optimal")
        assert cover([1, 9, 9][: len(numbers)], given, capacity).items.tolist() == [0]


def test_typed_short_floats_in_a_mixed_list_are_decimals():
    assert solve([1, 1], [np.float32(0.1), 0.2], 0.3).profit == 2


def test_a_curve_of_computed_floats_holds_at_each_weight():
    weights = [math.pi / 1000, 1000 * math.pi]
    curve = profit_curve([5, 1], weights, eps=0)
    assert curve.upper_bound(weights[0]) == curve.solution(weights[0]).profit == 5
    assert curve.weight_for(5) == weights[0]
    assert curve.upper_bound(math.nextafter(weights[0], 0)) == 0


@pytest.mark.parametrize("counts", [None, 2])
@pytest.mark.parametrize("order", list(itertools.permutations([1e-40, 2e-40, 3e-40])))
def test_optimal_is_true_below_the_resolution(order, counts):
    found = solve([math.pi, *order], [1, 3, 3, 3], 5, eps=0, counts=counts)
    assert (found.status, found.items.tolist()) == ("optimal", [0, 1 + order.index(3e-40)])


@pytest.mark.parametrize("typed", [[], [0.1]])
def test_equal_computed_profits_are_proven_optimal_at_any_size(typed):
    rng = np.random.default_rng(0)
    profits = rng.choice([*typed, math.pi / 1e4, math.e / 1e3, 1 / 3], 3000)
    found = solve(profits, rng.integers(1, 1000, 3000), 10**6, eps=0)
    assert found.status == "optimal" and "profit_resolution" in found.stats


@pytest.mark.parametrize("seed", range(3))
def test_computed_tenths_are_solved_as_the_floats_that_they_are(seed):
    rng = np.random.default_rng(seed)
    tenths = np.append(rng.integers(1, 9000, 10), 3)
    weights, profits = tenths * 0.1, tenths + rng.integers(1, 5, 11)
    meant = readings(weights)[-1]
    front = exact_front(profits, [weight * 5 * 2**60 for weight in meant])
    for weight, _ in front[:: len(front) // 25]:
        capacity = Fraction(round(Fraction(weight * 2, 2**60)), 10)
        limit = int(capacity * 5 * 2**60)
        best = max(profit for units, profit in front if units <= limit)
        found = solve(profits, weights, capacity, eps=0)
        assert (found.profit, found.upper_bound) == (best, best)


def test_weights_that_differ_below_the_resolution_take_linear_work():
    count, tiny = 10_000, Fraction(1, 3**50)
    weights = [1 + k * tiny for k in range(count)] + [2 * count * tiny]
    found = solve([1] * len(weights), weights, 1 + count * tiny)
    assert (found.status, found.profit) == ("optimal", 1)
    found = solve([1] * len(weights), weights, 1 + count * tiny, time_limit=0)
    assert found.status == "time_limit" and found.profit <= 1 <= found.upper_bound


@pytest.mark.parametrize("enormous", [1e6, 1e30, 1e300])
def test_a_small_loss_is_found_among_enormous_ones(enormous):
    rng = np.random.default_rng(1)
    losses = rng.random((40, 4)) / 1000
    sizes = rng.integers(1, 1000, (40, 4))
    best = choose(losses, sizes, 12_000, minimize=True, eps=0)
    losses, sizes = np.column_stack([losses, [enormous] * 40]), np.column_stack([sizes, [0] * 40])
    found = choose(losses, sizes, 12_000, minimize=True)
    assert found.success and found.bound <= best.value <= found.value <= best.value / (1 - 1e-4)


@given(
    st.lists(st.tuples(st.integers(-9, 9), st.integers(-9, 9)), min_size=1, max_size=6),
    st.sampled_from([1, 30, 2**70, 3**80]),
    st.data(),
)
def test_shortened_weights_fit_in_the_same_subsets(terms, step, data):
    weights = [multiple * step + rest for multiple, rest in terms]
    capacity = data.draw(st.integers(-20, 20)) * step + data.draw(st.integers(-60, 60))
    shorter, room = shorten(weights, capacity)
    assert max(map(abs, shorter)) < 2**20 or not any(multiple for multiple, _ in terms)
    for x in itertools.product((0, 1), repeat=len(weights)):
        assert (floats.dot(weights, x) <= capacity) == (floats.dot(shorter, x) <= room)


def test_every_model_agrees_with_brute_force_in_fractions():
    assert set(map(floats.run_case, range(1000, 1200))) == set(floats.MODELS)


def test_series_are_paired_by_position_with_a_warning_if_their_indexes_differ():
    profits, weights = pd.Series([5, 1], ["a", "b"]), pd.Series([2, 9], ["b", "a"])
    for call in (
        lambda: solve(profits, weights, 2),
        lambda: solve([5, 1], weights, 2, counts=profits.clip(upper=1)),
        lambda: solve_many([(profits, weights, 2)])[0],
        lambda: profit_curve(profits, weights).solution(2),
        lambda: choose(profits, weights, 2),
        lambda: choose(profits.to_frame().T, weights.to_frame().T, 2),
    ):
        with pytest.warns(UserWarning, match="paired by position") as caught:
            assert call().items.tolist() == [0]
        assert caught[0].filename == __file__


def test_large_curves_of_computed_floats_merge():
    profits, weights = np.random.default_rng(2).random((2, 3, 400)) * [[1], [7], [1e-3]]
    parts = [profit_curve(p, w, eps=0.2) for p, w in zip(profits, weights, strict=True)]
    merged = merge_curves(parts, eps=0.1)
    for capacity in [*merged.weights[::4], *weights[2, :5]]:
        found, best = merged.solution(capacity), solve(profits.ravel(), weights.ravel(), capacity)
        assert sum(map(Fraction, weights.ravel()[found.items])) <= capacity
        assert found.profit == math.fsum(profits.ravel()[found.items]) == merged(capacity)
        assert best.profit <= merged.upper_bound(capacity) <= found.profit / (1 - merged.eps)


def test_a_typed_capacity_means_itself_beside_short_floats():
    assert solve([1] * 101, np.float32([700] * 100 + [0.19]), 70000.1875, eps=0).profit == 100
    assert solve([1], np.float16([0.125]), 64.125, counts=math.inf, eps=0).profit == 513
    for capacity in np.float32(0.7), float(np.float32(0.7)):
        assert solve([1, 1], np.float32([0.3, 0.4]), capacity).profit == 2


def test_a_profit_is_read_like_the_curves_own():
    assert profit_curve(np.float32([0.1, 0.7]), [1, 5]).weight_for(np.float32(0.1)) == 1


@pytest.mark.parametrize("weights", [np.float32([0.1, 1 / 3]), np.float16([0.1, 2])])
def test_merged_short_floats_hold_at_each_weight(weights):
    other = np.float32([0.7])
    merged = merge_curves([profit_curve([5, 1], weights), profit_curve([9], other)])
    assert (merged(weights[0]), merged.upper_bound(weights[0]), merged(other[0])) == (5, 5, 9)


@pytest.mark.parametrize("large", [Fraction(10**40, 7), 1e40 / 3])
def test_totals_survive_cancellation(large):
    column = [[large], [large / 10**20], [8 / 7], [-large], [-large / 10**20]]
    found = choose(column, column, 2)
    assert found.value == found.bound == found.weight == 8 / 7


def test_limits_hold_where_only_all_the_items_meet_the_demand():
    bottoms = np.random.default_rng(0).integers(1, 10**9, 1500).tolist()
    demand = Fraction(sum(2**200 // bottom for bottom in bottoms), 2**200)
    found = cover([1] * 1500, [Fraction(1, k) for k in bottoms], demand, eps=0, memory_limit=10**6)
    assert found.bound <= found.value == 1500


def test_arrays_of_capacities_get_the_answers_of_single_ones():
    rng = np.random.default_rng(4)
    curve = profit_curve(rng.random(30) / 9, rng.random(30) * 1e3, eps=0.01)
    for capacities in np.arange(0, 9000, 97), curve.weights, np.nextafter(curve.weights, 0):
        assert curve(capacities).tolist() == [curve(each) for each in capacities]
