"""Goes through the sizes that a match may have, from the least, until enough are found.

For each size, bounds fix the copies that every match takes, and `join` lists the rest. If matches
abound, a *core* has enough of them: the sets that differ from the largest amounts in their last
few copies only. So ever larger cores come first. If the lists outgrow a budget, few items go to
`join_halves`, for this size and all the others. With many, the size goes to the solver of
`choose`, as the greatest sums with that many picks that do not pass the window.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import closing
from itertools import accumulate
from operator import mul

import numpy as np

from knapfast._api.matching.join import JoinTooLong, join, join_halves
from knapfast._api.solution import Selection
from knapfast._model.input.columns import LIMIT, Column
from knapfast._model.native import Call, choosing
from knapfast._model.results.endings import Status
from knapfast._runtime.native import Halted, Limits
from knapfast._runtime.results import Integers

# These choose between methods, each of which is exact.
CORES = (2, 3, 4, 5, 6, 8, 12)
FEW_ITEMS = 32  # whose whole lists are shorter than the cores' together
FEW_COPIES, FEW_SETS = 100, 2**44  # whose halves can be listed
BUDGET, LONG_SET_BUDGET = 2**24, 2**20  # in stored parts, up to the largest core and past it
# After so many sizes the solver is asked whether any match is left. If there are few possible
# sums, which bound its lists, it is asked as soon as the joins have done some work.
FRUITLESS_SIZES, FEW_SUMS, SOME_WORK = 64, 2**32, 2**24
SOLVER_REACH = 2**59
BYTES_PER_MATCH = 1000  # beside its copies


class _Largest:
    """The sum of the k largest copies, which is concave in k."""

    def __init__(self, amounts: list[int], counts: list[int]) -> None:
        self.amounts, self.sizes = amounts, [0, *accumulate(counts)]
        self.sums: list[int] = [0, *accumulate(map(mul, amounts, counts))]

    def sum(self, size: int) -> int:
        """For a size from 1 to the number of copies."""
        at = bisect_left(self.sizes, size) - 1
        return self.sums[at] + (size - self.sizes[at]) * self.amounts[at]

    def sizes_reaching(self, total: int) -> range:
        """The sizes, from 1, whose sum is at least a total."""
        end = min(self.sizes[-1], LIMIT)
        peak = min(self.sizes[sum(amount > 0 for amount in self.amounts)], end)
        first = bisect_left(range(1, peak + 1), total, key=self.sum) + 1
        falling = range(peak + 1, end + 1)
        return range(
            first, peak + 1 + bisect_left(falling, True, key=lambda k: self.sum(k) < total)
        )


class Amounts:
    """Whole amounts with their counts, and the matches found so far, as copies of each."""

    def __init__(
        self, amounts: Column, counts: Integers, low: int, high: int, limit: int, limits: Limits
    ) -> None:
        self.limit, self.limits, self.length = limit, limits, len(amounts)
        self.found: dict[bytes, Integers] = {}
        self.status = Status.OPTIMAL
        signed = amounts * counts.astype(object)
        least, most = signed[signed < 0].sum(), signed[signed > 0].sum()
        usable = np.where(amounts > 0, amounts <= high - least, amounts >= low - most)
        indices = np.flatnonzero(usable & (signed != 0))
        self.indices = indices[np.argsort(-amounts[indices], kind="stable")]
        unit = math.gcd(*amounts[indices]) or 1
        self.amounts, self.counts = amounts[self.indices] // unit, counts[self.indices]
        self.low, self.high = -(-low // unit), high // unit
        self.largest = _Largest(self.amounts.tolist(), self.counts.tolist())
        is_few = self.largest.sizes[-1] <= FEW_COPIES
        self.sets = math.prod((self.counts + 1).tolist()) if is_few else math.inf

    def search(self, most_items: int) -> None:
        """Find `limit` matches, or all. Raises Halted on a limit."""
        smallest = _Largest((-self.amounts[::-1]).tolist(), self.counts[::-1].tolist())
        spans = self.largest.sizes_reaching(self.low), smallest.sizes_reaching(-self.high)
        first, stop = max(span.start for span in spans), min(span.stop for span in spans)
        sizes = range(first, min(stop, most_items + 1) if self.low <= self.high else 0)
        vouched = -1  # the number found when the solver last saw a further match
        for size in sizes:
            self.limits.check()
            wanted = self.limit - len(self.found)
            is_listed = self._list(size, wanted)
            if len(self.found) == self.limit:
                return
            if not is_listed and self.sets <= FEW_SETS:
                window, rest = (self.low, self.high), range(size, sizes.stop)
                for copies in join_halves(self.amounts, self.counts, rest, window, self.limits):
                    if self._keep(copies):
                        break
                return
            is_due = not is_listed or (size - first) % FRUITLESS_SIZES == FRUITLESS_SIZES - 1
            is_due |= self.limits.work > SOME_WORK and self._spread() < FEW_SUMS
            if is_due and vouched < self.limit - wanted and self._suits_solver(sizes[-1]):
                if not self._solve((size, sizes[-1]), 1):
                    return
                vouched = self.limit - wanted
            if not is_listed and self._solve((size, size), 1, keep=True):
                self._solve((size, size), wanted, keep=True)
            if len(self.found) == self.limit:
                return

    def _list(self, size: int, wanted: int) -> bool:
        """Add the matches of one size by joins, and say whether those kept to their budgets."""
        fixed = self._fixed(size)
        for taken in self._cores(size, fixed):
            rest, sum_taken = size - int(taken.sum()), self.amounts @ taken.astype(object)
            window = self.low - sum_taken, self.high - sum_taken
            if not rest:
                if window[0] <= 0 <= window[1]:
                    self._keep(taken)
                continue
            allowed: float = BUDGET if rest <= CORES[-1] else LONG_SET_BUDGET
            if self.sets <= FEW_SETS:
                allowed = math.isqrt(int(self.sets)) + 2**12
            elif not self._suits_solver(size):
                allowed = math.inf
            counts = np.minimum(self.counts - taken, rest)
            if rest * max(len(taken), 16) > 16 * allowed:
                return False
            try:
                sets = join(self.amounts, counts, rest, window, wanted, allowed, self.limits)
                with closing(sets):
                    for items in sets:
                        if self._keep(taken + np.bincount(items, minlength=len(taken))):
                            return True
            except JoinTooLong:
                return False
        return True

    def _cores(self, size: int, fixed: Integers) -> Iterator[Integers]:
        """The copies that are taken in each core, and last those that every match takes."""
        for core in CORES if len(fixed) > FEW_ITEMS else ():
            if core < size - fixed.sum():
                yield np.maximum(fixed, self._first_copies(size - core))
        yield fixed

    def _first_copies(self, size: int) -> Integers:
        """The copies of each item among the `size` largest."""
        at = bisect_left(self.largest.sizes, size) - 1
        taken = np.where(np.arange(len(self.counts)) < at, self.counts, 0)
        taken[at] = size - self.largest.sizes[at]
        return taken

    def _fixed(self, size: int) -> Integers:
        """The copies that every match of a size takes.

        The largest copies exceed the window's low end by some slack. For each copy of an item that
        a set gives up, it takes a copy of a later item that they left, and so loses at least the
        difference between the item and the first such one.
        """
        taken, slack = self._first_copies(size), self.largest.sum(size) - self.low
        spare = np.flatnonzero(taken < self.counts)
        for item in np.flatnonzero(taken).tolist() if len(spare) else ():
            if (substitute := max(item + 1, spare[0])) < len(taken):
                loss = self.amounts[item] - self.amounts[substitute]
                taken[item] -= min(slack // loss, int(taken[item])) if loss else taken[item]
        return taken

    def _spread(self) -> int:
        return int(abs(self.amounts) @ self.counts.astype(object))

    def _suits_solver(self, size: int) -> bool:
        return bool(max(self.amounts[0], -self.amounts[-1]) * size < SOLVER_REACH)

    def _solve(self, picks: tuple[int, int], wanted: int, keep: bool = False) -> bool:
        """Whether some match has so many copies. It seeks `wanted`, and perhaps keeps them."""
        amounts, counts = self.amounts.astype(np.int64), np.minimum(self.counts, picks[1])
        high = min(self.high, SOLVER_REACH)
        given = counts if counts.max() > 1 else None
        model = choosing(amounts, amounts, high, None, picks, False, counts=given)
        best = Call(0, limits=self.limits).answer(Selection, model, False, wanted - 1)
        for found in (best, *best.runners_up) if keep else ():
            if found.value >= self.low and len(self.found) < self.limit:
                self._keep(found.x)
        if not best.success:
            self.status = best.status
            raise Halted
        return bool(best.value >= self.low)

    def _keep(self, copies: Integers) -> bool:
        """Add a match if it is new, and say whether there are enough."""
        x = np.zeros(self.length, np.int64)
        x[self.indices] = copies
        if (key := x.tobytes()) not in self.found:
            self.found[key] = np.frombuffer(key, np.int64)
            self.limits.charge(len(key) + BYTES_PER_MATCH)
        self.limits.tick(self.length + 1000)
        return len(self.found) == self.limit
