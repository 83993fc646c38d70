"""Checks the options of a choice, in rows or with labels, and lays their groups end to end."""

import math
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from knapfast._numbers import columns, labels
from knapfast._numbers.columns import INT64, LIMIT, Checked, Name
from knapfast._numbers.endings import Infeasible
from knapfast._runtime.results import Integers


class Layout(NamedTuple):
    """Which of the caller's options, numbered in a row, are in which group."""

    sizes: Integers
    order: "Integers | None"  # the options by group; None if they come that way
    labels: Any  # a sequence, with one for each group
    in_rows: bool

    def label(self, group: int) -> str:
        """A group's label as an error shows it."""
        label = self.labels[group]
        return repr(label.item() if isinstance(label, np.generic) else label)

    def name(self, argument: str) -> Name:
        """An argument's name, with which errors name an entry's group and option."""

        def describe(index: int) -> str:
            place = index if self.order is None else int((self.order == index).argmax())
            group = int(self.sizes.cumsum().searchsorted(place, "right"))
            option = place - int(self.sizes[:group].sum())
            at = f"[{group}][{option}]" if self.in_rows else f"[{index}]"
            return f"{argument}{at} (group {self.label(group)}, option {option})"

        name = Name(argument)
        name.describe = describe
        return name


class Grouped(NamedTuple):
    """Checked options, group after group."""

    values: Checked
    weights: Checked
    groups: Integers  # rows of begin, end, least and most
    order: "Integers | None"


class Flat(NamedTuple):
    """One argument's entries in a row, and the sizes of its rows if it had any."""

    entries: Any
    sizes: "Integers | None"


def check_options(values: Any, weights: Any, groups: Any, picks: Any) -> Grouped:
    """The options of `choose`. Raises Infeasible if a group has too few."""
    columns.warn_of_indexes(values=values, weights=weights, groups=groups)
    flat_values, flat_weights = _flatten(values, "values"), _flatten(weights, "weights")
    layout = _layout(flat_values, flat_weights, groups, getattr(values, "axes", None))
    checked = [
        columns.check_column(flat.entries, layout.name(name), negatives=True)
        for name, flat in (("values", flat_values), ("weights", flat_weights))
    ]
    if layout.order is not None:
        checked = [Checked(column[layout.order], shorts) for column, shorts in checked]
    least, most = _picks(picks, layout)
    short = layout.sizes < least
    if short.any():
        group = int(short.argmax())
        raise Infeasible(
            f"group {layout.label(group)} has {layout.sizes[group]} options, "
            f"too few for {least[group]} picks"
        )
    ends = layout.sizes.cumsum()
    table = np.column_stack([ends - layout.sizes, ends, least, np.minimum(most, layout.sizes)])
    return Grouped(checked[0], checked[1], table, layout.order)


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
    array = columns.as_array(groups, "groups")
    if isinstance(array, np.ndarray) and array.ndim != 1:
        raise ValueError(f"groups must be one-dimensional, not of shape {array.shape}")
    dense = isinstance(array, np.ndarray) and array.dtype.kind == "i" and size > 0
    least, most = (int(np.min(array)), int(np.max(array))) if dense else (0, LIMIT)
    if most - least < 4 * size:
        integers = np.require(array, INT64, ["C", "A"])
        codes, firsts = labels.number_integers(integers, least, most - least + 1)
        distinct: Any = integers[firsts]
    else:
        listed = groups.tolist() if hasattr(groups, "tolist") else list(array)
        codes, firsts = labels.number_objects(listed)
        distinct = [listed[first] for first in firsts.tolist()]
        for first, label in zip(firsts, distinct, strict=True):
            if label is None or type(label).__name__ == "NAType" or label != label:
                raise ValueError(f"groups[{first}] is missing, so option {first} has no group")
    return Layout(*labels.sort_by_number(codes, len(firsts)), distinct, False)


def _picks(picks: Any, layout: Layout) -> tuple[Integers, Integers]:
    """The least and the most picks of every group."""
    count = len(layout.sizes)
    if not hasattr(picks, "keys"):
        least, most = _range(picks, "picks")
        return np.full(count, least, INT64), np.full(count, most, INT64)
    ranges = {label: _range(value, f"picks[{label!r}]") for label, value in dict(picks).items()}
    keys = layout.labels.tolist() if hasattr(layout.labels, "tolist") else layout.labels
    if layout.in_rows and ranges.keys().isdisjoint(keys):
        keys = range(count)
    for group, key in enumerate(keys):
        if key not in ranges:
            raise ValueError(f"picks has no entry for group {layout.label(group)}")
    known = set(keys)
    for key, (least, _) in ranges.items():
        if least and key not in known:
            raise Infeasible(f"group {key!r} has 0 options, too few for {least} picks")
    table = np.array([ranges[key] for key in keys], INT64).reshape(count, 2)
    return table[:, 0], table[:, 1]


def _range(picks: Any, name: str) -> tuple[int, int]:
    pair = (picks, picks) if columns.is_scalar(picks) else picks
    if not isinstance(pair, Sequence | np.ndarray) or isinstance(pair, range) or len(pair) != 2:
        raise TypeError(f"{name} must be a number or a pair (least, most), not {picks!r:.60}")
    least, most = (columns.as_count(columns.as_number(number, name), name) for number in pair)
    if pair[0] == math.inf or least > most:
        raise ValueError(f"{name} must have a finite least, at most its most, unlike {picks!r}")
    return least, most
