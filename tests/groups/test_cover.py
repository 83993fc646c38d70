"""A cover is the 0-1 problem on what is left out, with minus the total cost as the offset."""

from fractions import Fraction

import numpy as np
import pytest
from choices import KINDS, numbers, undominated
from steering import steered

STEERINGS = {
    "all": {},
    "fold": {"only": ["fold", "reduction", "culling"]},
    "scheme": {"only": ["reduction"], "budget": 0},
    "scheme alone": {"scheme_only": True},
}


def least_cost(costs, weights, demand):
    lacks = gains = np.zeros(1, np.int64)
    for cost, weight in zip(costs, weights):
        lacks, gains = undominated(np.r_[lacks, lacks - weight], np.r_[gains, gains - cost])
    return -int(gains[lacks <= -demand].max())


def covers(seed, count):
    """Some items cost far more than the optimum, and are efficient or not."""
    rng = np.random.default_rng(seed)
    for _ in range(count):
        costs, weights = numbers(rng, rng.choice(KINDS), rng.integers(2, 13), rng.choice([20, 10**6]))
        factors = rng.choice([1, 1, 1, 1000, 10**9], len(costs))
        costs, weights = (costs + 1) * factors, (weights + 1) * factors ** rng.integers(0, 2)
        demand = 1 + int((weights.sum() - 1) * rng.choice([1e-9, 1e-4, 0.1, 0.9]))
        yield costs, weights, demand, float(rng.choice([0.5, 0.1, 0.01]))


@pytest.mark.parametrize("steering", STEERINGS)
def test_the_gap_is_relative_to_the_cost(steering):
    for costs, weights, demand, eps in covers(1, 100):
        total, spare = int(costs.sum()), int(weights.sum()) - demand
        found = steered(costs, weights, spare, eps, offset=-total, **STEERINGS[steering])
        cost, bound = total - found.profit, total - found.upper_bound
        assert costs[found.items].sum() == found.profit and weights[found.items].sum() <= spare
        assert found.success and bound <= least_cost(costs, weights, demand) <= cost
        assert cost - bound <= Fraction(eps) * cost
