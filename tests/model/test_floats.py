"""Floats against exact arithmetic in fractions."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from meanings import written_out

from knapfast import profit_curve, solve
from knapfast._model.native import Call, packing

decimals = st.builds(lambda m, k: m / 10**k, st.integers(0, 10**6), st.integers(0, 8))
computed = st.builds(lambda a, b: a / b * math.pi, st.integers(1, 999), st.integers(1, 999))
extreme = st.floats(0, 1e300)
fractions = st.fractions(0, 100, max_denominator=10**9)
KINDS = [decimals, computed, decimals | computed, extreme, decimals | extreme, fractions]


def meanings(column, capacity=math.inf, deciding=None):
    """What the guide says that a column means, followed by a finite capacity."""
    used = [n for n in (column if deciding is None else deciding) if 0 < n <= capacity]
    short = all(written_out(n, 15) is not None for n in used if isinstance(n, float))
    numbers = column if capacity == math.inf else [*column, capacity]
    return [written_out(n, 15 if short else 9) or Fraction(n) for n in numbers]


def subsets(profits, weights):
    sets = [(0, 0)]
    for profit, weight in zip(profits, weights, strict=True):
        sets += [(p + profit, w + weight) for p, w in sets]
    return sets


def best(sets, capacity):
    return max((profit for profit, weight in sets if weight <= capacity), default=0)


@st.composite
def instances(draw):
    """Profits, weights and a capacity that is often within rounding of some set's weight."""
    size = draw(st.integers(1, 7))
    profits, weights = (
        draw(st.lists(draw(st.sampled_from(KINDS)), min_size=size, max_size=size)) for _ in "pw"
    )
    tight = sum(weight for weight in weights if draw(st.booleans()))
    if isinstance(tight, float):
        tight = draw(st.sampled_from([tight, float(f"{tight:.8g}"), math.nextafter(tight, 0)]))
    return profits, weights, tight


@settings(max_examples=150)
@given(st.data())
def test_weights_are_rounded_down_and_profits_up_to_the_next_unit(data):
    values = data.draw(st.lists(data.draw(st.sampled_from(KINDS)), min_size=1, max_size=6))
    posed = Call(0).pose(packing(values, values, math.inf, None))
    for integers, scale, rounding in (
        (posed.weights, posed.weight_scale, math.floor),
        (posed.profits, posed.value_scale, math.ceil),
    ):
        exact = [n * scale.denominator / scale.numerator for n in meanings(values)]
        assert integers.tolist() == list(map(rounding, exact))
        assert scale.rounded == any(n.denominator > 1 for n in exact)
        assert sum(integers.tolist()) < 2**62
        assert not scale.rounded or sum(exact) > 2**59 or sum(values) < 1e-320


@settings(max_examples=150)
@given(instances(), st.sampled_from([0, 1e-17, 1e-9, 0.01, 0.5]), st.sampled_from([None, 1]))
def test_a_solution_fits_and_its_bound_holds(instance, eps, counts):
    found = solve(*instance, eps=eps, counts=counts)
    profits = list(map(Fraction, instance[0]))
    deciding = [w for p, w in zip(*instance[:2], strict=True) if p > 0 or counts is None]
    *weights, capacity = meanings(instance[1], instance[2], deciding)
    assert sum(weights[i] for i in found.items) <= capacity
    assert found.weight <= float(instance[2])
    assert found.profit == pytest.approx(sum(profits[i] for i in found.items), rel=1e-15, abs=0)
    assert found.success and found.gap <= eps and (found.status == "optimal") == (found.gap == 0)
    assert found.profit >= (1 - eps - 1e-15) * found.upper_bound - 1e-320
    assert found.profit <= found.upper_bound
    optimum = best(subsets(profits, weights), capacity)
    assert optimum <= found.upper_bound * (1 + 1e-15) + 1e-320


@given(instances(), st.sampled_from([0, 0.01, 0.5]))
def test_a_curve_fits_and_its_bound_holds(instance, eps):
    curve = profit_curve(*instance[:2], eps=eps)
    profits, weights = list(map(Fraction, instance[0])), meanings(instance[1])
    sets = subsets(profits, weights)
    for _, capacity in sets[:: len(sets) // 8 + 1]:
        found = curve.solution(capacity)
        assert sum(weights[i] for i in found.items) <= capacity
        assert found.profit == curve(capacity) <= float(best(sets, capacity)) * (1 + 1e-15)
        assert found.gap <= curve.eps
        assert best(sets, capacity) <= curve.upper_bound(capacity) * (1 + 1e-15)
    assert (curve(curve.weights) == curve.profits).all()
    below = np.nextafter(curve.weights, 0)
    assert curve(below).tolist() == [curve(capacity) for capacity in below]
    assert (np.diff(curve.weights) > 0).all() and (np.diff(curve.profits) > 0).all()


def test_short_decimals_stay_exact_beside_other_floats():
    found = solve([1, 1, 0.5], [0.1, 0.2, math.pi / 100], 0.3)
    assert (found.items.tolist(), found.weight) == ([0, 1], 0.3)


def test_fifteen_digits_are_a_short_decimal():
    assert solve([1, 1], [1234567890123.45, 0.55], 1234567890124.0).profit == 2


def test_thirds_are_exact_as_fractions():
    assert solve([1] * 3, [Fraction(1, 3)] * 3, 1).profit == 3


def test_a_set_that_fits_by_less_than_the_resolution_is_found():
    weights = [1 / 3001] * 3000
    capacity = sum(map(Fraction, weights))
    assert solve([1] * 3000, weights, capacity, eps=0).profit == 3000
    assert solve([1] * 3000, weights, capacity - Fraction(1, 10**40), eps=0).profit == 2999


def test_a_weight_under_the_resolution_still_counts():
    found = solve([5, 1], [1.0, 1e-40], 1.0, eps=0)
    assert (found.items.tolist(), found.status) == ([0], "optimal")
    assert found.upper_bound == 5 and found.stats["weight_resolution"] > 1e-40
    found = solve([5, 1e-9], [1.0, 1e-40], 1.0)
    assert (found.items.tolist(), found.upper_bound) == ([0], pytest.approx(5, abs=2e-9))


def test_an_item_as_heavy_as_the_capacity_fits():
    heavy = math.pi / 7
    found = solve([9, 1, 1], [heavy, 0.1234567, 1e-40], heavy)
    assert found.items.tolist() == [0]


def test_an_oversized_item_does_not_coarsen_the_scale():
    found = solve([1e200, 0.1, 0.2], [1e200, 0.1, 0.2], 0.3, eps=0)
    assert (found.profit, found.weight) == (0.3, 0.3)


def test_a_total_of_floats_is_correctly_rounded():
    profits = np.random.default_rng(1).lognormal(0, 3, 500) - 0.5
    found = pickle.loads(pickle.dumps(solve(profits, np.ones(500, int), 200, eps=0)))
    assert found.profit == found.upper_bound == math.fsum(np.sort(profits)[-200:])
    assert type(found.weight) is int


@pytest.mark.parametrize("counts", [None, 2])
def test_progress_and_limits_speak_the_callers_units(counts):
    weights = np.random.default_rng(2).uniform(1, 2, 70)
    reports = []
    stop = lambda report: reports.append(report) or True  # noqa: E731
    found = solve(weights, weights, 50.123456789123, eps=0, counts=counts, progress=stop)
    assert (found.status, found.success) == ("stopped", False)
    assert 40 < reports[0].profit <= found.profit <= found.upper_bound <= 50.124
    assert found.profit <= reports[0].upper_bound <= 50.124
