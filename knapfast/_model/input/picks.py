"""Checks how many picks a choice makes: of each option, from each group and in all."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from knapfast._model.input import columns
from knapfast._model.input.columns import INT64, LIMIT, UNBOUNDED, Column, Name, Number
from knapfast._model.results.endings import Infeasible, warn
from knapfast._runtime.results import Integers


class Rules(NamedTuple):
    """The arguments of `choose` by these names."""

    picks: Any
    counts: Any
    required: Any
    total_picks: Any


class Layout(NamedTuple):
    """Which of the caller's options, numbered in a row, are in which group."""

    sizes: Integers
    order: "Integers | None"  # the options by group; None if they come that way
    labels: Any  # a sequence, with one for each group
    in_rows: bool
    unlabelled: int | None = None  # the first option that has no label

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


def check_picks(
    rules: Rules, layout: Layout, weights: Column, capacity: Number
) -> tuple[Integers, "Integers | None", tuple[int, int] | None]:
    """The groups' rows of begin, end, least and most; the counts, now finite; and the total.

    The rules' counts and required copies are checked, and in order of their groups. Raises
    Infeasible if no choice of any weight has such picks.
    """
    least, most = _picks(rules.picks, layout)
    total = None if rules.total_picks is None else _range(rules.total_picks, "total_picks")
    ends, counts = layout.sizes.cumsum(), rules.counts
    table = np.array([ends - layout.sizes, ends, least, most]).T
    fewest, available = least, layout.sizes
    if counts is not None:
        counts = _finite_counts(rules, layout, (least, most), total, weights, capacity)
        available = columns.group_sums(counts, table)
    if (available < least).any():
        group = int((available < least).argmax())
        what = "options" if counts is None else "copies of its options"
        raise Infeasible(
            f"group {layout.label(group)} has {available[group]} {what}, "
            f"too few for {least[group]} picks"
        )
    if rules.required is not None:
        fewest = np.maximum(least, columns.group_sums(rules.required, table))
        if (fewest > most).any():
            group = int((fewest > most).argmax())
            raise Infeasible(
                f"required takes {fewest[group]} from group {layout.label(group)}, "
                f"but picks allows at most {most[group]}"
            )
    most = np.minimum(most, available)
    if total is not None:
        unmet = f"total_picks={rules.total_picks!r} cannot be met: the groups"
        if fewest.sum() > total[1]:
            raise Infeasible(f"{unmet} must give at least {fewest.sum()}")
        if most.sum() < total[0]:
            raise Infeasible(f"{unmet} can give at most {most.sum()}")
        most, total = np.minimum(most, total[1]), (total[0], min(total[1], int(most.sum())))
    table[:, 3] = most
    return table, counts, total


def _finite_counts(
    rules: Rules,
    layout: Layout,
    picks: tuple[Integers, Integers],
    total: tuple[int, int] | None,
    weights: Column,
    capacity: Number,
) -> Integers:
    """The counts, less copies that the picks do not allow or that cannot fit.

    As many stay as any one rule asks for, so that an error names the rule that is not met.
    """
    least, most = (limit.repeat(layout.sizes) for limit in picks)
    fewest, most_in_all = total or (0, UNBOUNDED)
    counts = np.minimum(rules.counts, np.minimum(most, most_in_all))
    rough = columns.rough(weights)
    with np.errstate(all="ignore"):
        # The margins are far more than these floats' rounding, on any platform.
        room, relief = columns.as_float(capacity), math.fsum(-rough.clip(max=0) / LIMIT * counts)
        room += abs(room) * 1e-6 + relief * LIMIT * (1 + 1e-6) + 1e-280
        fitting = np.fmin(max(room, 0) / abs(rough), LIMIT)
    counts = np.where(rough > 1e-300, np.minimum(counts, fitting.astype(INT64)), counts)
    asked = np.maximum(least, np.minimum(most, max(fewest, 1)))
    counts = np.maximum(counts, np.minimum(rules.counts, asked))
    counts = counts if rules.required is None else np.maximum(counts, rules.required)
    if counts.sum(dtype=float) >= LIMIT / 2:
        index = int(counts.argmax())
        place = index if layout.order is None else int(layout.order[index])
        raise ValueError(
            f"{columns.entry(layout.name('counts'), place)}: the picks and the capacity "
            "must limit the copies to under 2**61 in all"
        )
    return np.asarray(counts)


def _picks(picks: Any, layout: Layout) -> tuple[Integers, Integers]:
    """The least and the most picks of every group."""
    count = len(layout.sizes)
    if layout.unlabelled is not None and (hasattr(picks, "keys") or _range(picks, "picks")[0]):
        raise ValueError(
            f"groups[{layout.unlabelled}] is missing, so option {layout.unlabelled} has no group; "
            "it would be a group of its own with picks=(0, most)"
        )
    if not hasattr(picks, "keys"):
        least, most = _range(picks, "picks")
        if type(picks) is list and count == 2:
            warn(
                f"picks={picks} means from {picks[0]} to {picks[1]} picks from each of the two "
                "groups; write a tuple for that, or a dict for a number for each group",
                UserWarning,
            )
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
    if type(picks) is int and 0 <= picks <= LIMIT:
        return picks, picks
    pair = (picks, picks) if columns.is_scalar(picks) else picks
    if not isinstance(pair, Sequence | np.ndarray) or isinstance(pair, range) or len(pair) != 2:
        raise TypeError(f"{name} must be a number or a pair (least, most), not {picks!r:.60}")
    least, most = (columns.as_count(columns.as_number(number, name), name) for number in pair)
    if pair[0] == math.inf or least > most:
        raise ValueError(f"{name} must have a finite least, at most its most, unlike {picks!r}")
    return least, most
