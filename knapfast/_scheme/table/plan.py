"""Lots on their way into one table: their order, their shares of the allowance, their classes."""

from math import gcd, sqrt
from typing import NamedTuple

import numpy as np

from knapfast._runtime.native import Limits, key_order
from knapfast._runtime.results import Integers
from knapfast._scheme._native import longest_table, multiply, table_best, table_staircase
from knapfast._scheme.lots import Lot, cells_of, joint_cap
from knapfast._scheme.rows import PROFIT, WEIGHT, chunks, joined, sorted_by, take
from knapfast._scheme.table.pitches import (
    CELLS,
    PITCH_ROWS,
    PitchRequest,
    ProfitCells,
    choose_pitches,
    expected_pitch,
    free_remainder,
)
from knapfast._scheme.task import PassTask

ENTRIES_PER_OPERATION = 48  # on average, as most passes over the table skip much of it
CLASS_ROWS = 128  # a class takes about as long as so many of its items, at most
WIDTHS = 6  # at which cells are counted
LOT_WORK = 100_000  # operations for choosing a lot's pitches
PREPAID = 0, 0.3, 0.5, 0.7, 0.85  # the parts of the allowance that are tried
BEGIN, COUNT, PITCH, MULTIPLE, CAP = range(5)  # the columns of the table's classes


class Place(NamedTuple):
    """A lot in the table."""

    lot: Lot
    cap: int  # of the table with this lot and those before it
    width: int
    counts: list[tuple[int, int]]  # for cells of width * 2**k: see `classes_and_rows`

    def classes_and_rows(self, remainder: float) -> tuple[int, int]:
        """About how many classes leave this remainder, and how many passes they take."""
        k = min(int(remainder / (2 * self.width)).bit_length(), len(self.counts) - 1)
        return self.counts[k]


class Division(NamedTuple):
    """A division of the allowance, and about what it leads to."""

    prepaid: float
    claims: list[float]  # the lots share the rest in these proportions
    work: int  # in operations
    length: float  # the table's greatest


