"""Lots on their way into one table: their order, their shares of the allowance, their classes."""

from collections.abc import Iterator
from itertools import accumulate
from math import gcd, isqrt
from operator import mul
from typing import NamedTuple

import numpy as np

from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Integers
from knapfast._runtime.sorting import key_order
from knapfast._scheme.lots import Lot, cells_of, sorted_lot
from knapfast._scheme.rows import PROFIT, WEIGHT, chunks, joined, sorted_by, take
from knapfast._scheme.task import Task
from knapfast._uniform.pitches import ENTRIES_PER_OPERATION, Cells, Demand, choose_pitches, forecast
from knapfast._uniform.table import fill_table, table_fits

POOL = 4  # lots that are tried as one
LOT_ROWS = 16  # what a lot costs besides its items, in passes over the table
LOT_WORK = 100_000  # and in operations for choosing its pitches
BEGIN, COUNT, PITCH, MULTIPLE, CAP = range(5)  # the columns of `fill_table`'s classes


class Place(NamedTuple):
    """A lot in the table, with the size that it would have if it had the whole allowance."""

    lot: Lot
    cap: int  # of the table with this lot and those before it
    rows: int
    length: int

    @property
    def claim(self) -> int:
        """Its work falls as its allowance grows, so shares in this proportion cost least."""
        return isqrt(self.rows * self.length) + 1


