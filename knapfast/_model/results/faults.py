"""A job's fault in words."""

import math

import numpy as np

from knapfast._model.certify.sums import exact_total
from knapfast._model.input.columns import UNBOUNDED, Number
from knapfast._model.native import Model
from knapfast._model.results.endings import Infeasible
from knapfast._model.rules.regions import lightest_choice
from knapfast._model.scaling.scales import Scale, too_large

VALUE_NAMES = {"pack": "profits", "cover": "costs", "choose": "values"}


def error_for(fault: str, index: int, model: Model, weight_scale: Scale) -> ValueError:
    """The error for a fault of job.pxd, by its name, at this index or -1."""
    column = "weights" if fault.startswith("weights") else VALUE_NAMES[model.kind]
    if fault == "negative_weight":
        return ValueError(f"weights[{index}] is negative: {model.weights[index]}")
    if fault.endswith("overflow"):
        return ValueError(f"the total of {column} is too large for a float")
    if fault.endswith("too_large"):
        return _too_large(column, index, model.kind)
    if fault == "too_many_copies":
        verb = "fit" if model.kind == "pack" else "may be needed"
        return ValueError(f"counts[{index}]: 2**62 or more copies {verb}, which is too many")
    if fault == "endless":
        return ValueError(f"counts[{index}] is unbounded, {_why_endless(model, index)}")
    return infeasible(model, weight_scale)


def _too_large(column: str, index: int, kind: str) -> ValueError:
    if kind == "choose":
        return ValueError(
            f"{column}: each group's greatest magnitude, times its picks, must add up to under "
            "2**60; use a larger unit, or floats, which are scaled to fit"
        )
    if kind == "pack" and column == "weights":
        return too_large("the capacity, or else the usable items' total weight,")
    where = f", which reaches it at {column}[{index}]," if index >= 0 else ""
    return too_large(f"the total of the usable {column}{where}")


def _why_endless(model: Model, index: int) -> str:
    if model.kind == "cover":
        return "and the item's cost is negative, so the total cost has no limit"
    cause = "its weight is 0" if model.weights[index] == 0 else "(max_)capacity is unlimited"
    return f"the item's profit is positive and {cause}, so the total profit has no limit"


def infeasible(model: Model, scale: Scale) -> Infeasible:
    """The error for a demand or a capacity that no set meets, with the nearest that one does."""
    if model.kind == "pack":
        for index in np.flatnonzero(lightest_choice(model)).tolist():
            if scale.exceeds(model.weights[index : index + 1].item(), model.capacity):
                return Infeasible(f"required[{index}]: the item is heavier than the capacity")
        return Infeasible(
            f"the required items do not fit the capacity {model.capacity}: "
            f"they weigh {least_capacity(model, scale)}"
        )
    if model.kind == "choose":
        rules = {"required": model.required, "total_picks": model.total_picks}
        named = " and ".join(name for name, rule in rules.items() if rule is not None)
        return Infeasible(
            f"no choice fits the capacity {model.capacity}: {named and f'with {named}, '}"
            f"the least possible weight is {least_capacity(model, scale)}"
        )
    counts = np.ones(len(model.weights), np.int64) if model.counts is None else model.counts
    total: Number = math.inf
    if not ((counts == UNBOUNDED) & (model.weights > 0)).any():
        total = scale.number(exact_total(model.weights, counts, scale.digits, None), -1)
    return Infeasible(
        f"the demand {model.capacity} cannot be met: all the items together weigh {total}"
    )


def least_capacity(model: Model, scale: Scale) -> int | float:
    """The least capacity that holds one of the model's sets."""
    return scale.number(exact_total(model.weights, lightest_choice(model), scale.digits, None), 1)
