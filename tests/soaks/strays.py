"""Weights near a lattice but for a few strays, at the size where the cut branches on those."""

import numpy as np
from oracles import assert_valid
from steering import steered, steps_of
from structured import table_optimum

CASES = 2000


def run_case(number):
    """Check the bounds of one instance, at once and with all steps; whether cuts proved it."""
    rng = np.random.default_rng(number)
    count, spacing, strays = int(rng.integers(2200, 3000)), 1000, int(rng.integers(1, 7))
    weights = spacing * rng.integers(1, rng.integers(3, 9), count)
    weights += rng.choice([-1, 1]) * rng.integers(0, rng.integers(2, 12), count)
    weights[:strays] += rng.integers(50, 950, strays)
    profits = 1000 * weights + rng.integers(0, rng.choice([2, 50, 1000]), count)
    profits[:strays] += rng.integers(-3000, 3000, strays)
    case = profits, weights, int(rng.integers(2000, 14_000))
    best = table_optimum(*case)
    offset = (0, -int(profits.sum()) // 100, best)[number % 3]
    for eps in (0, 10 ** rng.uniform(-3, -2)):
        assert_valid(steered(*case, eps, skip=("culling", "kinds")), *case, best, eps)
        found = steered(*case, eps, only=("cut", "dense"), offset=offset)
        assert found.weight == weights[found.items].sum() <= case[2]
        assert found.profit == profits[found.items].sum() <= best <= found.upper_bound
    return "by a table" if "dense" in steps_of(found) else "by cuts"
