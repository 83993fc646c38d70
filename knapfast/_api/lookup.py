"""A curve's steps in the caller's units, and the step at a capacity."""

import math

import numpy as np

from knapfast._numbers.columns import FLOAT64, INT64, LIMIT, Column
from knapfast._numbers.scaling import Scale, as_float
from knapfast._runtime.results import Integers

EXACT_FLOATS = 2**53


def nearest_values(totals: Integers, scale: Scale) -> Column:
    """`scale.value` of each total."""
    if scale.integral:
        return totals
    if scale.numerator == 1 and max(scale.denominator, totals.max(initial=0)) < EXACT_FLOATS:
        return totals / scale.denominator
    if scale.numerator == 1 and scale.denominator.bit_count() == 1 and scale.denominator < 2**1000:
        return totals / float(scale.denominator)
    return np.array([scale.value(total) for total in totals.tolist()], FLOAT64)


def least_capacity(total: int, scale: Scale) -> int | float:
    """The least int or float that holds this weight when it is given as a capacity."""
    value = scale.value(total)
    return value if scale.floor(value) >= total else math.nextafter(value, math.inf)


def least_capacities(totals: Integers, scale: Scale) -> Column:
    """`least_capacity` of each total."""
    decimal = str(scale.denominator).rstrip("0") == "1" and scale.denominator <= 10**22
    if scale.integral or (scale.numerator == 1 and decimal and totals[-1] < 10**scale.digits):
        return nearest_values(totals, scale)
    return np.array([least_capacity(total, scale) for total in totals.tolist()], FLOAT64)


def strict_steps(weights: Column, profits: Column) -> Integers:
    """The steps that stay undominated once rounding has made some weights or profits equal."""
    last_of_weight = np.flatnonzero(np.append(weights[1:] > weights[:-1], True))
    rising = profits[last_of_weight]
    kept: Integers = last_of_weight[np.append(True, rising[1:] > rising[:-1])]
    return kept


def steps_at(capacities: Column, weights: Integers, scale: Scale) -> Integers:
    """The last step that fits each of these checked capacities."""
    if capacities.dtype == object:
        return _exact_steps(capacities, weights, scale)
    if scale.integral:
        return _last_within(weights, np.minimum(capacities, LIMIT).astype(INT64))
    # Rounding moves a float by far less than this margin, so only near a step must we be exact.
    rough = nearest_values(weights, scale)
    with np.errstate(over="ignore", under="ignore"):
        steps = _last_within(rough, capacities * (1 + 2**-48) + 1e-320)
        unsure = rough[steps] >= capacities * (1 - 2**-48) - 1e-320
    distinct, places = np.unique(capacities[unsure], return_inverse=True)
    steps[unsure] = _exact_steps(distinct, weights, scale)[places]
    return steps


def steps_reaching(targets: Column, profits: Column) -> Integers:
    """The first of these rising profits that reaches each target; their number if none does."""
    if targets.dtype != profits.dtype:
        targets = np.clip(targets, 0, LIMIT if profits.dtype == INT64 else None)
        if profits.dtype == FLOAT64:
            targets = np.array([as_float(target) for target in targets.tolist()], FLOAT64)
        elif targets.dtype == object:
            targets = np.array([math.ceil(target) for target in targets], INT64)
        else:
            targets = np.ceil(targets).astype(INT64)
    return profits.searchsorted(targets).astype(INT64, copy=False)


def _exact_steps(capacities: Column, weights: Integers, scale: Scale) -> Integers:
    return _last_within(weights, np.array([scale.floor(c) for c in capacities.tolist()], INT64))


def _last_within(rising: Column, limits: Column) -> Integers:
    return rising.searchsorted(limits, "right").astype(INT64, copy=False) - 1
