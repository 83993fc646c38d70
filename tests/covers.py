"""A cover is the 0-1 problem on what is left out, with minus the total cost as the offset."""

from fractions import Fraction

import numpy as np
from choices import KINDS, numbers, undominated
from steering import steered


def draw_cover(rng, most):
    """(costs, weights, demand, eps). Some items, efficient or not, cost far too much."""
    count = rng.integers(2, most + 1)
    costs, weights = numbers(rng, rng.choice(KINDS), count, rng.choice([20, 10**6]))
    factors = rng.choice([1, 1, 1, 1000, 10**9], count)
    costs, weights = (costs + 1) * factors, (weights + 1) * factors ** rng.integers(0, 2)
    demand = 1 + int((weights.sum() - 1) * rng.choice([1e-9, 1e-4, 0.1, 0.9]))
    return costs, weights, demand, float(rng.choice([0.5, 0.1, 0.01]))


def least_cost(costs, weights, demand):
    lacks = gains = np.zeros(1, np.int64)
    for cost, weight in zip(costs, weights, strict=True):
        lacks, gains = undominated(np.r_[lacks, lacks - weight], np.r_[gains, gains - cost])
    return -int(gains[lacks <= -demand].max())


def check_cover(costs, weights, demand, eps, **switches):
    total, spare = int(costs.sum()), int(weights.sum()) - demand
    found = steered(costs, weights, spare, eps, offset=-total, **switches)
    cost, bound = total - found.profit, total - found.upper_bound
    assert costs[found.items].sum() == found.profit
    assert weights[found.items].sum() <= spare
    assert total - found.least_bound <= least_cost(costs, weights, demand) <= cost
    assert found.success or "limits" in switches
    assert not found.success or cost - bound <= Fraction(eps) * cost
    return found
