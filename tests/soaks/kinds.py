"""Items in a few kinds of nearly one weight, searched by kinds alone and with the other steps."""

import numpy as np
from steering import steered, steps_of
from structured import assert_valid_copies, in_kinds, table_optimum

CASES = 20_000


def run_case(number):
    """Check one instance at some gaps and offsets; whether it fell into kinds."""
    profits, weights, capacity = in_kinds(number, (6, 14, 40)[number % 7 % 3])
    best = table_optimum(profits, weights, capacity)
    rng, searched = np.random.default_rng(number), False
    case = profits, weights, np.ones_like(profits), capacity
    for eps in (0, 10 ** rng.uniform(-6, -2)):
        offset = (0, -int(profits.sum()), best)[rng.integers(3)]
        for only in (["kinds"], ["greedy", "reduction", "lattice", "kinds"]):
            found = steered(profits, weights, capacity, eps, only=only, offset=offset)
            searched |= found.success and "kinds" in steps_of(found) and eps == 0
            assert_valid_copies(found, case, best, eps if found.success else None, offset)
    return "by kinds" if searched else "no kinds"
