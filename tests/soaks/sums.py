"""Sums of many staircases, against their exact convolution in a table by weight."""

from fractions import Fraction
from itertools import accumulate
from types import SimpleNamespace

import numpy as np

from knapfast._runtime.limits import Limits
from knapfast._scheme.summation import sum_fronts

CASES = 600
SHAPES = ("noise", "line", "near line", "concave", "convex", "lattice", "like weights")


def staircase(shape, count, rng):
    """Weights and profits that rise strictly from (0, 0)."""
    runs, ramp = rng.integers(1, 12, count), np.arange(count)
    if shape in ("lattice", "like weights"):
        runs = np.where(ramp % 6, 1, 30)
    rises = {
        "noise": rng.integers(1, 10**6, count),
        "line": runs * 1000,
        "near line": runs * 1000 + rng.integers(0, 30, count),
        "concave": runs * 10**6 // (ramp + 1),
        "convex": runs * (ramp + 5),
        "lattice": runs * 1000 + rng.integers(0, 1000, count),
        "like weights": rng.integers(1, 1000, count),
    }[shape]
    return np.append(0, runs.cumsum()), np.append(0, rises.cumsum())


def exact_sum(staircases, capacity):
    """The greatest profit at each weight up to the capacity."""
    best = np.zeros(capacity + 1, dtype=np.int64)
    for weights, profits in staircases:
        before = best.copy()
        for weight, profit in zip(weights[weights <= capacity].tolist(), profits, strict=False):
            np.maximum(best[weight:], before[: capacity + 1 - weight] + profit, out=best[weight:])
    return best


def run_case(number):
    rng = np.random.default_rng(number)
    shapes = SHAPES if number % 8 == 7 else [SHAPES[number % 8]]
    parts = [
        staircase(rng.choice(shapes), rng.integers(1, 70), rng) for _ in range(rng.integers(2, 20))
    ]
    capacity = int(sum(weights[-1] for weights, _ in parts) * rng.uniform(0.05, 1.3))
    eps, best = 10 ** rng.uniform(-3.5, -0.1), exact_sum(parts, capacity)
    unit = int(rng.choice([1, (2**62 - 1) // max(capacity, 2100)]))
    fronts = [SimpleNamespace(weights=w * unit, profits=p) for w, p in parts]
    firsts = list(accumulate((len(weights) for weights, _ in parts), initial=0))
    sums = sum_fronts(fronts, firsts, capacity * unit, eps, Limits())
    assert (np.diff(sums.weights) > 0).all() and (np.diff(sums.profits) > 0).all()
    assert sums.weights[0] == 0 and sums.weights[-1] <= capacity * unit
    steps = np.searchsorted(sums.weights, np.arange(capacity + 1) * unit, "right") - 1
    assert (sums.bounds[steps] >= best).all()
    above, below = (1 - Fraction(eps)).as_integer_ratio()
    assert (sums.profits.astype(object) * below >= sums.bounds.astype(object) * above).all()
    for column in ("weights", "profits"):
        values = np.concatenate([getattr(front, column) for front in fronts])
        assert (sums.totals(values) == getattr(sums, column)).all()
    chosen = sums.items(int(rng.integers(len(sums.weights))))
    assert len(set(np.searchsorted(firsts, chosen, "right"))) == len(chosen)
    return shapes[0] if len(shapes) == 1 else "mixed"
