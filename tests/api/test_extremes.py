"""Input at the edge of the integer range or of the resolution is right, or refused."""

import itertools
import math
from decimal import Decimal
from fractions import Fraction

import pytest

import knapfast
from knapfast._numbers.call import Call
from knapfast._numbers.models import packing


@pytest.mark.parametrize("capacity", [math.inf, 10**19, 2**62])
def test_copies_past_the_largest_capacity_are_refused_and_not_cut(capacity):
    with pytest.raises(ValueError, match="2\\*\\*62"):
        knapfast.solve([1], [10**18], capacity, counts=10)
    with pytest.raises(ValueError, match="2\\*\\*62"):
        knapfast.profit_curve([1], [10**18], max_capacity=capacity, counts=10)
    assert knapfast.solve([1, 0], [10**18] * 2, capacity, counts=[4, 10]).x.tolist() == [4, 0]


def test_rounding_that_many_copies_multiply_is_undone():
    solution = knapfast.solve([1 / 3, 0.34], [1, 1], 10**18, counts=math.inf)
    assert solution.success and solution.profit >= 0.9999 * 0.34e18 <= solution.upper_bound
    solution = knapfast.solve([1 / 3, 1 / 7], [1, 1], 10**12, counts=math.inf, eps=0)
    assert (solution.status, solution.x.tolist()) == ("optimal", [10**12, 0])
    assert solution.profit == float(Fraction(1 / 3) * 10**12)


def test_decimals_under_the_range_of_floats_are_refused():
    tiny = Decimal("1e-400")
    with pytest.raises(ValueError, match="smaller unit"):
        knapfast.solve([1, 1], [tiny, tiny], tiny)


def test_every_failed_allocation_leaves_a_set_that_truly_fits():
    """The hopeful set is overweight, so there are several searches in which memory can run out."""
    model = packing([60, 1, 50, 50, 50], [0.9, 1e-40, 0.5, 0.25, 0.25], 1.0, None)
    statuses = set()
    for serial in itertools.count():
        call = Call(0, memory_limit=2**20)
        call.limits.fail_allocation(serial)
        solution = call.solve(knapfast.Solution, model)
        assert sum(map(Fraction, model.weights[solution.items])) <= 1
        assert solution.profit <= 150 <= solution.upper_bound
        assert solution.status == "memory_limit" or solution.profit == solution.upper_bound
        statuses.add(solution.status)
        if call.limits.allocations <= serial:
            break
    assert statuses == {"optimal", "memory_limit"}
