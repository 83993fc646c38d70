"""Merges the curves of disjoint item sets, by building the curve of all their items.

A curve keeps its items, and the fold is about as quick as a convolution of the parts' steps.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from knapfast._model.curves.building import build_lookup
from knapfast._model.curves.lookup import Lookup
from knapfast._model.input.columns import FLOAT64, INT64, LIMIT, Checked, Column, as_column
from knapfast._model.input.shorts import reread_all
from knapfast._model.native import Call, Model, assembled


def merge_lookups(call: Call, parts: Sequence[Lookup], end: Lookup) -> Lookup:
    """The curve of all the parts' items, up to the capacity of the part `end`."""
    exact = 1 - (1 - Fraction(call.eps)) * (1 - Fraction(max(part.eps for part in parts)))
    eps = float(exact) if float(exact) >= exact else math.nextafter(float(exact), 1)
    return build_lookup(call, _joined_model(parts, end), eps)


def _usable_total(parts: Sequence[Lookup]) -> int:
    """The total of the integer profits that the parts can use."""
    return sum(
        int(p.steps.bundles.values(p.model.values).sum()) + p.steps.free_profit for p in parts
    )


def _joined_model(parts: Sequence[Lookup], end: Lookup) -> Model:
    models, counts = [part.model for part in parts], None
    if any(model.counts is not None for model in models):
        counts = np.concatenate(
            [np.ones(len(m.values), INT64) if m.counts is None else m.counts for m in models]
        )
    values = _reread([Checked(model.values, model.value_shorts) for model in models])
    weights = _reread([Checked(model.weights, model.weight_shorts) for model in models])
    if values.column.dtype == INT64 and _usable_total(parts) >= LIMIT:
        values = Checked(np.array(list(map(Fraction, values.column.tolist()))))  # scaled to fit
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
