"""Curves of items at the sizes where each of the fold's shortcuts runs, against a table."""

from bisect import bisect_right
from fractions import Fraction

import numpy as np
from structured import table

from knapfast._fold import fold_front
from knapfast._runtime.native import Limits

CASES = 1000
SHAPES = ("line", "convex", "concave", "band", "similar", "multiples", "scales")


def check_front(front, profits, weights, capacity, eps, exact):
    """Every promise of the Front protocol, given the exact (weight, profit) steps."""
    steps, values, bounds = (a.tolist() for a in (front.weights, front.profits, front.bounds))
    assert (steps[0], values[0]) == (0, 0)
    assert steps[-1] <= capacity
    assert (np.diff(front.weights) > 0).all() and (np.diff(front.profits) > 0).all()
    keep, whole = (1 - Fraction(eps)).as_integer_ratio()
    assert all(v <= b and v * whole >= b * keep for v, b in zip(values, bounds, strict=True))
    lowest = np.minimum.accumulate(front.bounds[::-1])[::-1].tolist()
    assert all(profit <= lowest[bisect_right(steps, weight) - 1] for weight, profit in exact)
    for step in {*range(0, len(steps), 1 + len(steps) // 12), len(steps) - 1}:
        items = front.items(step).tolist()
        assert len(set(items)) == len(items)
        assert sum(weights[items].tolist()) == steps[step]
        assert sum(profits[items].tolist()) == values[step]


def steps_by_table(profits, weights, capacity):
    """The exact steps by the textbook table."""
    best = table(profits, weights, capacity)
    rises = np.flatnonzero(np.diff(best, prepend=-1))
    return list(zip(rises.tolist(), best[rises].tolist(), strict=True))


def draw(rng, shape, count, top):
    """Profits and weights. Only the profits are large, so that a table is exact."""
    weights = rng.integers(1, top, count)
    if shape == "similar":
        weights = top + weights // 30
        return rng.integers(1, 10**6, count), weights
    if shape == "multiples":
        kinds, times = rng.integers(rng.integers(1, 9), size=count), rng.integers(1, 11, count)
        return times * rng.integers(1, 10**6, 8)[kinds], times * rng.integers(1, top // 8, 8)[kinds]
    if shape == "scales":
        weights = (top ** rng.random(count)).astype(np.int64)
    elif shape == "band":
        weights = top // 2 + weights // 2
    values = weights / top
    if shape == "line":
        values = np.abs(values + rng.choice([0, 0.1, -0.1]))
    elif shape in ("convex", "concave"):
        values = values ** (rng.uniform(1.1, 2.5) if shape == "convex" else 0.6)
    values *= 1 + rng.choice([0, 1e-4, 1e-2, 0.2]) * rng.random(count)
    return 1 + (values * top * 1000).astype(np.int64), weights


def run_case(number):
    """Check the curves of one problem at some gaps; what it was."""
    rng, shape = np.random.default_rng(number), SHAPES[number % len(SHAPES)]
    count, top = ((60, 8000), (200, 3000), (700, 2000), (2000, 1000))[rng.integers(4)]
    profits, weights = draw(rng, shape, count, top)
    capacity = max(2 * top, int(min(weights.sum(), 6e7 / count) * rng.uniform(0.3, 1.1)))
    exact = steps_by_table(profits, weights, capacity)
    for eps in 10 ** -rng.uniform([1.5, 2.5, 3], [2.5, 3, 4]):
        front = fold_front(profits, weights, capacity, eps, Limits())
        check_front(front, profits, weights, capacity, eps, exact)
    return shape
