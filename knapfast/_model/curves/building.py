"""From a model to the lookup of its curve."""

import math
from typing import Any

import numpy as np

from knapfast._model.curves.lookup import Lookup
from knapfast._model.curves.steps import item_steps, option_steps
from knapfast._model.native import Call, Model
from knapfast._model.scaling.scales import Posed, Scale
from knapfast._runtime.native import Halted

# The share of eps that goes to the engines when values were rounded. The rest covers the rounding.
ENGINE_SHARE = 63 / 64
MOST_DEPTH = 100  # of finer curves, each of which typically spans 7 orders of magnitude


def build_lookup(call: Call, model: Model, eps: float) -> Lookup:
    """The model's curve within eps. Raises LimitReached on a limit."""
    if model.kind == "pack" and model.weights.min(initial=0) < 0:
        index = int((model.weights < 0).argmax())
        raise ValueError(f"weights[{index}] is negative: {model.weights[index]}")
    try:
        return _build(call, model, eps, 0)
    except Halted:
        raise call.halt_error() from None


def _build(call: Call, model: Model, eps: float, depth: int) -> Lookup:
    """At a depth over 0, this is the finer curve for the light end of another."""
    posed = call.pose(model)
    scales = posed.value_scale, posed.weight_scale
    share = eps * ENGINE_SHARE if posed.value_scale.rounded else eps
    if model.kind == "pack":
        if depth == 0:
            weightless = np.flatnonzero((posed.weights == 0) & (posed.profits > 0))
            copies = 1 if posed.copies is None else posed.copies[weightless]
            report_in(call, posed.value_scale, int((posed.profits[weightless] * copies).sum()))
        steps = item_steps(posed, share, call.method, call.limits)
    else:
        check_feasible(model, posed)
        sign = -1 if model.minimize else 1
        call.report_by(lambda *_: (-sign * math.inf, sign * math.inf))
        steps = option_steps(posed, model.required, share, call.limits)
    model = model.at(model.capacity, (scales[0].digits, scales[1].digits), copied=depth == 0)
    if not (scales[0].rounded or scales[1].rounded):
        return Lookup(steps, model, *scales, eps, call.method)
    from knapfast._model.curves.rounded_lookup import RoundedLookup

    lookup = RoundedLookup(steps, model, *scales, eps, call.method)
    lookup.sum_steps()
    end = lookup.coarse_end() if model.kind == "pack" and depth < MOST_DEPTH else None
    if end is not None:
        if depth == 0:  # the figures of the finer curves are on other scales, and smaller
            value, bound = (column.item() for column in lookup.values_of(np.array([-1])))
            call.report_by(lambda *_: (value, bound))
        lookup.finer = _build(call, model.at(end, model.digits), eps, depth + 1)
    return lookup


def check_feasible(model: Model, posed: Posed) -> None:
    """Raise Infeasible unless the lightest choice fits the model's capacity."""
    if model.capacity != math.inf and model.groups is not None:
        from knapfast._model.certify import sums
        from knapfast._model.results import faults
        from knapfast._model.rules import regions

        x, scale = regions.lightest_choice(model), posed.weight_scale
        if scale.exceeds(sums.exact_total(model.weights, x, scale.digits, None), model.capacity):
            raise faults.infeasible(model, scale)


def report_in(call: Call, scale: Scale, free_profit: int) -> None:
    """Make progress reports speak the caller's numbers."""

    def convert(profit: int, bound: int | None) -> tuple[Any, Any]:
        above = math.inf if bound is None else scale.value(bound + free_profit, 1)
        return scale.value(profit + free_profit), above

    call.report_by(convert)
