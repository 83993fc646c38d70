"""The choice of pitches for some items of a table, what they may lose, and what they cost.

Rounding a profit down to a multiple of its pitch loses the remainder for each item that is taken,
and each change of pitch loses less than the new one. One pitch must be about 1/M of the allowance,
for M items taken. About √M pitches can each be √M times as large, and the table that much shorter.
"""

from math import gcd, isqrt, prod
from typing import NamedTuple

import numpy as np

from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Integers
from knapfast._uniform.cover import cover_profits

ENTRIES_PER_OPERATION = 8  # when one item is added
SEARCH_ROWS = 80  # adding a class of any size takes as long as adding about this many items
COVER_WORK = 2  # operations of all tries at a cover, for each pitch in each profit
COVER_RATIO = 5  # a cover's pitches are about the allowance over this many times √M


class Cells(NamedTuple):
    """Items in ascending ranges of profit. Those of one cell get the same nominal profit."""

    lows: Integers
    highs: Integers
    counts: Integers


class Demand(NamedTuple):
    """What pitches are chosen for. Profits are in the table's fixed point."""

    cap: int
    most_items: int
    allowance: int
    divisor: int  # of every profit
    old_pitch: int  # the table's, or 0 if it is empty


class Pitches(NamedTuple):
    """A pitch for each cell, to be used in ascending order, and their loss."""

    pitches: Integers
    loss: int


class Size(NamedTuple):
    """The work of a table: so many passes over so many entries."""

    rows: int
    length: int


def cell_width(most_items: int, allowance: int) -> int:
    """A width for cells that takes an eighth of the allowance at most."""
    return allowance // (8 * most_items) + 1


def rows_for(cells: Cells, most_items: int) -> int:
    """The work of adding the cells to a table, in passes over it."""
    return int(cells.counts.clip(max=min(most_items, SEARCH_ROWS)).sum())


def cover_rows(cells: Cells, cap: int) -> int:
    """The work of finding a cover, in passes over the table. Both fall as the pitches grow."""
    return COVER_WORK * ENTRIES_PER_OPERATION * int(cells.lows.sum(dtype=np.float64)) // cap


def forecast(cells: Cells, most_items: int, cap: int, allowance: int) -> Size:
    """About how large a table `choose_pitches` leads to, if no divisor helps."""
    rows, least_length = rows_for(cells, most_items), cap // int(cells.lows[0]) + 1
    ratio = min(COVER_RATIO * isqrt(most_items), 3 * len(cells.lows))
    single = Size(rows, max(cap * (most_items + 1) // (allowance + 1), least_length))
    cover = Size(rows + cover_rows(cells, cap), max(cap * ratio // (allowance + 1), least_length))
    return min(single, cover, key=prod)


def choose_pitches(cells: Cells, demand: Demand, limits: Limits) -> Pitches:
    """The largest pitches found whose loss is within the allowance."""
    widest = int((cells.highs - cells.lows).max())
    spare = demand.allowance - demand.most_items * widest
    single = min(spare // (demand.most_items + bool(demand.old_pitch)) + 1, int(cells.lows[0]))
    if demand.divisor > single and change_loss(demand.old_pitch, demand.divisor) <= spare:
        single = demand.divisor
    cover = find_cover(cells, demand, spare, single, limits)
    pitches = np.full(len(cells.lows), single) if cover is None else cover
    return Pitches(pitches, loss_of(cells, pitches, demand))


def find_cover(
    cells: Cells, demand: Demand, spare: int, single: int, limits: Limits
) -> "Integers | None":
    """The largest pitches that cover the cells, while finding them is cheaper than one pitch."""
    slack, least = spare // (2 * demand.most_items), min(spare // 2, int(cells.lows[0]))
    rows, highest = rows_for(cells, demand.most_items), int(cells.lows[-1])
    worthwhile = single * (rows + cover_rows(cells, demand.cap)) // rows
    while least > worthwhile and slack * least >= highest:
        cover = cover_profits(cells.lows, least, slack, spare // 2, limits)
        if cover is not None:
            return cover
        least = least * 3 // 4
    return None


def change_loss(old_pitch: int, pitch: int) -> int:
    """The most that rounding a multiple of one pitch down to a multiple of another loses."""
    return pitch - gcd(old_pitch, pitch)


def loss_of(cells: Cells, pitches: Integers, demand: Demand) -> int:
    """The greatest remainders that one solution can hold, and the changes of pitch."""
    remainders = cells.highs - cells.lows + cells.lows % pitches
    order = np.argsort(-remainders)
    taken = np.diff(cells.counts[order].cumsum().clip(max=demand.most_items), prepend=0)
    first, *others = np.unique(pitches).tolist()
    changes: int = change_loss(demand.old_pitch, first) + sum(others)
    return int(taken @ remainders[order]) + changes
