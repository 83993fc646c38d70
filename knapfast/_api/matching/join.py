"""The sets of one size whose sum lies in a window, by meeting in the middle.

With the amounts in falling order, a set is a head of its largest copies and a tail of the rest.
Heads and tails grow by one copy at a time, on whichever side gives the shorter list. The last
extension is not stored, but looked up piece by piece in the other side's sorted sums.

Two rules shorten the lists. A part is not made if its greatest completion falls short of the
window, or its least one exceeds it. And of the parts with one sum, only the `wanted` that end
earliest are kept: whatever completes a dropped part completes each of those, so that at least
`wanted` sets remain.
"""

import math
from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np

from knapfast._model.input.columns import Column
from knapfast._runtime.native import Limits
from knapfast._runtime.results import Integers

PIECE = 2**15
BYTES_PER_PART = 96  # with the arrays that sort and extend it
WORK_PER_PART = 20
WORK_PER_STEP = 1000  # numpy's overhead, in parts


class JoinTooLong(Exception):
    """The lists would be longer than the caller allowed."""


class _Parts(NamedTuple):
    """Heads or tails of one size."""

    sums: Column
    ends: Integers  # the position after each one's last copy
    parents: Integers  # each one less that copy, among the parts of the size before


class _Side:
    """The heads of sets. Tails are the heads of the amounts negated and reversed.

    The copies of all items stand in one row, and a head takes the first copies of each item.
    """

    def __init__(self, amounts: Column, counts: Integers, size: int, low: int, high: int) -> None:
        self.size, self.low, self.high = size, low, high
        self.items = np.repeat(np.arange(len(counts)), counts)  # at each position
        self.starts = np.cumsum(counts) - counts
        self.amounts, zero = amounts[self.items], np.zeros(1, amounts.dtype)
        self.running = np.concatenate([zero, np.cumsum(self.amounts)])
        self.levels = [_Parts(zero, np.zeros(1, np.int64), np.zeros(1, np.int64))]
        self._find_extensions()

    def _find_extensions(self) -> None:
        """For each part, the first position that may come next, and how many items may."""
        parts, running = self.levels[-1], self.running
        rest = self.size - len(self.levels)  # copies still to come after the next
        greatest = running[rest + 1 :] - running[: -rest - 1]  # of rest + 1 from each position on
        stops = np.searchsorted(-greatest, parts.sums - self.low, "right")
        room = self.high - (running[-1] - running[-1 - rest]) - parts.sums
        self.firsts = np.maximum(np.searchsorted(-self.amounts, -room), parts.ends)
        spans = self.items[stops - 1] - self.items.take(self.firsts, mode="clip") + 1
        self.widths = np.where(stops > self.firsts, spans, 0)
        self.extension_count = int(self.widths.sum())

    def extensions(self, limits: Limits) -> Iterator[_Parts]:
        """The parts with one more copy, in pieces."""
        for parents, steps in _pairs(self.widths, limits):
            firsts = self.firsts[parents]
            positions = np.maximum(self.starts[self.items[firsts] + steps], firsts)
            sums = self.levels[-1].sums[parents] + self.amounts[positions]
            yield _Parts(sums, positions + 1, parents)

    def grow(self, wanted: int, limits: Limits) -> None:
        """Store the extensions, in order of their sums."""
        parts = _Parts(*map(np.concatenate, zip(*self.extensions(limits), strict=True)))
        order = _stable_order(parts.sums)
        sums = parts.sums[order]
        if wanted < len(sums) and (sums[wanted:] == sums[:-wanted]).any():
            limits.check()
            order = np.argsort(parts.ends, kind="stable")
            order = order[_stable_order(parts.sums[order])]
            order = np.append(order[:wanted], order[wanted:][sums[wanted:] != sums[:-wanted]])
        limits.check()
        self.levels.append(_Parts(*(column[order] for column in parts)))
        self._find_extensions()

    def items_of(self, index: int) -> list[int]:
        """The item of each copy in one of the longest stored parts."""
        items = []
        for level in self.levels[:0:-1]:
            items.append(int(self.items[level.ends[index] - 1]))
            index = level.parents[index]
        return items


def join(
    amounts: Column,
    counts: Integers,
    size: int,
    window: tuple[int, int],
    wanted: int,
    budget: float,
    limits: Limits,
) -> Generator[list[int], None, None]:
    """All the sets of `size` copies in a window, or at least `wanted`, as the item of each copy.

    The amounts are Python's integers in falling order, and the counts add up to `size` at least.
    Raises JoinTooLong rather than store more than `budget` parts, and Halted on a limit.
    """
    copies, largest = int(counts.sum()), max(amounts[0], -amounts[-1])
    reach = largest * size + 1  # no sum gets this far, so the window need not go further
    low, high = (min(max(end, -reach), reach) for end in window)
    amounts = amounts.astype(np.int64) if largest * (copies + 4 * size) < 2**62 else amounts
    part_bytes, stored, work = _part_bytes(amounts), 0, 0
    try:
        limits.charge(copies * part_bytes)
        stored += copies
        heads = _Side(amounts, counts, size, low, high)
        tails = _Side(-amounts[::-1], counts[::-1], size, -high, -low)
        for step in range(size):
            near, far = sorted((heads, tails), key=lambda side: side.extension_count)
            if not near.extension_count:
                return
            if step < size - 1:
                work += near.extension_count + WORK_PER_STEP + copies // 16
                if work > budget:
                    raise JoinTooLong
                limits.charge(near.extension_count * part_bytes)
                stored += near.extension_count
                near.grow(wanted, limits)
        for own, others in _meetings(near, far, limits):
            head, tail = (own, others) if near is heads else (others, own)
            yield head + [len(counts) - 1 - item for item in tail]
    finally:
        limits.charge(-stored * part_bytes)


