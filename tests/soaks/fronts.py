"""Curves of groups at the sizes where each of the fold's shortcuts runs, against exact lists."""

import numpy as np
from choices import KINDS, draw, staircase_by_count
from fronts import ALL, SENSES, check_folded, rows, some_total, staircase_with_total

CASES = 400
# The most groups, options in a group, top number, and the picks.
SHAPES = (
    (500, 2, 30, (1, 1)),
    (250, 4, 25, (1, 1)),
    (200, 1, 60, (0, 1)),
    (80, 4, 20, (2, 2)),
    (50, 5, 20, (0, 2)),
    (20, 40, 300, (1, 1)),
    (2, 60, 100, (3, 8)),
    (6, 6, 2**34, (1, 1)),
    (1, 700, 200, (5, 5)),
    (4, 30, 3000, (1, 4)),
    (40, 1, 500, (0, 1)),
)


def run_case(number):
    """Check one problem at some gaps and capacities; what it was."""
    rng = np.random.default_rng(number)
    if number % 5 == 0:
        sense, problem = "any", draw(rng, rng.integers(7), 7, 2**52, rng.integers(4))
    else:
        count, size, top, picks = SHAPES[rng.integers(len(SHAPES))]
        sense, kind = str(rng.choice(SENSES)), rng.choice(KINDS)
        problem = rows(rng, kind, rng.integers(-(-count // 2), count + 1), size, top, picks, sense)
        problem.profits[:] *= rng.choice([1, 10**5])
        problem.profits[: size * rng.integers(3)] *= 30
        problem.weights[:] -= rng.choice([0, 0, top // 2])
    total = some_total(rng, problem) if len(problem.groups) <= 50 and rng.random() < 0.5 else None
    exact = staircase_by_count(problem) if total is None else staircase_with_total(problem, total)
    for eps in (0.5, 0.04, 0.015, 0.003, 0):
        for capacity in (ALL, int(rng.choice(exact[0]))):
            check_folded(problem, exact, capacity, eps, total=total)
    check_folded(problem, exact, int(rng.choice(exact[0])), 0.06, 0, total)
    return sense
