"""Items in a few classes of nearly one weight, searched by those alone and with other steps."""

import numpy as np
from steering import steered, steps_of
from structured import assert_valid_copies, in_classes, table_optimum

CASES = 20_000


def run_case(number):
    """Check one instance at some gaps and offsets; whether it fell into classes."""
    profits, weights, capacity = in_classes(number, (6, 14, 40)[number % 7 % 3])
    best = table_optimum(profits, weights, capacity)
    rng, searched = np.random.default_rng(number), False
    case = profits, weights, np.ones_like(profits), capacity
    for eps in (0, 10 ** rng.uniform(-6, -2)):
        offset = (0, -int(profits.sum()), best)[rng.integers(3)]
        for only in (["classes"], ["greedy", "reduction", "lattice", "classes"]):
            found = steered(profits, weights, capacity, eps, only=only, offset=offset)
            searched |= found.success and "classes" in steps_of(found) and eps == 0
            assert_valid_copies(found, case, best, eps if found.success else None, offset)
    return "by classes" if searched else "no classes"