class Tabulation:
    """Chan's table for some lots. Those of least cap go first, while the table is short."""

    def __init__(self, lots: list[Lot], share: int, task: PassTask) -> None:
        """Plan a table that loses at most `share`."""
        self.task, self.share = task, share
        self.resolution = 1 << max(60 - task.cap.bit_length(), 0)  # of the pitches' fixed point
        self.allowance = (share + 1) * self.resolution - 1  # a loss of whole profits is whole
        self.for_pitches = self.allowance if task.focus else self.allowance * 3 // 4
        self.divisor = gcd(*(common_divisor(lot.items, task.limits) for lot in lots))
        lots = sorted(lots, key=lambda lot: lot.cap)
        self.places = [self.place(lot, joint_cap(lots[: k + 1])) for k, lot in enumerate(lots)]
        plans = [self.divide(prepaid, by_length=False) for prepaid in PREPAID]
        longest = longest_table(task.limits)
        if any(plan.length > longest for plan in plans):
            plans += [self.divide(prepaid, by_length=True) for prepaid in PREPAID]
        self.plan = min(plans, key=lambda plan: (max(plan.length, longest), plan.work))
        self.fits = self.plan.length <= longest

    def place(self, lot: Lot, cap: int) -> Place:
        """Count the lot's cells at several widths."""
        width = self.share * int(lot.items[0, PROFIT]) // (8 * self.task.cap) + 1
        lows, _, sizes = cells_of(lot, width, self.task.limits)
        cells, counts = lows // width, []
        for _ in range(WIDTHS):
            rows = len(cells) + int(sizes.clip(max=min(lot.most_items, CLASS_ROWS)).sum()) // 2
            counts.append((len(cells), rows))
            firsts = np.flatnonzero(np.diff(cells // 2, prepend=-1))
            cells, sizes = cells[firsts] // 2, np.add.reduceat(sizes, firsts)
        return Place(lot, cap, width, counts)

    def divide(self, prepaid: float, by_length: bool) -> Division:
        """Shares that make the work small, or else the length.

        A lot's work falls about as its share grows, so the best shares are in proportion to the
        work that they lead to. Likewise, the longest lots should get more until all are alike.
        """
        allowance = (self.for_pitches + 1) / self.resolution
        rate, claims = prepaid * allowance / self.task.cap, [1.0] * len(self.places)
        for _ in range(4):
            unit = (1 - prepaid) * allowance / sum(claims)
            shares = [unit * claim for claim in claims]
            sizes = [self.size(*pair, rate) for pair in zip(self.places, shares, strict=True)]
            works, lengths = zip(*sizes, strict=True)
            plan = Division(prepaid, claims, int(sum(works)), max(lengths))
            needs = [share * length for share, length in zip(shares, lengths, strict=True)]
            if not by_length:
                needs = [sqrt(share * work) for share, work in zip(shares, works, strict=True)]
            claims = [max(need, sum(needs) / (32 * len(needs))) for need in needs]
        return plan

    def size(self, place: Place, share: float, rate: float) -> tuple[float, float]:
        """About how many operations a lot takes, and how long the table is for it."""
        low = int(place.lot.items[0, PROFIT])
        most, prepaid = place.lot.most_items, rate * low
        classes, rows = place.classes_and_rows(free_remainder(most, share, prepaid))
        pitch, pitches = expected_pitch(most, share, prepaid, classes)
        length = place.cap / max(min(pitch, low), self.divisor) + 1
        rows += int(PITCH_ROWS * pitches)
        return rows * length / ENTRIES_PER_OPERATION + LOT_WORK, length

    def staircase(self) -> Integers:
        """The lots' staircase."""
        task, (items, classes, loss) = self.task, self.classes()
        thinning = self.allowance - loss
        steps, thinned = table_staircase(items, classes, task.capacity, thinning, task.unions)
        task.ledger.charge("table", (loss + thinned) // self.resolution)
        return steps

    def best(self, others: Integers, least: int) -> Integers:
        """A staircase of the one set that goes best with a step of `others`. It may be empty if no
        set of the lots is worth `least` with one."""
        task, (items, classes, loss) = self.task, self.classes()
        task.ledger.charge("table", loss // self.resolution)
        others = joined([others], task.limits)
        for part in chunks(len(others), task.limits):
            others[part, PROFIT] *= self.resolution
        least = least * self.resolution - loss
        return table_best(items, classes, task.capacity, others, least, task.unions)

    def count(self, items: Integers, classes: Integers) -> None:
        """Enter the table in the statistics."""
        task = self.task
        tails = [place.lot for place in self.places if place.lot.tail_of]
        task.stats.update(table_items=len(items), tail_items=sum(len(lot.items) for lot in tails))
        task.stats.update(classes=len(classes), pitches=len(np.unique(classes[:, PITCH])))
        task.stats["levels"] = max(
            task.stats["levels"], *(place.lot.tail_of + 1 for place in self.places)
        )

    def classes(self) -> tuple[Integers, Integers, int]:
        """The items and classes for the table, and their loss, in the pitches' fixed point."""
        limits, resolution, whole_cap = self.task.limits, self.resolution, self.task.cap
        allowance = self.for_pitches
        claims = [int(2**20 * claim / max(self.plan.claims)) + 1 for claim in self.plan.claims]
        prepaid = allowance * int(100 * self.plan.prepaid) // 100
        all_items: list[Integers] = []
        all_classes, loss, pitch = [], prepaid, 0
        for k, place in enumerate(self.places):
            lot = place.lot
            share = (allowance - loss) * claims[k] // sum(claims[k:])
            least = prepaid * int(lot.items[0, PROFIT]) // whole_cap
            remainder = int(free_remainder(lot.most_items, share, least)) // resolution
            cells = cells_of(lot, remainder // CELLS + 1, limits)
            rows = place.classes_and_rows(remainder)[1]
            fine = ProfitCells(cells.lows * resolution, cells.highs * resolution, cells.counts)
            paid = cells.lows.copy()
            multiply(paid, prepaid, whole_cap, limits)
            request = PitchRequest(
                lot.most_items, rows, share, paid, self.divisor * resolution, pitch
            )
            pitches, lost = choose_pitches(fine, request, limits)
            items, classes = classes_of(lot, cells, pitches, fine.lows // pitches, limits)
            classes[:, BEGIN] += sum(map(len, all_items))
            classes[:, CAP] = place.cap * resolution
            all_items.append(items)
            all_classes.append(classes)
            loss, pitch = loss + lost, int(classes[-1, PITCH])
        items, classes = joined(all_items, limits), joined(all_classes, limits)
        self.count(items, classes)
        return items, classes, loss


def common_divisor(items: Integers, limits: Limits) -> int:
    """The greatest common divisor of the profits."""
    return gcd(*(int(np.gcd.reduce(items[part, PROFIT])) for part in chunks(len(items), limits)))


def classes_of(
    lot: Lot, cells: ProfitCells, pitches: Integers, multiples: Integers, limits: Limits
) -> tuple[Integers, Integers]:
    """The lot's items by class and then weight; and the classes, but for the cap.

    Of one pitch the most efficient classes go first, since the others then change fewer entries.
    """
    order = np.lexsort((multiples, pitches))
    is_first = (np.diff(pitches[order], prepend=0) | np.diff(multiples[order], prepend=0)) != 0
    places = np.empty_like(order)
    places[order] = is_first.cumsum()
    items, keys = sorted_by(lot.items, WEIGHT, limits), limits.empty(len(lot.items))
    for part in chunks(len(items), limits):
        keys[part] = places[np.searchsorted(cells.highs, items[part, PROFIT])]
    items = take(items, key_order(keys, limits), limits)
    counts = np.add.reduceat(cells.counts[order], np.flatnonzero(is_first))
    classes, firsts = limits.empty((len(counts), 5)), order[is_first]
    classes[:, BEGIN] = counts.cumsum() - counts
    classes[:, COUNT] = np.minimum(counts, (lot.cap // cells.lows[firsts]).clip(max=lot.most_items))
    classes[:, PITCH], classes[:, MULTIPLE] = pitches[firsts], multiples[firsts]
    costs = items[classes[:, BEGIN], WEIGHT] / classes[:, MULTIPLE]
    return items, take(classes, np.lexsort((costs, classes[:, PITCH])), limits)
