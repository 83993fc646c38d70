"""Merges the curves of disjoint item sets, which may be on different scales.

A curve of a few items has far more steps than items, and then it is quicker to build the curve of
all the items afresh. Otherwise the steps are put on one scale and merged by the scheme's tree,
which gets a budget: it is slow on increasing returns, where building afresh is not.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from knapfast._numbers.call import Call
from knapfast._numbers.columns import FLOAT64, INT64, LIMIT, Checked, Column, as_column
from knapfast._numbers.curves.building import (
    ENGINE_SHARE,
    build_lookup,
    halts_raised,
    lookup_of,
    report_in,
)
from knapfast._numbers.curves.lookup import Lookup, strict_steps
from knapfast._numbers.curves.steps import Bundles, EmptyFront, Steps
from knapfast._numbers.models import Model, assembled
from knapfast._numbers.scales import INTEGRAL, Scale, common_unit, too_large
from knapfast._numbers.shorts import reread_all
from knapfast._runtime.limits import Halted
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

    def totals(self, values: Integers) -> Integers:
        return self.source.totals(values)[self.source_steps]


def merge_lookups(call: Call, parts: Sequence[Lookup], end: Lookup) -> Lookup:
    """The curve of all the parts' items, up to the capacity of the part `end`."""
    model = _joined_model(parts, end)
    exact = 1 - (1 - Fraction(call.eps)) * (1 - Fraction(max(part.eps for part in parts)))
    eps = float(exact) if float(exact) >= exact else math.nextafter(float(exact), 1)
    items = sum(len(part.steps.bundles.items) for part in parts)
    steps = sum(len(part.steps.front.weights) for part in parts)
    # Merged steps need only the profit within the capacity to fit a word, and not all of it.
    can_build = model.values.dtype != INT64 or _rough_total(parts) < LIMIT
    merged = None
    if _read_alike(parts, model) and (items > 2 * steps or not can_build):
        call.limits.grant_work(10**8 + 100 * steps + 30 * items if can_build else None)
        with halts_raised(call):
            try:
                merged = _merge_steps(call, parts, end, model, eps)
            except Halted:
                if call.limits.reason != "out_of_work":
                    raise
        call.limits.grant_work(None)
    return build_lookup(call, model, eps) if merged is None else merged


def _rough_total(parts: Sequence[Lookup]) -> float:
    """A little over the total of the integer profits that the parts can use."""
    totals = (p.steps.bundles.values(p.model.values).sum() + p.steps.free_profit for p in parts)
    return sum(map(float, totals)) * (1 + 2**-40)


def _read_alike(parts: Sequence[Lookup], union: Model) -> bool:
    """Whether a float would mean the same in each part, as it must in their union."""
    if any(p.model.value_shorts for p in parts) != bool(union.value_shorts):
        return False
    if any(p.model.weight_shorts for p in parts) != bool(union.weight_shorts):
        return False
    values = {(p.model.values.dtype, p.value_scale.digits) for p in parts}
    weights = {(p.model.weights.dtype, p.weight_scale.digits) for p in parts}
    return all(len({r for r in readings if r[0] != INT64}) <= 1 for readings in (values, weights))


def _joined_model(parts: Sequence[Lookup], end: Lookup) -> Model:
    models, counts = [part.model for part in parts], None
    if any(model.counts is not None for model in models):
        counts = np.concatenate(
            [np.ones(len(m.values), INT64) if m.counts is None else m.counts for m in models]
        )
    values = _reread([Checked(model.values, model.value_shorts) for model in models])
    weights = _reread([Checked(model.weights, model.weight_shorts) for model in models])
    return assembled(
        "pack", False, values.column, weights.column, end.model.capacity, counts,
        value_shorts=values.shorts, weight_shorts=weights.shorts,
    )  # fmt: skip


def _reread(parts: list[Checked]) -> Checked:
    """One column from the parts'. As in any column, its short floats are all decimals or none."""
    shorts = tuple(dict.fromkeys(short for part in parts for short in part.shorts))
    column = _joined([part.column for part in parts])
    if not shorts or (reread_all(column, shorts, column) == column).all():
        return Checked(column, shorts)
    binary = [
        part.column.astype(max(part.shorts)).astype(FLOAT64) if part.shorts else part.column
        for part in parts
    ]
    return Checked(_joined(binary))