class Tabulation:
    """Chan's table for some lots. Those of least cap go first, while the table is short."""

    def __init__(self, lots: list[Lot], task: Task) -> None:
        self.task = task
        self.resolution = 1 << max(60 - task.cap.bit_length(), 0)  # of the pitches' fixed point
        self.divisor = gcd(*(common_divisor(lot.items, task.limits) for lot in lots))
        self.places = min(map(self.line_up, self.poolings(lots)), key=self.work_of)
        self.work = self.work_of(self.places)  # roughly, in operations

    def poolings(self, lots: list[Lot]) -> Iterator[list[Lot]]:
        """The lots as they are, and with neighbours in profit as one, but for the tails."""
        heads = [lot for lot in lots if not lot.tail_of]
        heads.sort(key=lambda lot: lot.items[0, PROFIT])
        tails = [lot for lot in lots if lot.tail_of]
        yield lots
        while len(heads) > 1:
            ends = range(len(heads), 0, -POOL)[::-1]
            heads = [self.pool(heads[max(end - POOL, 0) : end]) for end in ends]
            yield heads + tails

    def pool(self, lots: list[Lot]) -> Lot:
        """Several lots as one."""
        items = joined([lot.items for lot in lots], self.task.limits)
        return sorted_lot(items, min(self.task.cap, sum(lot.cap for lot in lots)), self.task)

    def line_up(self, lots: list[Lot]) -> list[Place]:
        """The lots' places, in order."""
        lots, places = sorted(lots, key=lambda lot: lot.cap), []
        allowance = self.task.ledger.share(2, 3)
        for lot, caps in zip(lots, accumulate(lot.cap for lot in lots), strict=True):
            cells, cap = cells_of(lot, allowance, self.task.limits), min(caps, self.task.cap)
            rows, length = forecast(cells, lot.most_items, cap, allowance)
            places.append(Place(lot, cap, rows + LOT_ROWS, min(length, cap // self.divisor + 1)))
        return places

    def lengths(self, places: list[Place]) -> list[int]:
        """About how long the table is at each place, once the allowance is shared."""
        claims = sum(place.claim for place in places)
        return [
            min(place.length * claims // place.claim, place.cap // self.divisor + 1)
            for place in places
        ]

    def work_of(self, places: list[Place]) -> int:
        """About how many operations the table takes."""
        entries = sum(map(mul, (place.rows for place in places), self.lengths(places)))
        return int(entries) // ENTRIES_PER_OPERATION + LOT_WORK * len(places)

    def fits(self) -> bool:
        """Whether the memory limit seems to allow the table."""
        rows = sum(place.rows for place in self.places)
        return table_fits(max(self.lengths(self.places)), rows, self.task.limits)

    def fill(self, other_parts: int) -> Integers:
        """The lots' staircase, leaving enough in the ledger to add so many others to it."""
        task, resolution = self.task, self.resolution
        best_only = task.focus is not None and not other_parts
        summing_is_free = other_parts <= (task.focus is not None)
        share = task.ledger.share() if summing_is_free else task.ledger.share(2, 3)
        allowance = (share + 1) * resolution - 1  # a loss of whole profits is a whole number
        items, classes, loss = self.classes(allowance if best_only else allowance * 3 // 4)
        thinning = None if best_only else allowance - loss
        staircase, thinned = fill_table(items, classes, task.capacity, thinning, task.unions)
        task.ledger.charge("table", (loss + thinned) // resolution)
        tails = [place.lot for place in self.places if place.lot.tail_of]
        task.stats.update(table_items=len(items), tail_items=sum(len(lot.items) for lot in tails))
        task.stats.update(classes=len(classes), pitches=len(np.unique(classes[:, PITCH])))
        task.stats["levels"] = max(
            task.stats["levels"], *(place.lot.tail_of + 1 for place in self.places)
        )
        return staircase

    def classes(self, allowance: int) -> tuple[Integers, Integers, int]:
        """The items and classes for `fill_table`, and their loss, in the pitches' fixed point."""
        limits, resolution = self.task.limits, self.resolution
        floor = sum(place.claim for place in self.places) // (8 * len(self.places))
        claims = [max(place.claim, floor) for place in self.places]
        all_items: list[Integers] = []
        all_classes, loss, pitch = [], 0, 0
        for k, (lot, cap, _, _) in enumerate(self.places):
            share = (allowance - loss) * claims[k] // sum(claims[k:])
            cells = cells_of(lot, share // resolution, limits)
            fine = Cells(cells.lows * resolution, cells.highs * resolution, cells.counts)
            demand = Demand(
                cap * resolution, lot.most_items, share, self.divisor * resolution, pitch
            )
            pitches, lost = choose_pitches(fine, demand, limits)
            items, classes = classes_of(lot, cells, pitches, fine.lows // pitches, limits)
            classes[:, BEGIN] += sum(map(len, all_items))
            classes[:, CAP] = demand.cap
            all_items.append(items)
            all_classes.append(classes)
            loss, pitch = loss + lost, int(classes[-1, PITCH])
        return joined(all_items, limits), joined(all_classes, limits), loss


def common_divisor(items: Integers, limits: Limits) -> int:
    """The greatest common divisor of the profits."""
    return gcd(*(int(np.gcd.reduce(items[part, PROFIT])) for part in chunks(len(items), limits)))


def classes_of(
    lot: Lot, cells: Cells, pitches: Integers, multiples: Integers, limits: Limits
) -> tuple[Integers, Integers]:
    """The lot's items by pitch, then multiple, then weight; and their classes, but for the cap."""
    order = np.lexsort((multiples, pitches))
    is_first = (np.diff(pitches[order], prepend=0) | np.diff(multiples[order], prepend=0)) != 0
    places = np.empty_like(order)
    places[order] = is_first.cumsum()
    items, keys = sorted_by(lot.items, WEIGHT, limits), limits.empty(len(lot.items))
    for part in chunks(len(items), limits):
        keys[part] = places[np.searchsorted(cells.highs, items[part, PROFIT])]
    counts = np.add.reduceat(cells.counts[order], np.flatnonzero(is_first))
    classes, firsts = limits.empty((len(counts), 5)), order[is_first]
    classes[:, BEGIN] = counts.cumsum() - counts
    classes[:, COUNT] = np.minimum(counts, (lot.cap // cells.lows[firsts]).clip(max=lot.most_items))
    classes[:, PITCH], classes[:, MULTIPLE] = pitches[firsts], multiples[firsts]
    return take(items, key_order(keys, limits), limits), classes
