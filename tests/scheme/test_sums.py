from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from soaks import sums

from knapfast._runtime.limits import Halted, Limits
from knapfast._scheme.summation import Window, sum_fronts
from knapfast.geometry._climb import WHOLE, climb_sum
from knapfast.geometry._roof import add_roofs, roof_heights, roof_of
from knapfast.geometry._unions import EMPTY_SET, Unions


def summed(parts, eps, limits):
    fronts = [SimpleNamespace(weights=weights, profits=profits) for weights, profits in parts]
    return sum_fronts(fronts, range(0, 10**6 * len(parts), 10**6), 2**61, eps, limits)


def many(shape, count, steps):
    rng = np.random.default_rng(0)
    return [sums.staircase(shape, steps, rng) for _ in range(count)]


@pytest.mark.parametrize("case", range(32))
def test_a_sum_is_within_eps_of_the_exact_convolution(case):
    assert sums.run_case(case)


@pytest.mark.parametrize("shape", sums.SHAPES)
@pytest.mark.parametrize(("near", "far"), [(0, 0), (0.002, 0.002), (0.001, 0.02)])
def test_a_climb_is_near_the_best_sum_or_not_far_under_the_roof(shape, near, far):
    parts, limits = many(shape, 2, 150), Limits()
    capacity = int(parts[0][0][-1] * 1.7)
    rows = [np.column_stack([*part, np.full(151, EMPTY_SET)]) for part in parts]
    nodes = [(steps, roof_of(steps, limits)) for steps in rows]
    roof = add_roofs(nodes[0][1], nodes[1][1], capacity, limits)
    rises = int(near * WHOLE), int(far * WHOLE)
    steps = climb_sum(*nodes, roof, capacity, rises, Unions(limits))
    weights, best = np.arange(capacity + 1), sums.exact_sum(parts, capacity)
    places = np.searchsorted(steps[:, 0], weights, "right") - 1
    found, heights = steps[places, 1], np.floor(np.interp(weights, roof[:, 0], roof[:, 1]) - 1e-6)
    assert (best <= roof_heights(steps, roof, capacity, limits)[places]).all()
    assert ((best <= found * (1 + near)) | (heights <= found * (1 + far))).all()
    assert found[-1] == best[-1]


def test_a_window_ends_where_the_gain_falls_short_by_the_gap():
    roof = np.array([[0, 0, 0], [10, 40, 0], [30, 80, 0], [130, 180, 0]])
    reaches = [Window(100, Fraction(2), gap).reach(roof) for gap in (0, 25, 90, 500)]
    assert reaches == [30, 55, 100, 100]


@pytest.mark.parametrize("shape", ["line", "near line"])
def test_collinear_fronts_take_work_in_proportion_to_their_number(shape):
    works = []
    for count in (8, 32):
        limits = Limits()
        summed(many(shape, count, 1000), 0.01, limits)
        works.append(limits.work)
    assert works[1] < 5 * works[0] and works[1] < 32 * 1000**2 / 4


def test_any_allocation_may_fail():
    parts, clean = many("lattice", 5, 40), Limits()
    summed(parts, 0.02, clean)
    for serial in range(clean.allocations):
        limits = Limits()
        limits.fail_allocation(serial)
        with pytest.raises(Halted):
            summed(parts, 0.02, limits)
        assert limits.reason == "memory_limit"
