"""With a gap so loose that no search runs, the bound is the LP optimum rounded down."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from choices import equal_groups, solve_checked

from knapfast._search.steps import KERNELS


def lp_optimum(problem, capacity):
    """Wrap each group's subsets in their hull, and take the steepest edges."""
    edges, profit = [], 0
    for begin, end, _, picks in problem.groups.tolist():
        options = np.c_[problem.weights, problem.profits][begin:end]
        points = [sum(subset).tolist() for subset in itertools.combinations(options, picks)]
        x, y = min(points, key=lambda point: (point[0], -point[1]))
        capacity, profit = capacity - x, profit + y
        while ahead := [(Fraction(p - y, w - x), w, p) for w, p in points if p > y]:
            slope, w, y = max(ahead)
            edges, x = [*edges, (slope, w - x)], w
    for slope, width in sorted(edges, reverse=True):
        profit, capacity = profit + slope * min(width, capacity), max(capacity - width, 0)
    return profit


@pytest.mark.parametrize("picks", [1, 2])
@pytest.mark.parametrize("bits", [3, 20, 26, 28, 29, 31, 32, 50])
def test_pricing_finds_the_lp_optimum_with_every_kernel(bits, picks):
    rng = np.random.default_rng(bits)
    for size, noise in itertools.product((3, 7, 16 // picks), (2**bits, 8)):
        weights = rng.integers(-(2**bits), 2**bits, 24 * size)
        profits = (weights // 3 + rng.integers(-noise, noise, len(weights))) * 3 // 4
        problem = equal_groups(profits, weights, size, picks, picks)
        capacity, offset = int(rng.integers(-(2**bits), 2**bits)), 2**60
        found = [solve_checked(problem, capacity, 0.5, None, offset, kernel=k) for k in KERNELS]
        (bound,) = {each.upper_bound for each in found}
        slack = 2**bits >> 32 if picks > 1 else 0  # the simplex method perturbs the profits
        assert 0 <= bound - math.floor(lp_optimum(problem, capacity)) <= slack
        assert len({tuple(each.items) for each in found}) == 1
