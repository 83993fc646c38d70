import random

import numpy as np
import pytest
from oracles import exact_front

from knapfast._fold.inspection import envelopes
from knapfast.geometry import MonotonePointSet

ROUNDING = 1e-6


def values_and_anchors(rows, capacity):
    """U and its anchor's profit at every weight."""
    weights = np.arange(capacity + 1)
    start, x, y, slope = np.array(rows).T
    piece = np.searchsorted(start, weights, "right") - 1
    return y[piece] + slope[piece] * (weights - x[piece]), y[piece]


def small_items(rng, count):
    return [rng.randint(1, 60) for _ in range(count)], [rng.randint(1, 60) for _ in range(count)]


@pytest.mark.parametrize("seed", range(5))
def test_each_item_keeps_the_invariant_and_reports_where_the_bound_rose(seed):
    rng = random.Random(seed)
    for rise in (0, 1, 4, 15, 70):
        profits, weights = small_items(rng, 24)
        capacity = sum(weights) * 2 // 3
        before = np.zeros(capacity + 1)
        for count, (rows, (begin, end)) in enumerate(envelopes(profits, weights, capacity, rise)):
            bound, anchors = values_and_anchors(rows, capacity)
            exact = exact_front(profits[: count + 1], weights[: count + 1], capacity)
            highest = np.maximum.accumulate(bound)
            assert all(profit <= highest[weight] + ROUNDING for weight, profit in exact)
            assert all(x <= start for start, x, _, _ in rows)
            assert (bound <= anchors + rise + ROUNDING).all()
            assert all(begin <= x < end for x in np.flatnonzero(bound > before + ROUNDING))
            before = bound


@pytest.mark.parametrize("seed", range(5))
def test_an_unlimited_rise_gives_the_hull_as_the_point_sets_operation_3_does(seed):
    profits, weights = small_items(random.Random(seed), 14)
    steps = MonotonePointSet.from_staircase(*zip(*exact_front(profits, weights), strict=True))
    hull, capacity = steps.reduce(sum(profits)), sum(weights)
    rows, _ = envelopes(profits, weights, capacity, sum(profits))[-1]
    expected = [float(hull.value(x)) for x in range(capacity + 1)]
    assert values_and_anchors(rows, capacity)[0] == pytest.approx(expected, abs=ROUNDING)


@pytest.mark.parametrize("rise", [1, 2, 3, 6, 9, 10, 13, 22, 23])
def test_two_items_get_the_chords_of_the_point_sets_operation_3(rise):
    for profits, weights in [([3, 20], [4, 9]), ([10, 13], [3, 8]), ([1, 3], [5, 6])]:
        steps = MonotonePointSet.from_staircase(*zip(*exact_front(profits, weights), strict=True))
        reduced, capacity = steps.reduce(rise), sum(weights)
        rows, _ = envelopes(profits, weights, capacity, rise)[-1]
        expected = [float(reduced.value(x)) for x in range(capacity + 1)]
        assert values_and_anchors(rows, capacity)[0] == pytest.approx(expected, abs=ROUNDING)
