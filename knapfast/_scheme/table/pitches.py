"""The choice of pitches for one lot of a table, what they may lose, and what they cost.

Rounding a profit down to a multiple of its pitch loses the remainder for each item that is taken,
and each change of pitch loses less than the new one. One pitch must be about 1/M of the allowance,
for M items taken. About √M pitches can each be √M times as large, and the table that much shorter.

Remainders up to some rate of each profit are *prepaid*: a solution's profits add up to at most the
cap, so one charge covers them in all lots. Each lot pays for the rest from its own share.
"""

from math import gcd, sqrt
from typing import NamedTuple

import numpy as np

from knapfast._runtime.native import Limits
from knapfast._runtime.results import Integers
from knapfast._scheme._native import cover_profits

CELLS = 8  # to the greatest remainder
COVER_COST = 4  # a cover's pitches add up to about this many times pitch² / remainder
COVER_ROWS = 6  # finding a cover takes about this many passes over the table for every M cells
PITCH_ROWS = 16  # and a change of pitch, this many


class ProfitCells(NamedTuple):
    """Items in ascending ranges of profit. Those of one cell get the same nominal profit."""

    lows: Integers
    highs: Integers
    counts: Integers


class PitchRequest(NamedTuple):
    """What pitches are chosen for. Profits are in the table's fixed point."""

    most_items: int
    rows: int  # about how many passes over the table the lot takes
    allowance: int  # the lot's share
    prepaid: Integers  # of each cell's remainders
    divisor: int  # of every profit
    old_pitch: int  # the table's, or 0 if it is empty


class Pitches(NamedTuple):
    """A pitch for each cell, to be used in ascending order, and their loss beyond the prepaid."""

    pitches: Integers
    loss: int


def free_remainder(most_items: int, allowance: float, prepaid: float) -> float:
    """The remainder that makes a cover's pitches largest. It leaves them half of the total."""
    return max(prepaid, (prepaid + allowance / most_items) / 2)


def expected_pitch(
    most_items: int, allowance: float, prepaid: float, classes: int
) -> tuple[float, float]:
    """About how large the pitches are that `choose_pitches` finds, and how many."""
    single = min((allowance + most_items * prepaid) / (most_items + 1), allowance)
    remainder = free_remainder(most_items, allowance, prepaid)
    changes = allowance - most_items * (remainder - prepaid)
    cover = max(sqrt(changes * remainder / COVER_COST), changes / classes)
    return (cover, changes / cover) if cover > 1.5 * single else (single, 1)


def choose_pitches(cells: ProfitCells, request: PitchRequest, limits: Limits) -> Pitches:
    """The largest pitches found whose loss is within the allowance."""
    most, allowance = request.most_items, request.allowance
    spare = int((request.prepaid - (cells.highs - cells.lows)).min())  # prepaid, in every cell
    single = (allowance + most * spare) // (most + bool(request.old_pitch)) + 1
    single = min(single, allowance + 1 if request.old_pitch else single, int(cells.lows[0]))
    best = priced(cells, np.full(len(cells.lows), single), request)
    # These two may lose nothing on a change of pitch, or in remainders, however large they are.
    for pitch in (request.divisor, request.old_pitch):
        if single < pitch <= cells.lows[0]:
            other = priced(cells, np.full(len(cells.lows), pitch), request)
            if other.loss <= allowance:
                single, best = pitch, other
    cover = find_cover(cells, request, single, limits)
    return best if cover is None else priced(cells, cover, request)


def find_cover(
    cells: ProfitCells, request: PitchRequest, single: int, limits: Limits
) -> "Integers | None":
    """The largest pitches that cover the cells, if they are much larger than a single one."""
    extra = max(request.allowance // request.most_items - int(request.prepaid[0]), 0) // 2
    changes = request.allowance - request.most_items * extra
    slacks = request.prepaid + extra - (cells.highs - cells.lows)
    least = min(changes * 15 // 16, int(cells.lows[0]))
    rows = request.rows + COVER_ROWS * len(cells.lows) // request.most_items
    worthwhile = single * rows // request.rows + single // 4
    while least > worthwhile and min(int(slacks.min()), least - 1) * least >= cells.lows[-1]:
        cover = cover_profits(cells.lows, slacks.clip(max=least - 1), least, changes, limits)
        if cover is not None:
            return cover
        least = least * 4 // 5
    return None


def priced(cells: ProfitCells, pitches: Integers, request: PitchRequest) -> Pitches:
    """The pitches with their loss: the greatest remainders that one solution can hold, less the
    prepaid, and the changes of pitch."""
    remainders = (cells.highs - cells.lows + cells.lows % pitches - request.prepaid).clip(min=0)
    order = np.argsort(-remainders)
    taken = np.diff(cells.counts[order].cumsum().clip(max=request.most_items), prepend=0)
    first, *others = np.unique(pitches).tolist()
    changes = first - gcd(request.old_pitch, first) + sum(others)
    return Pitches(pitches, int(taken @ remainders[order]) + changes)
