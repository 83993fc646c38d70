"""Items and staircases as rows of (weight, profit, name), and numpy on them within the limits.

Every function works a chunk at a time, so that no call to numpy outlasts a limit or Ctrl-C.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from knapfast._runtime.native import Limits, key_order
from knapfast._runtime.results import Integers
from knapfast._scheme._native import sort_items

WEIGHT, PROFIT, NAME = range(3)
CHUNK = 1 << 15
QUICK_SORT = 1 << 18  # values that numpy sorts within a few hundredths of a second


def chunks(count: int, limits: Limits) -> Iterator[slice]:
    """Slices that cover range(count), counted as work."""
    for begin in range(0, count, CHUNK):
        end = min(begin + CHUNK, count)
        limits.tick(end - begin)
        yield slice(begin, end)


def numbered(weights: Integers, profits: Integers, first: int, limits: Limits) -> Integers:
    """Rows named first, first + 1, and so on."""
    rows = limits.empty((len(weights), 3))
    for part in chunks(len(rows), limits):
        rows[part, WEIGHT], rows[part, PROFIT] = weights[part], profits[part]
        rows[part, NAME] = np.arange(first + part.start, first + part.stop)
    return rows


def efficient_first(profits: Integers, weights: Integers, limits: Limits) -> Integers:
    """The items as rows named by their index, most efficient first."""
    items = numbered(weights, profits, 0, limits)
    sort_items(items, limits)
    return items


def column(rows: Integers, index: int, limits: Limits) -> Integers:
    """One column, contiguous."""
    return joined([rows[:, index]], limits)


def joined(arrays: Sequence[Integers], limits: Limits) -> Integers:
    """One or more arrays end to end."""
    whole, done = limits.empty((sum(map(len, arrays)), *arrays[0].shape[1:])), 0
    for array in arrays:
        for part in chunks(len(array), limits):
            whole[done + part.start : done + part.stop] = array[part]
        done += len(array)
    return whole


def take(rows: Integers, order: Integers, limits: Limits) -> Integers:
    """The rows at these positions."""
    taken = limits.empty((len(order), *rows.shape[1:]))
    for part in chunks(len(order), limits):
        rows.take(order[part], axis=0, out=taken[part], mode="clip")
    return taken


def select(rows: Integers, test: Callable[[Integers], Any], limits: Limits) -> Integers:
    """The rows that pass a test, which gives a mask for a chunk. Not a copy if all pass."""
    size = sum(int(np.count_nonzero(test(rows[part]))) for part in chunks(len(rows), limits))
    if size == len(rows):
        return rows
    kept, count = limits.empty((size, 3)), 0
    for part in chunks(len(rows), limits):
        passed = rows[part].compress(test(rows[part]), axis=0)
        kept[count : count + len(passed)] = passed
        count += len(passed)
    return kept


def fitting(items: Integers, capacity: int, limits: Limits) -> Integers:
    """The items no heavier than the capacity."""
    return select(items, lambda rows: rows[:, WEIGHT] <= capacity, limits)


def sorted_by(rows: Integers, index: int, limits: Limits) -> Integers:
    """The rows in ascending order of one column; equal ones keep their order."""
    return take(rows, key_order(column(rows, index, limits), limits), limits)


def ascending(values: Integers, limits: Limits) -> Integers:
    """The values in ascending order."""
    values = joined([values], limits)
    if len(values) > QUICK_SORT:
        return take(values, key_order(values, limits), limits)
    values.sort()
    limits.tick(4 * len(values))
    return values


def greatest(values: Integers, limits: Limits) -> int:
    """The greatest value, or 0 if there is none."""
    return max((int(values[part].max()) for part in chunks(len(values), limits)), default=0)


def total(values: Integers, limits: Limits) -> int:
    """The sum of profits, which cannot overflow."""
    return sum(int(values[part].sum()) for part in chunks(len(values), limits))


def count_up_to(values: Integers, value: int) -> int:
    """How many ascending values are at most this one. Unlike searchsorted, it copies nothing."""
    return bisect_right(values, value, key=int)
