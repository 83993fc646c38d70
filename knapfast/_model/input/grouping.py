"""Checks the options of a choice, in rows or with labels, and lays their groups end to end."""

from collections.abc import Mapping
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from knapfast._model import native
from knapfast._model.input import columns
from knapfast._model.input.columns import INT64, LIMIT, Checked
from knapfast._model.input.picks import Layout, Rules, check_picks
from knapfast._runtime.results import Integers


class Grouped(NamedTuple):
    """Checked options, group after group."""

    values: Checked
    weights: Checked
    groups: Integers  # rows of begin, end, least and most
    order: "Integers | None"
    labels: Any
    counts: "Integers | None"
    required: "Integers | None"
    total_picks: tuple[int, int] | None


class Flat(NamedTuple):
    """One argument's entries in a row, and the sizes of its rows if it had any."""

    entries: Any
    sizes: "Integers | None"


def check_options(
    values: Any, weights: Any, groups: Any, rules: Rules, capacity: Any, name: str
) -> Grouped:
    """The options of `choose`, beside a capacity of this name. Raises Infeasible for the picks."""
    columns.warn_of_indexes(
        values=values, weights=weights, groups=groups, counts=rules.counts, required=rules.required
    )
    flats = {"values": _flatten(values, "values"), "weights": _flatten(weights, "weights")}
    layout = _layout(flats["values"], flats["weights"], groups, getattr(values, "axes", None))
    counts = required = None
    if rules.counts is not None or rules.required is not None:
        given = _per_option(1 if rules.counts is None else rules.counts, "counts", layout)
        counts = columns.check_counts(given, int(layout.sizes.sum()), layout.name("counts"))
    if rules.required is not None and counts is not None:
        given = _per_option(rules.required, "required", layout)
        required = columns.check_required(given, counts, layout.name("required"))
    checked = [
        columns.check_column(_allowed(flat.entries, counts), layout.name(which), negatives=True)
        for which, flat in flats.items()
    ]
    if (order := layout.order) is not None:
        checked = [Checked(column[order], shorts) for column, shorts in checked]
        counts, required = (None if rule is None else rule[order] for rule in (counts, required))
    capacity = columns.check_amount(capacity, name, negatives=True)
    rules = Rules(rules.picks, counts, required, rules.total_picks)
    table, counts, total = check_picks(rules, layout, checked[1].column, capacity)
    return Grouped(checked[0], checked[1], table, order, layout.labels, counts, required, total)


def _per_option(rule: Any, name: str, layout: Layout) -> Any:
    """A number, or an argument's entries in a row."""
    if columns.is_scalar(rule):
        return rule
    entries, sizes = _flatten(rule, name)
    if sizes is not None and not (layout.in_rows and np.array_equal(sizes, layout.sizes)):
        raise ValueError(f"{name} must be a number, or have the shape of values")
    if sizes is None and layout.in_rows and len(entries):
        raise ValueError(f"{name} must be a number, or have a row for each group as values does")
    return entries


def _allowed(entries: Any, counts: "Integers | None") -> Any:
    """The entries, with 0 in place of whatever a forbidden option has."""
    if counts is None or counts.all():
        return entries
    if not isinstance(entries, np.ndarray):
        return [entry if count else 0 for entry, count in zip(entries, counts, strict=True)]
    entries = entries.copy()
    entries[counts == 0] = 0
    return entries


def _flatten(values: Any, name: str) -> Flat:
    masked = isinstance(values, np.ma.MaskedArray)
    array = values if masked else columns.as_array(values, name)
    if isinstance(array, np.ndarray) and array.ndim != 1:
        if array.ndim != 2:
            raise ValueError(f"{name} must have one or two dimensions, not the shape {array.shape}")
        return Flat(array.ravel(), np.full(len(array), array.shape[1], INT64))
    if not len(array) or columns.is_scalar(array[0]):
        return Flat(array, None)
    rows: list[Any] = [
        row if type(row) in (list, tuple) else columns.as_array(row, f"{name}[{number}]")
        for number, row in enumerate(array)
    ]
    sizes = np.array(list(map(len, rows)), INT64)
    forms = {(row.dtype, row.ndim) if type(row) is np.ndarray else None for row in rows}
    if len(forms) == 1 and None not in forms:
        return Flat(np.concatenate(rows), sizes)
    return Flat(list(chain.from_iterable(rows)), sizes)


def _layout(values: Flat, weights: Flat, groups: Any, axes: Any) -> Layout:
    if values.sizes is None and weights.sizes is None:
        size = len(values.entries)
        if size != len(weights.entries):
            raise ValueError(
                f"values and weights must have the same length, not {size} and "
                f"{len(weights.entries)}"
            )
        if groups is not None:
            return _by_label(groups, size)
        return Layout(np.array([size] if size else [], INT64), None, range(size > 0), False)
    if values.sizes is None or weights.sizes is None:
        raise ValueError("values and weights must both be rows, or both be flat")
    if groups is not None:
        raise ValueError("groups labels flat columns, but values and weights are rows of groups")
    if len(values.sizes) != len(weights.sizes):
        raise ValueError(
            f"values has {len(values.sizes)} groups, but weights has {len(weights.sizes)}"
        )
    layout = Layout(values.sizes, None, axes[0] if axes else range(len(values.sizes)), True)
    unequal = values.sizes != weights.sizes
    if unequal.any():
        group = int(unequal.argmax())
        sizes = values.sizes[group], weights.sizes[group]
        raise ValueError(
            f"group {layout.label(group)} has {sizes[0]} values but {sizes[1]} weights, "
            f"so option {min(sizes)} is incomplete"
        )
    return layout


def _by_label(groups: Any, size: int) -> Layout:
    if columns.is_scalar(groups) or isinstance(groups, Mapping | set | frozenset):
        raise TypeError(f"groups must be a sequence of labels, not {type(groups).__name__}")
    if len(groups) != size:
        raise ValueError(f"groups must have a label for each of {size} options, not {len(groups)}")
    masked = isinstance(groups, np.ma.MaskedArray) and groups.ndim == 1
    array = groups.tolist() if masked else columns.as_array(groups, "groups")
    if isinstance(array, np.ndarray) and array.ndim != 1:
        raise ValueError(f"groups must be one-dimensional, not of shape {array.shape}")
    dense = isinstance(array, np.ndarray) and array.dtype.kind == "i" and size > 0
    least, most = (int(np.min(array)), int(np.max(array))) if dense else (0, LIMIT)
    if most - least < 4 * size:
        integers = np.require(array, INT64, ["C", "A"])
        codes, firsts = native.number_integers(integers, least, most - least + 1)
        return Layout(*native.sort_by_number(codes, len(firsts)), integers[firsts], False)
    listed = groups.tolist() if hasattr(groups, "tolist") else list(array)
    codes, firsts = native.number_objects(listed)
    distinct, unlabelled = [listed[first] for first in firsts.tolist()], None
    if any(map(_is_missing, distinct)):  # then each such option is a group of its own
        missing = np.array(list(map(_is_missing, distinct)))[codes]
        listed = [None if alone else label for label, alone in zip(listed, missing, strict=True)]
        codes, firsts = native.number_objects([object() if k is None else k for k in listed])
        distinct, unlabelled = [listed[first] for first in firsts.tolist()], int(missing.argmax())
    return Layout(*native.sort_by_number(codes, len(firsts)), distinct, False, unlabelled)


def _is_missing(label: Any) -> bool:
    return bool(label is None or type(label).__name__ == "NAType" or label != label)
