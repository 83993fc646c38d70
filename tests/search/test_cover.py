"""With a negative offset, the gap is relative to the cost, however small a share that is."""

import numpy as np
import pytest
from covers import check_cover, draw_cover

from knapfast._runtime.native import Limits

STEERINGS = {
    "all": {},
    "fold": {"only": ["fold", "reduction"]},
    "scheme": {"only": ["reduction"], "budget": 0},
    "scheme alone": {"scheme_only": True},
}


@pytest.mark.parametrize("steering", STEERINGS)
def test_the_gap_is_relative_to_the_cost(steering):
    rng = np.random.default_rng(1)
    for _ in range(60):
        check_cover(*draw_cover(rng, 12), **STEERINGS[steering])


def costly_cover():
    """The most efficient items each cost a million times the optimum."""
    rng = np.random.default_rng(0)
    weights = np.r_[rng.integers(10**5, 10**6, 10), rng.integers(10**12, 10**13, 4)]
    return np.where(weights < 10**6, 2 * weights, weights), weights, 2 * 10**6, 0.05


def test_the_scheme_does_not_work_to_the_precision_of_the_costly_items():
    found = check_cover(*costly_cover(), only=[], budget=0)
    assert 0 < found.stats["steps"]["scheme"] < 10**7


def test_any_allocation_may_fail():
    counter = Limits()
    check_cover(*costly_cover(), only=["fold"], limits=counter)
    for serial in range(counter.allocations):
        limits = Limits()
        limits.fail_allocation(serial)
        check_cover(*costly_cover(), only=["fold"], limits=limits)
