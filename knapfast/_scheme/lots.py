"""Lots: sets of items of which a solution needs only so much, and their cells of profit."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Integers
from knapfast._scheme._native import count_within
from knapfast._scheme.rows import (
    PROFIT,
    WEIGHT,
    ascending,
    chunks,
    column,
    count_up_to,
    joined,
    select,
    sorted_by,
    total,
)
from knapfast._scheme.table.pitches import CELLS, Cells
from knapfast._scheme.task import Task

RARE = 6  # times the items that can be taken: so many may be rare


class Lot(NamedTuple):
    """Items sorted by profit, of which a solution takes at most so much and so many."""

    items: Integers
    cap: int
    most_items: int  # the paper's M
    tail_of: int = 0  # how many heads came before it in its profit group


def lot_of(items: Integers, cap: int, task: Task, tail_of: int = 0) -> Lot:
    """The lot of items sorted by profit, of which a solution needs no more profit than the cap."""
    limits = task.limits
    profits, weights = column(items, PROFIT, limits), ascending(items[:, WEIGHT], limits)
    most = min(count_within(weights, task.capacity, limits), count_within(profits, cap, limits))
    return Lot(items, min(cap, total(profits[len(items) - most :], limits)), most, tail_of)


def sorted_lot(items: Integers, cap: int, task: Task, tail_of: int = 0) -> Lot:
    """The lot of items in any order."""
    return lot_of(sorted_by(items, PROFIT, task.limits), cap, task, tail_of)


def profit_groups(items: Integers) -> Iterator[Integers]:
    """Cut items sorted by profit into groups whose profits are within a factor of two."""
    while len(items):
        end = count_up_to(items[:, PROFIT], 2 * int(items[0, PROFIT]) - 1)
        yield items[:end]
        items = items[end:]


def cells_of(lot: Lot, width: int, limits: Limits) -> Cells:
    """The lot's profits, in cells of this width."""
    profits = lot.items[:, PROFIT]
    edges = [np.zeros(1, dtype=np.int64)]
    for part in chunks(len(profits) - 1, limits):
        rises = np.diff(profits[part.start : part.stop + 1] // width)
        edges.append(np.flatnonzero(rises) + part.start + 1)
    starts = joined([*edges, np.array([len(profits)])], limits)
    return Cells(profits[starts[:-1]], profits[starts[1:] - 1], np.diff(starts))


def without_rare(lots: list[Lot], allowance: int, task: Task) -> tuple[list[Lot], Integers]:
    """What is left of the lots without their rare items (the paper's J), and those items.

    A lot's rare items are O(M), and leave it the fewest cells that so many can.
    """
    common, rare = [], []
    for lot in lots:
        kept, others = split_rare(lot, allowance, task.limits)
        rare.append(others)
        if len(kept):
            common.append(lot_of(kept, lot.cap, task, lot.tail_of))
    return common, joined(rare, task.limits)


def split_rare(lot: Lot, allowance: int, limits: Limits) -> tuple[Integers, Integers]:
    """The items of a lot's fuller cells, and those of its emptiest."""
    cells = cells_of(lot, allowance // (CELLS * lot.most_items) + 1, limits)
    order = np.argsort(cells.counts, kind="stable")
    is_rare = np.zeros(len(order), dtype=bool)
    is_rare[order[: count_within(cells.counts[order], RARE * lot.most_items, limits)]] = True

    def rare(rows: Integers) -> Integers:
        return is_rare[np.searchsorted(cells.highs, rows[:, PROFIT])]

    return select(lot.items, lambda rows: ~rare(rows), limits), select(lot.items, rare, limits)
