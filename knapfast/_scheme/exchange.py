"""Greedy exchange: a diverse head can stand in for most of the tail.

The proof is in docs/internals/algorithm.md.
"""

from collections.abc import Iterator
from math import isqrt
from typing import NamedTuple

from knapfast._runtime.native import Limits
from knapfast._runtime.results import Integers
from knapfast._scheme._native import match_pairs
from knapfast._scheme.lots import Lot, part_of, profit_groups
from knapfast._scheme.rows import PROFIT, ascending
from knapfast._scheme.table.plan import Tabulation
from knapfast._scheme.task import PassTask

CROWD = 6  # a lot is crowded with more than this many times the items that can be taken
EXCHANGE_WORK = 200  # about the operations that looking for an exchange takes for each item
FIRST_HEAD = 3  # times those items: the least head that is tried


class HeadTerms(NamedTuple):
    """What a head must manage, for a lot whose profits are within a factor of two."""

    highest: int  # of the lot's profits
    most_items: int
    gap: int  # the most that one swap may lose (G)
    least_tail_cap: int
    most_pairs: int


class Pairs(NamedTuple):
    """Pairs of profits, each at least `spread` apart and with one of at most `lower`."""

    number: int
    spread: int
    lower: int


class Exchange(NamedTuple):
    """A solution needs no more than `tail_cap` (the paper's B) from the items after the head."""

    head: int
    tail_cap: int
    loss: int


def split_groups(items: Integers, allowance: int, task: PassTask) -> tuple[list[Lot], int]:
    """The lots of items sorted by efficiency, and what keeping to their caps may lose."""
    lots, crowded, loss = [], [], 0
    for members, group in profit_groups(items, task):
        if is_crowded(group, task):
            crowded.append((members, group))
        else:
            lots.append(group)
    for members, group in crowded:
        for lot, lost in split_group(members, group, allowance // len(crowded), task):
            lots.append(lot)
            loss += lost
    return lots, loss


def is_crowded(lot: Lot, task: PassTask) -> bool:
    """Whether far more items are there than can be taken, and a table of them would take long."""
    if len(lot.items) <= CROWD * lot.most_items:
        return False
    return Tabulation([lot], task.ledger.share(1, 2), task).plan.work > EXCHANGE_WORK * len(
        lot.items
    )


def split_group(
    items: Integers, lot: Lot, allowance: int, task: PassTask
) -> Iterator[tuple[Lot, int]]:
    """Head after head of a profit group sorted by efficiency, each with its exchange's loss."""
    while is_crowded(lot, task):
        exchange = find_exchange(items, lot, allowance * 2 // 3, task.limits)
        if exchange is None:
            break
        yield part_of(lot, items[: exchange.head], lot.cap, task), exchange.loss
        items, allowance = items[exchange.head :], allowance - exchange.loss
        lot = part_of(lot, items, exchange.tail_cap, task)._replace(tail_of=lot.tail_of + 1)
    yield lot, 0


def terms_for(lot: Lot, allowance: int) -> HeadTerms | None:
    """Terms that leave a tail of Õ(√M) items and at most half the cap, if there are any."""
    highest = int(lot.items[-1, PROFIT])
    least_pairs, affordable = 4 + isqrt(lot.most_items) // 4, lot.cap // (2 * highest)
    if affordable < least_pairs:
        return None
    gap = allowance // (lot.cap // (least_pairs * highest + 1))
    most_pairs = least_pairs + 3 * (highest // (gap + 1)).bit_length()
    return HeadTerms(
        highest, lot.most_items, gap, least_pairs * highest, min(most_pairs, affordable)
    )


def find_exchange(items: Integers, lot: Lot, allowance: int, limits: Limits) -> Exchange | None:
    """An exchange whose head is the first tried, or at most M items longer than one that fails."""
    terms = terms_for(lot, allowance)
    if terms is None or tail_cap_after(items[:-1], terms, limits) is None:
        return None
    failed = head = FIRST_HEAD * lot.most_items
    while (tail_cap := tail_cap_after(items[:head], terms, limits)) is None:
        failed, head = head, min(2 * head, len(items) - 1)
    while head - failed > lot.most_items:
        middle = (failed + head) // 2
        found = tail_cap_after(items[:middle], terms, limits)
        if found is None:
            failed = middle
        else:
            head, tail_cap = middle, found
    return Exchange(head, tail_cap, terms.gap * (lot.cap // (tail_cap + 1)))


def tail_cap_after(head: Integers, terms: HeadTerms, limits: Limits) -> int | None:
    """The tail cap that a head allows, or None if it cannot meet the terms.

    Whatever M items a solution takes, the head has unused pairs such that one item from each
    reaches `reach` targets in a row, to within the gap from below. The first is at most `first`.
    """
    profits = ascending(head[:, PROFIT], limits)
    reach, first, pairs = terms.gap + 1, 0, 0
    while reach < terms.highest:
        found = widest_pairs(profits, reach, pairs, terms, limits)
        if found is None:
            return None
        reach += found.number * found.spread
        first += found.number * found.lower
        pairs += found.number
    return max(first, terms.least_tail_cap)


def widest_pairs(
    profits: Integers, reach: int, earlier: int, terms: HeadTerms, limits: Limits
) -> Pairs | None:
    """Pairs of ascending profits, as far apart as is found within the reach, that a solution and
    so many earlier pairs leave free. Narrow ones come in numbers, so that the reach grows fast."""
    spread = min(reach, int(profits[-1] - profits[0])) * 7 // 8 + 1
    growth = min(reach // 4, terms.highest - reach)
    while spread * (terms.most_pairs - earlier) >= max(growth, 1):
        number = min(growth // spread + 1, terms.most_pairs - earlier)
        # Each item that is taken, or in another pair, spoils at most one.
        needed = terms.most_items + 2 * (earlier + number) - 1
        lower = match_pairs(profits, spread, reach, needed, limits)
        if lower is not None:
            return Pairs(number, spread, lower)
        spread = spread * 3 // 4
    return None