def _joined(columns: list[Column]) -> Column:
    """Columns end to end, with no number changed."""
    kinds = {column.dtype for column in columns}
    whole = (np.abs(c).max(initial=0) for c in columns if c.dtype == INT64)
    if len(kinds) == 1 or (kinds == {INT64, FLOAT64} and max(whole) < 2**53):
        return np.concatenate(columns)
    return as_column([number for column in columns for number in column.tolist()], "curves")


def _merge_steps(
    call: Call, parts: Sequence[Lookup], end: Lookup, model: Model, eps: float
) -> Lookup | None:
    """The parts' steps merged; None if some step would weigh nothing on their common scale."""
    from knapfast._scheme import merge_fronts

    reach = Fraction(sum(part.steps.reach * _unit(part.weight_scale) for part in parts))
    if model.capacity != math.inf:
        reach = min(reach, Fraction(*end.weight_scale.ratio(model.capacity)))
    weight_scale = _common_scale([part.weight_scale for part in parts], reach, "weight")
    best = sum(_best_within(part, reach) for part in parts)
    value_scale = _common_scale([part.value_scale for part in parts], Fraction(best), "profit")
    rescaled = [_rescale(part, reach, weight_scale, value_scale) for part in parts]
    if any(steps.front.profits[0] for steps in rescaled):
        return None
    *firsts, size = accumulate((steps.size for steps in rescaled), initial=0)
    offsets = accumulate((len(steps.bundles.items) for steps in rescaled), initial=0)
    placed = {at: s.front for s, at in zip(rescaled, offsets, strict=False) if s.front.profits[-1]}
    capacity, free_profit = weight_scale.floor(reach), sum(s.free_profit for s in rescaled)
    front: Front = EmptyFront()
    report_in(call, value_scale, free_profit)
    if placed:
        share = call.eps * ENGINE_SHARE if value_scale.rounded else call.eps
        front = merge_fronts(list(placed.values()), list(placed), capacity, share, call.limits)
    bundles = _renumbered([steps.bundles for steps in rescaled], firsts)
    free = _renumbered([steps.free for steps in rescaled], firsts)
    steps = Steps(front, capacity, size, bundles, free, free_profit)
    return lookup_of(steps, model, value_scale, weight_scale, eps)


def _renumbered(lists: list[Bundles], firsts: list[int]) -> Bundles:
    items = [bundles.items + first for bundles, first in zip(lists, firsts, strict=True)]
    return Bundles(np.concatenate(items), np.concatenate([bundles.sizes for bundles in lists]))


def _unit(scale: Scale) -> Fraction:
    return Fraction(scale.numerator, scale.denominator)


def _best_within(part: Lookup, reach: Fraction) -> Fraction:
    bound = int(part.steps.front.bounds[part.step_at(reach)]) + part.steps.free_profit
    return bound * _unit(part.value_scale)


def _common_scale(scales: list[Scale], total: Fraction, what: str) -> Scale:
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


def _rescale(part: Lookup, reach: Fraction, weight_scale: Scale, value_scale: Scale) -> Steps:
    """A curve's steps up to `reach` in new units, hopefully: weights rounded down, profits up."""
    front, count = part.steps.front, part.step_at(reach) + 1
    per_profit = _unit(part.value_scale) / _unit(value_scale)
    weights = _floor_times(front.weights[:count], _unit(part.weight_scale) / _unit(weight_scale))
    profits = -_floor_times(-front.profits[:count], per_profit)
    bounds = -_floor_times(-front.bounds[:count], per_profit)
    kept = strict_steps(weights, profits)
    # A step that is kept answers for every lighter set than the next that is kept.
    ends = np.append(weights.searchsorted(weights[kept[1:]]), count) - 1
    covering = np.maximum.accumulate(bounds)[ends]
    rescaled = RescaledFront(weights[kept], profits[kept], covering, front, kept)
    return part.steps._replace(
        front=rescaled, free_profit=math.ceil(part.steps.free_profit * per_profit)
    )


def _floor_times(values: Integers, factor: Fraction) -> Integers:
    if factor.denominator == 1 and factor < LIMIT:
        return values * factor.numerator
    if factor.numerator == 1 and factor.denominator < LIMIT:
        return values // factor.denominator
    return np.array(values.astype(object) * factor.numerator // factor.denominator, INT64)
