"""Instances near a lattice, in weight classes or with copies, and a table to check them."""

from fractions import Fraction

import numpy as np
from instances import SHAPES, shaped


def table(profits, weights, capacity):
    """The textbook table. It allocates once, since the sanitizer makes that slow."""
    best, shifted = np.zeros((2, capacity + 1), np.int64)
    for profit, weight in zip(profits, weights, strict=True):
        if weight <= capacity:
            np.add(best[: capacity + 1 - weight], profit, out=shifted[weight:])
            np.maximum(best[weight:], shifted[weight:], out=best[weight:])
    return best


def table_optimum(profits, weights, capacity):
    return int(table(profits, weights, capacity)[-1])


def near_lattice(seed, count):
    """Weights a little off the multiples of a spacing, and a capacity between two."""
    rng = np.random.default_rng(seed)
    spacing, (low, high) = int(rng.integers(150, 400)), ((0, 3), (-3, 0), (-1, -1))[seed % 3]
    units = rng.integers(1, 12, count) + seed // 3 % 3 * 4
    weights = units * spacing + rng.integers(low, high + 1, count)
    profits = weights * (1, 2**30)[seed % 2] + rng.integers(0, (3, 2**31)[seed % 2], count)
    return profits, weights, int(rng.uniform(20, 60) * spacing)


def in_classes(seed, most=14):
    """A few classes of nearly one weight, perhaps with loose items, for a capacity under 40,000."""
    rng = np.random.default_rng(seed)
    spread = int(rng.choice([1, 4, 12, 40]))
    bases = 4 * spread * rng.choice(np.arange(seed % 2, 30), rng.integers(2, 8), replace=False)
    bases = np.repeat(bases + rng.integers(0, spread, len(bases)) * (bases > 0), most)
    bases = bases[rng.random(len(bases)) < rng.uniform(0.5, 1)]
    weights = bases + rng.integers(1, spread + 1, len(bases))
    noise = rng.integers(1, spread * int(rng.choice([1, 1, 10])) + 1, len(bases))
    profits = (bases, weights, bases + 5 * spread, bases**2 // 500)[seed // 2 % 4] + noise
    scale = (1, 1, 3, 1000, 2**34)[seed % 5]
    profits = profits * scale + rng.integers(0, scale, len(bases)) * (seed % 3 == 0)
    return profits, weights, min(int(weights.sum() * rng.uniform(0.1, 0.7)), 40_000)


def stocked(seed):
    """(profits, weights, copies, capacity), with the copies that fit by themselves."""
    rng = np.random.default_rng(seed)
    count, top, most = ((4, 900, 9), (12, 60, 5), (3, 5, 60), (25, 30, 3), (10, 200, 40))[seed % 5]
    profits, weights = shaped(SHAPES[seed // 5 % len(SHAPES)], count, top, rng)
    weights = weights * (rng.random(count) > 0.05)
    copies = rng.integers(0, most + 1, count)
    capacity = min(int(int(weights @ copies) * rng.uniform(0.05, 1.05)), 2000)
    fitting = np.where(weights > 0, capacity // np.maximum(weights, 1), most)
    return profits * (1, 2**40 + 1)[seed % 2], weights, np.minimum(copies, fitting), capacity


def stocked_optimum(profits, weights, copies, capacity):
    return table_optimum(profits.repeat(copies), weights.repeat(copies), capacity)


def assert_valid_copies(solution, case, best=None, eps=None, offset=0):
    """As `oracles.assert_valid`, for a case from `stocked` and an objective with an offset."""
    profits, weights, copies, capacity = case
    assert ((solution.x >= 0) & (solution.x <= copies)).all()
    assert weights @ solution.x == solution.weight <= capacity
    assert profits @ solution.x == solution.profit <= solution.upper_bound
    if best is not None:
        assert solution.profit <= best <= solution.least_bound
    if eps is not None:
        size = max(abs(solution.profit + offset), abs(solution.upper_bound + offset))
        assert solution.upper_bound - solution.profit <= Fraction(eps) * size
