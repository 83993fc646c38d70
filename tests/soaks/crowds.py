"""Many more items than fit, in a few sizes and with ties, so that most are culled."""

import numpy as np
from oracles import assert_valid
from steering import steered, steps_of
from structured import table_optimum

CASES = 3000
STEPS = (None, ("culling", "fold"), ("cut", "polishing", "sampling", "dense"))
FOR_CROWDS = {"culling", "polishing", "sampling"}


def run_case(number):
    """Check one instance with some steps; which of those for crowds ran."""
    rng = np.random.default_rng(number)
    count, blur = int(rng.integers(450, 4000)), int(rng.choice([2, 8, 60]))
    weights = rng.choice(rng.integers(200, 900, rng.integers(2, 7)), count)
    weights += rng.integers(0, blur, count)
    bend = 1 + rng.uniform(-0.01, 0.01) * np.log(weights)
    noise = rng.integers(0, rng.choice([1, 5, 80]), count)
    profits = (10 * weights * bend).astype(np.int64) + noise
    case = profits, weights, int(rng.integers(1000, 12_000))
    best = table_optimum(*case)
    ran = set()
    for only in STEPS:
        for eps in (10 ** rng.uniform(-4, -2), 0):
            found = steered(*case, eps, only=only)
            assert found.success
            assert found.weight == weights[found.items].sum()
            assert_valid(found, *case, best, eps)
            ran.update(steps_of(found))
    return " ".join(sorted(ran & FOR_CROWDS)) or "none"
