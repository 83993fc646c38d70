"""Groups and covers of the sizes at which each step runs, against exact lists."""

import numpy as np
from choices import draw, solve_checked, some_capacity, staircase_by_count
from covers import check_cover, draw_cover
from steering import steps_of

from knapfast._runtime.native import Limits
from knapfast._search.steps import KERNELS

CASES = 800
# The most groups, options in a group, top number and picks (0: exactly one).
SHAPES = (
    (6, 6, 2**54, 0),
    (60, 10, 300, 0),
    (12, 150, 1000, 0),
    (7, 9, 10**7, 0),
    (40, 5, 1000, 1),
    (2, 9, 2**52, 9),
    (10, 12, 200, 4),
    (2, 70, 150, 15),
)
STEERINGS = (
    {},
    {},
    {"skip": ["near"]},
    {"only": ["core", "counts", "pairing"]},
    {"only": ["counts", "fold", "reduction", "lattice"]},
    {"only": ["fold"]},
    {"only": ["fold"], "budget": 0},
)


def run_case(number):
    """Check one problem at some capacities, or one cover; the last step that ran."""
    rng = np.random.default_rng(number)
    if number % 8 == 7:
        steering = ({}, {"only": ["fold"]}, {"only": [], "budget": 0})[number % 3]
        check_cover(*draw_cover(rng, 16), **steering)
        return "cover"
    groups, widest, top, picks = SHAPES[rng.integers(len(SHAPES))]
    problem = draw(rng, rng.integers(groups // 2, groups + 1), widest, top, picks)
    staircase = staircase_by_count(problem)
    for _ in range(6):
        capacity, optimum = some_capacity(rng, staircase)
        steering, limits = STEERINGS[rng.integers(len(STEERINGS))], Limits()
        eps = rng.choice([0.3, 0.02] if "budget" in steering else [0, 0, 1e-6, 1e-3, 0.02])
        offset = int(rng.choice([0, 0, -optimum, -staircase[1][-1]]))
        failing = rng.random() < 0.2
        if failing:
            limits.fail_allocation(int(rng.integers(60)))
        found = solve_checked(
            problem, capacity, float(eps), optimum, offset,
            limits=limits, kernel=str(rng.choice(list(KERNELS))), **steering,
        )  # fmt: skip
        assert (found.success or failing) and limits.memory == 0, number
    return "several" if picks > 1 else "one", [None, *steps_of(found)][-1]
