"""Enough items to be screened, in any order and with useless ones among them, on every kernel."""

import numpy as np
from instances import SHAPES, shaped
from oracles import assert_valid, linear_bound
from steering import steered
from structured import table_optimum

from knapfast._search.steps import KERNELS

CASES = 5000


def run_case(number):
    """Check one instance, and that all kernels give the same items; its shape."""
    rng, shape = np.random.default_rng(number), SHAPES[number % len(SHAPES)]
    count, top = (
        (int(rng.integers(400, 700)), 60) if number % 7 else (int(rng.integers(5000, 6000)), 9)
    )
    profits, weights = shaped(shape, count, top, rng)
    profits, weights = profits * (1, 1, 2**33 + 1)[rng.integers(3)], weights.copy()
    if rng.random() < 0.3:
        profits[::7], weights[::11], weights[::17] = -rng.integers(2), 0, 10**6
    order = np.argsort((rng.random(count), weights, profits / (weights + 1e-9))[rng.integers(3)])
    capacity = min(int(weights[weights < 10**6].sum() * rng.random() ** 2), 20_000)
    case = profits[order], weights[order], capacity
    best = table_optimum(*case)
    assert steered(*case, only=()).upper_bound == linear_bound(*case)
    for eps in (0, 10 ** rng.uniform(-5, -2)):
        first, *others = (steered(*case, eps, kernel=kernel) for kernel in KERNELS)
        assert_valid(first, *case, best, eps)
        assert first.weight == case[1][first.items].sum()
        assert all(np.array_equal(other.x, first.x) for other in others)
    return shape
