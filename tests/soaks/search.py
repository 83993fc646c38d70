"""The default solver at sizes where its bounds, fills and searches of copies run."""

import numpy as np
from instances import SHAPES, shaped
from oracles import assert_valid
from steering import steered, steps_of
from structured import assert_valid_copies, near_lattice, stocked, stocked_optimum, table_optimum

CASES = 4000
SKIPS = (
    (), ("depth_first",), ("depth_first", "lattice", "counts", "fold"), ("near", "differencing")
)  # fmt: skip


def run_case(number):
    """Check one instance at some gaps and with some steps left out; the last step that ran."""
    rng, seed = np.random.default_rng(number), number // 4
    options = [(eps, skip) for eps in (0, 10 ** rng.uniform(-5, -2)) for skip in SKIPS]
    if number % 4 == 0:
        profits, weights, copies, capacity = case = stocked(seed)
        best = stocked_optimum(*case)
        offset = (0, -int(profits @ copies), best)[seed % 3]
        for eps, skip in options:
            switches = {"copies": copies, "offset": offset, "skip": skip}
            found = steered(profits, weights, capacity, eps, **switches)
            assert_valid_copies(found, case, best, eps, offset)
        return "copies"
    if number % 4 == 1:
        case = near_lattice(seed, int(rng.choice([40, 150, 500])))
    else:
        count, top = ((40, 3000), (120, 1000), (400, 300))[seed % 3]
        profits, weights = shaped(SHAPES[number // 2 % len(SHAPES)], count, top, rng)
        case = profits, weights, int(weights.sum() * rng.uniform(0.05, 0.6))
    best = table_optimum(*case)
    for eps, skip in reversed(options):
        found = steered(*case, eps, skip=skip)
        assert_valid(found, *case, best, eps)
    return list(steps_of(found) or ["none"])[-1]
