"""A model in exact arithmetic: the totals of its sets, and its numbers as integers of any size."""

import math
from collections import Counter
from fractions import Fraction

import numpy as np

from knapfast._model.certify.listing import Whole
from knapfast._model.input.columns import INT64, Column
from knapfast._model.native import Model
from knapfast._model.rules.regions import WORK_PER_ITEM, Region, total
from knapfast._model.scaling.scales import INTEGRAL, Scale, paced, ratio_of, ratios_of
from knapfast._runtime.native import Limits
from knapfast._runtime.results import Integers


def reading(model: Model) -> tuple[Scale, Scale]:
    """For the values and the weights: what their floats mean, and the type of their totals."""
    values, weights = (
        INTEGRAL._replace(digits=digits or INTEGRAL.digits, integral=column.dtype == INT64)
        for column, digits in zip((model.values, model.weights), model.digits, strict=True)
    )
    return values, weights


def allowed_gap(eps: Fraction, value: Fraction | int) -> Fraction:
    """How far a bound may be above a value."""
    return eps * value / (1 - eps) if value > 0 else -eps * value


def exact_total(column: Column, x: Integers, digits: int, limits: Limits | None) -> Fraction:
    """What so many copies of each entry mean together. Raises Halted on a limit."""
    items = np.flatnonzero(x)
    ratios = ratios_of(column[items].tolist(), digits, limits)
    by_denominator: Counter[int] = Counter()
    for (top, bottom), copies in zip(ratios, x[items].tolist(), strict=True):
        by_denominator[bottom] += top * copies
    terms = [Fraction(top, bottom) for bottom, top in by_denominator.items()] or [Fraction(0)]
    for k in range(len(terms) - 1):  # as a queue, so that the sizes stay balanced
        terms.append(terms[2 * k] + terms[2 * k + 1])
        words = terms[-1].denominator.bit_length() // 64
        if limits is not None and words > 64:
            limits.tick(words * words)
    return terms[-1]


def value_of(model: Model, x: Integers) -> Fraction:
    """The value of so many copies of each item, signed so that more is better."""
    value = exact_total(model.values, x, model.digits[0], None)
    return -value if model.minimize else value


def admits(model: Model, x: Integers, limits: Limits | None) -> bool:
    """Whether a set meets the capacity or the demand. Raises Halted on a limit."""
    weight, capacity = exact_total(model.weights, x, model.digits[1], limits), model.capacity
    if capacity not in (math.inf, -math.inf):
        capacity = Fraction(*ratio_of(capacity, model.digits[1]))
    return weight >= capacity if model.kind == "cover" else weight <= capacity


def in_whole_numbers(model: Model, limits: Limits) -> tuple[Whole, Fraction]:
    """The model over common denominators, and a unit of profit. A cover's signs are turned."""
    region, side = Region.of(model), -1 if model.kind == "cover" else 1
    profits, per_profit = numerators(model.values, region.most, model.digits[0], limits)
    weights, per_weight = numerators(model.weights, region.most, model.digits[1], limits)
    if model.capacity in (math.inf, -math.inf):
        capacity = total(abs(weights), region.most)
    else:
        top, bottom = ratio_of(model.capacity, model.digits[1])
        capacity = side * top * per_weight // bottom
    if model.kind == "cover":  # more than the demand is no better than the demand
        weights[weights > max(-capacity, 0)] = max(-capacity, 0)
    elif model.kind == "pack":
        region = region._replace(most=np.where(weights > capacity, 0, region.most))
    whole = Whole(-profits if model.minimize else profits, side * weights, capacity, region)
    return whole, Fraction(1, per_profit)


def numerators(column: Column, most: Integers, digits: int, limits: Limits) -> tuple[Column, int]:
    """The entries in use over their common denominator, and that denominator. The rest are 0."""
    ratios, common = ratios_of(column[most > 0].tolist(), digits, limits), 1
    for bottom in {bottom for _, bottom in ratios}:
        common = math.lcm(common, bottom)
        limits.tick(WORK_PER_ITEM + common.bit_length() // 8)
    limits.tick(len(ratios) * (common.bit_length() // 64))
    limits.charge(len(ratios) * (common.bit_length() // 2 + 200))
    found, parts = np.zeros(len(column), object), paced(len(ratios), limits)
    found[most > 0] = [top * (common // bottom) for part in parts for top, bottom in ratios[part]]
    return found, common
