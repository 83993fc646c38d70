"""From a model to the lookup of its curve."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from knapfast._numbers.call import Call
from knapfast._numbers.curves.lookup import Lookup
from knapfast._numbers.curves.steps import Steps, item_steps, option_steps
from knapfast._numbers.models import Model
from knapfast._numbers.scales import Posed, Scale
from knapfast._runtime.limits import Halted

# The share of eps that goes to the engines when values were rounded. The rest covers the rounding.
ENGINE_SHARE = 63 / 64


def build_lookup(call: Call, model: Model, eps: float) -> Lookup:
    """The model's curve within eps. Raises LimitReached on a limit."""
    if model.kind == "pack" and model.weights.min(initial=0) < 0:
        index = int((model.weights < 0).argmax())
        raise ValueError(f"weights[{index}] is negative: {model.weights[index]}")
    posed, groups = call.pose(model), model.groups
    scales = posed.value_scale, posed.weight_scale
    share = eps * ENGINE_SHARE if posed.value_scale.rounded else eps
    with halts_raised(call):
        if groups is None:
            weightless = np.flatnonzero((posed.weights == 0) & (posed.profits > 0))
            copies = 1 if posed.copies is None else posed.copies[weightless]
            report_in(call, posed.value_scale, int((posed.profits[weightless] * copies).sum()))
            steps = item_steps(posed, share, call.method, call.limits)
        else:
            check_feasible(model, posed)
            sign = -1 if model.minimize else 1
            call.report_by(lambda *_: (-sign * math.inf, sign * math.inf))
            steps = option_steps(posed, groups, share, call.limits)
    own = model.at(model.capacity, (scales[0].digits, scales[1].digits), copied=True)
    return lookup_of(steps, own, *scales, eps)


def lookup_of(steps: Steps, model: Model, values: Scale, weights: Scale, eps: float) -> Lookup:
    """The kind of lookup that these scales need."""
    if not (values.rounded or weights.rounded):
        return Lookup(steps, model, values, weights, eps)
    from knapfast._numbers.curves.rounded_lookup import RoundedLookup

    return RoundedLookup(steps, model, values, weights, eps)


def check_feasible(model: Model, posed: Posed) -> None:
    """Raise Infeasible unless the lightest choice fits the model's capacity."""
    if model.capacity != math.inf and model.groups is not None:
        from knapfast._numbers import faults, regions
        from knapfast._numbers.exact import sums

        x, scale = regions.lightest_choice(model), posed.weight_scale
        if scale.exceeds(sums.exact_total(model.weights, x, scale.digits, None), model.capacity):
            raise faults.infeasible(model, scale)


def report_in(call: Call, scale: Scale, free_profit: int) -> None:
    """Make progress reports speak the caller's numbers."""

    def convert(profit: int, bound: int | None) -> tuple[Any, Any]:
        above = math.inf if bound is None else scale.value(bound + free_profit, 1)
        return scale.value(profit + free_profit), above

    call.report_by(convert)


@contextmanager
def halts_raised(call: Call) -> Iterator[None]:
    """Turns a halt into the exception that the caller should see."""
    try:
        yield
    except Halted:
        raise call.halt_error() from None
