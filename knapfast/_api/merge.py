"""Joining the curves of disjoint item sets, which may be on different scales."""

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from knapfast._api.bundles import Bundles
from knapfast._api.curve import ProfitCurve
from knapfast._api.lookup import strict_steps
from knapfast._api.steps import EmptyFront, Steps
from knapfast._numbers.columns import INT64, LIMIT, Number
from knapfast._numbers.scaling import INTEGRAL, Scale, common_unit, too_large
from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Front, Integers


class RescaledFront(NamedTuple):
    """Some steps of another front, in other units."""

    weights: Integers
    profits: Integers
    bounds: Integers
    source: Front
    source_steps: Integers

    def items(self, step: int) -> Integers:
        return self.source.items(int(self.source_steps[step]))


def join_curves(curves: list[ProfitCurve], eps: float, limits: Limits) -> ProfitCurve:
    """The curve of all the items of two or more curves. Raises Halted on a limit."""
    bounded = [curve for curve in curves if curve.max_capacity is not None]
    shortest = min(bounded, key=_exact_max_capacity, default=None)
    reach = sum(curve._steps.reach * _unit(curve._weight_scale) for curve in curves)
    if shortest is not None:
        reach = min(reach, _exact_max_capacity(shortest))
    weight_scale = _common_scale([curve._weight_scale for curve in curves], reach, "weight")
    capacity = math.floor(reach / _unit(weight_scale))
    if weight_scale.rounded:
        capacity += len(curves)  # each curve's weights may round up once more
    if shortest is not None:
        capacity = min(capacity, weight_scale.floor(_exact_max_capacity(shortest)))
    total = sum(_best_within(curve, reach) for curve in curves)
    profit_scale = _common_scale([curve._profit_scale for curve in curves], total, "profit")
    parts = [_rescale(curve, reach, weight_scale, profit_scale) for curve in curves]
    return ProfitCurve(
        _join_steps(parts, capacity, eps, limits),
        profit_scale,
        weight_scale,
        _combined(eps, max(curve.eps for curve in curves)),
        None if shortest is None else shortest.max_capacity,
    )


def _join_steps(parts: list[Steps], capacity: int, eps: float, limits: Limits) -> Steps:
    from knapfast._scheme import merge_fronts

    *firsts, size = accumulate((part.size for part in parts), initial=0)
    offsets = accumulate((len(part.bundles.items) for part in parts[:-1]), initial=0)
    pairs = zip(parts, offsets, strict=True)
    placed = [(part.front, offset) for part, offset in pairs if len(part.front.weights) > 1]
    front: Front = EmptyFront()
    if placed:
        fronts, starts = zip(*placed, strict=True)
        front = merge_fronts(fronts, starts, capacity, eps, limits)
    return Steps(
        front,
        capacity,
        size,
        _renumbered((part.bundles for part in parts), firsts),
        _renumbered((part.free for part in parts), firsts),
        sum(part.free_profit for part in parts),
    )


def _renumbered(lists: Iterable[Bundles], firsts: list[int]) -> Bundles:
    pairs = zip(lists, firsts, strict=True)
    return Bundles.join([Bundles(items + first, sizes) for (items, sizes), first in pairs])


def _combined(eps: float, input_eps: float) -> float:
    """1 - (1 - eps) * (1 - input_eps), rounded up."""
    exact = 1 - (1 - Fraction(eps)) * (1 - Fraction(input_eps))
    return float(exact) if float(exact) >= exact else math.nextafter(float(exact), 1)


def _unit(scale: Scale) -> Fraction:
    return Fraction(scale.numerator, scale.denominator)


def _exact_max_capacity(curve: ProfitCurve) -> Fraction:
    capacity: Number = curve.max_capacity or 0
    return Fraction(*curve._weight_scale.ratio(capacity))


def _steps_within(curve: ProfitCurve, reach: Fraction | int) -> int:
    return int(curve._steps.front.weights.searchsorted(curve._weight_scale.floor(reach), "right"))


def _best_within(curve: ProfitCurve, reach: Fraction | int) -> Fraction:
    bound = int(curve._steps.front.bounds[_steps_within(curve, reach) - 1])
    return (bound + curve._steps.free_profit) * _unit(curve._profit_scale)


def _common_scale(scales: list[Scale], total: Fraction | int, what: str) -> Scale:
    """A scale on which this total fits, and that holds the others' units if it can."""
    if all(scale.integral for scale in scales):
        if total >= LIMIT:
            raise too_large(f"the curves' total {what}")
        return INTEGRAL
    denominators = {scale.denominator for scale in scales}
    # If a unit has too many factors of two, its decimals can still be kept exact.
    odd_parts = {whole // (whole & -whole) for whole in denominators}
    try:
        numerator, denominator = common_unit(denominators | odd_parts, float(total))
    except OverflowError:
        raise ValueError(f"the curves' total {what} is too large for a float") from None
    unit = Fraction(numerator, denominator)
    rounded = any(scale.rounded or _unit(scale) % unit for scale in scales)
    return Scale(numerator, denominator, rounded, min(scale.digits for scale in scales))


def _rescale(
    curve: ProfitCurve, reach: Fraction | int, weight_scale: Scale, profit_scale: Scale
) -> Steps:
    """A curve's steps up to `reach` in new units, with weights rounded up and profits down."""
    front, count = curve._steps.front, _steps_within(curve, reach)
    per_weight = _unit(curve._weight_scale) / _unit(weight_scale)
    per_profit = _unit(curve._profit_scale) / _unit(profit_scale)
    weights = -_floor_times(-front.weights[:count], per_weight)
    profits = _floor_times(front.profits[:count], per_profit)
    bounds = _floor_times(front.bounds[:count], per_profit)
    if per_profit.denominator > 1 and curve.eps < 1:
        # What rounding took from a profit is lost to the resolution, and not to the guarantee.
        allowed = _floor_times(profits, 1 / (1 - Fraction(curve.eps)))
        bounds = np.minimum(bounds, allowed)
    kept = strict_steps(weights, profits)
    # A step that is kept answers for every lighter set than the next that is kept.
    ends = np.append(weights.searchsorted(weights[kept[1:]]), count) - 1
    covering = np.maximum.accumulate(bounds)[ends]
    rescaled = RescaledFront(weights[kept], profits[kept], covering, front, kept)
    free_profit = math.floor(curve._steps.free_profit * per_profit)
    return curve._steps._replace(front=rescaled, free_profit=free_profit)


def _floor_times(values: Integers, factor: Fraction) -> Integers:
    if factor.denominator == 1 and factor < LIMIT:
        return values * factor.numerator
    products = values.astype(object) * factor.numerator // factor.denominator
    return np.array(np.minimum(products, 2**63 - 1), INT64)