def _meetings(near: _Side, far: _Side, limits: Limits) -> Iterator[tuple[list[int], list[int]]]:
    """The extensions of one side and the stored parts of the other that make up a set."""
    stored = far.levels[-1]
    for piece in near.extensions(limits):
        # The other side's sums are negated. Sorted keys are found several times faster.
        order = _stable_order(piece.sums)
        sums = piece.sums[order]
        firsts = np.searchsorted(stored.sums, sums - near.high)
        hits = np.flatnonzero(stored.sums.take(firsts, mode="clip") <= sums - near.low)
        stops = np.searchsorted(stored.sums, sums[hits] - near.low, "right")
        for at, steps in _pairs(stops - firsts[hits], limits):
            own, others = order[hits[at]], firsts[hits[at]] + steps
            are_apart = piece.ends[own] + stored.ends[others] <= len(near.items)
            for one, other in zip(own[are_apart], others[are_apart], strict=True):
                last = int(near.items[piece.ends[one] - 1])
                yield [last, *near.items_of(piece.parents[one])], far.items_of(other)


def join_halves(
    amounts: Column, counts: Integers, sizes: range, window: tuple[int, int], limits: Limits
) -> Iterator[Integers]:
    """The copies in every set in a window, size by size, as Horowitz and Sahni (1974) find one.

    It lists all the sets of each half of the items, which for few items is the shorter way.
    """
    reach = sum(map(abs, amounts * counts.astype(object))) + 1
    low, high = (min(max(end, -reach), reach) for end in window)
    amounts, shape = amounts.astype(np.int64) if reach < 2**61 else amounts, (counts + 1).tolist()
    cut = min(range(len(shape)), key=lambda at: math.prod(shape[:at]) + math.prod(shape[at:]))
    shapes = [1, *shape[:cut]], [1, *shape[cut:]]
    limits.charge(sum(map(math.prod, shapes)) * _part_bytes(amounts))
    left, right = (_by_size(amounts[at], counts[at], limits) for at in np.s_[:cut, cut:])
    for size in sizes:
        for own in range(max(size + 1 - len(right), 0), min(size + 1, len(left))):
            (sums, codes), (other_sums, other_codes) = left[own], right[size - own]
            # Only the sums that the other list can complete, with their keys in rising order.
            ends = low - other_sums[-1], high - other_sums[0] + 1
            useful = slice(*np.searchsorted(sums, np.array(ends, sums.dtype)))
            sums, codes = sums[useful][::-1], codes[useful][::-1]
            limits.tick(WORK_PER_PART * (len(sums) + WORK_PER_STEP))
            firsts = np.searchsorted(other_sums, low - sums)
            hits = np.flatnonzero(other_sums.take(firsts, mode="clip") <= high - sums)
            firsts, codes = firsts[hits], codes[hits]
            widths = np.searchsorted(other_sums, high - sums[hits], "right") - firsts
            for at, steps in _pairs(widths, limits):
                for pair in zip(codes[at], other_codes[firsts[at] + steps], strict=True):
                    first, second = map(np.unravel_index, pair, shapes)
                    yield np.array(first[1:] + second[1:], np.int64)


def _by_size(amounts: Column, counts: Integers, limits: Limits) -> list[tuple[Column, Integers]]:
    """For each size, the sorted sums of all sets, and their copies as one number in mixed radix."""
    sums, sizes = np.zeros(1, amounts.dtype), np.zeros(1, np.int16)
    for amount, count in zip(amounts, counts, strict=True):
        sums = np.add.outer(sums, np.arange(count + 1).astype(amounts.dtype) * amount).ravel()
        sizes = np.add.outer(sizes, np.arange(count + 1, dtype=np.int16)).ravel()
    lists = []
    for size in range(counts.sum() + 1):
        limits.check()
        codes = np.flatnonzero(sizes == size)
        codes = codes[_stable_order(sums[codes])]
        lists.append((sums[codes], codes))
    return lists


def _part_bytes(amounts: Column) -> int:
    is_long = bool(amounts.dtype == object)
    return BYTES_PER_PART + is_long * (int(np.abs(amounts).max()).bit_length() // 4 + 64)


def _pairs(widths: Integers, limits: Limits) -> Iterator[tuple[Integers, Integers]]:
    """Each index with each number under its width, in pieces."""
    stops = np.cumsum(widths)
    for start in range(0, int(stops[-1]) if len(stops) else 0, PIECE):
        serials = np.arange(start, min(start + PIECE, stops[-1]))
        limits.tick(WORK_PER_PART * len(serials))
        first, last = np.searchsorted(stops, serials[[0, -1]], "right")
        lengths = np.diff(stops[first : last + 1].clip(max=serials[-1] + 1), prepend=start)
        indices = np.repeat(np.arange(first, last + 1), lengths)
        yield indices, serials - (stops[indices] - widths[indices])


def _stable_order(sums: Column) -> Integers:
    """A stable argsort. Sorting each sum with its index in the low bits is several times faster."""
    bits = len(sums).bit_length()
    if sums.dtype == object or int(np.abs(sums).max()) >> (62 - bits):
        return np.argsort(sums, kind="stable")
    order: Integers = np.sort((sums << bits) + np.arange(len(sums))) & ((1 << bits) - 1)
    return order
