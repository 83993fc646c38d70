"""Checks what a caller asks of a curve: one number, or an array of any shape."""

import math
from typing import Any

import numpy as np

from knapfast._model.curves.lookup import Figures, Lookup
from knapfast._model.input import columns
from knapfast._model.input.columns import FLOAT64, INT64, LIMIT, Column, Number
from knapfast._model.input.shorts import reread, reread_all
from knapfast._model.native import Model
from knapfast._model.results.endings import Infeasible


def end_of(model: Model, max_capacity: Any) -> "Number | None":
    """A checked `max_capacity` as a curve reports it."""
    number = reread(
        columns.as_number(max_capacity, "max_capacity"), model.weight_shorts, model.weights
    )
    return None if number == math.inf else number


def check_capacity(
    lookup: Lookup, capacity: Any, end: "Number | None", name: str = "capacity"
) -> Number:
    """A capacity that the curve covers, read as its weights were."""
    number = columns.check_amount(capacity, name, negatives=lookup.model.kind == "choose")
    number = reread(number, lookup.model.weight_shorts, lookup.model.weights)
    if end is not None and lookup.weight_scale.exceeds(number, end):
        raise ValueError(f"{name} is {number}, past the curve's max_capacity of {end}")
    if lookup.model.kind == "choose" and not lookup.has_set(number):
        raise Infeasible(
            f"no choice fits the {name} {number}: "
            f"the least possible weight is {lookup.min_capacity}"
        )
    return number


def point_at(lookup: Lookup, capacity: Any, end: "Number | None") -> Figures:
    """The value and the bound at a capacity, or arrays of them."""
    if type(capacity) in (int, float) or columns.is_scalar(capacity):
        return lookup.point(check_capacity(lookup, capacity, end))
    capacities, shape = _flattened(capacity, "capacity")
    for index in (capacities.argmin(), capacities.argmax()) if len(capacities) else ():
        check_capacity(lookup, capacities[index], end, f"capacity[{index}]")
    capacities = reread_all(capacities, lookup.model.weight_shorts, lookup.model.weights)
    return Figures(*(found.reshape(shape) for found in lookup.points(capacities)))


def weight_for(lookup: Lookup, value: Any, name: str) -> Any:
    """The least weight of a step that is at least as good as a value, or an array of them."""
    weights, values = lookup.staircase
    targets, shape = _flattened(value, name)
    targets = reread_all(targets, lookup.model.value_shorts, values)
    if values.dtype == FLOAT64:
        wanted = lookup.sign * np.array(list(map(columns.as_float, targets.tolist())), FLOAT64)
    elif targets.dtype == object:
        clipped = targets.clip(-LIMIT, LIMIT).tolist()
        wanted = np.array([math.ceil(lookup.sign * target) for target in clipped], INT64)
    else:
        wanted = lookup.sign * targets.clip(-LIMIT, LIMIT)
        wanted = np.ceil(wanted).astype(INT64) if targets.dtype == FLOAT64 else wanted
    steps = (lookup.sign * values).searchsorted(wanted)
    if len(steps) and steps.max() == len(values):
        beyond = targets[steps.argmax()]
        raise ValueError(f"the curve does not reach {name} {beyond}; it ends at {values[-1]}")
    return weights[steps].reshape(shape) if shape else weights[steps[0]].item()


def _flattened(numbers: Any, name: str) -> tuple[Column, tuple[int, ...]]:
    """A number or an array of any shape as a column with no NaN, and that shape."""
    shape: tuple[int, ...] = ()
    if columns.is_scalar(numbers):
        numbers = [columns.as_number(numbers, name)]
    else:
        numbers = columns.as_array(numbers, name)
        shape = numbers.shape if isinstance(numbers, np.ndarray) else (len(numbers),)
    column = columns.as_column(numbers.ravel() if len(shape) > 1 else numbers, name)
    missing = column != column
    if missing.any():
        raise ValueError(f"{name}{f'[{missing.argmax()}]' if shape else ''} is NaN or missing")
    return column, shape
