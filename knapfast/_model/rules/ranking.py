"""The k best sets, by partitioning the rest of each solved region (Lawler, 1972; Murty, 1968).

Every set that has not been found lies in one part of a queue, which is ordered by bound. A part
at the top is solved, and when it comes to the top again it is split around its set. The search
ends once the top's bound is within eps of the last place.

A solved part's bound is within eps of its set. So when the k-th solved part comes to the top, the
bound is within eps of k sets: fewer than k parts are split, into at most 2n parts each. Few of
those are ever solved, as each starts with a Lagrangian bound. And each solve gets only a share of
eps, so that where good sets are many, single swaps in its set prove the next parts with no solve.
"""

import heapq
import math
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from knapfast._model.certify.sums import admits
from knapfast._model.input.columns import INT64, LIMIT, Column, as_float, rough
from knapfast._model.native import RANKING_SHARE, Model, Result, assembled
from knapfast._model.rules.regions import PROFIT_ALONE, WEIGHT_ALONE, Price, Region, total
from knapfast._model.rules.standings import Bound, Standings
from knapfast._runtime.results import Integers

ROUNDING = 2.0**-50  # several times what one operation on floats loses
TINY = 2.0**-1000  # and far more than an underflow does
BYTES_PER_ITEM = 24, 64  # of a solved part, and of a split one


def finite_region(model: Model, spare: int) -> Region:
    """The model's region, less copies that cannot fit, or are `spare` more than a demand needs.

    A cover with more copies than that is no better than each of `spare` + 1 covers with fewer.
    """
    region = Region.of(model)
    if model.kind == "choose":
        return region
    weights, amount = rough(model.weights), max(as_float(model.capacity), 0)
    with np.errstate(all="ignore"):
        filling = np.fmin((amount + TINY) / (weights - TINY).clip(0) * (1 + ROUNDING), LIMIT)
    if model.kind == "pack":
        return region._replace(most=np.minimum(region.most, filling.astype(INT64)))
    needed = np.maximum(np.where(weights > 0, filling.astype(INT64) + 1, 0), region.least)
    most = np.minimum(region.most, needed + min(spare, LIMIT // 2))
    return region._replace(most=np.where(model.values < 0, region.most, most))


class Relaxation:
    """Lagrangian bounds in floats, each with room for its own rounding."""

    def __init__(self, standings: Standings, region: Region) -> None:
        model, side = standings.model, -1 if standings.model.kind == "cover" else 1
        self.profits, self.weights = (
            standings.sign * rough(model.values),
            side * rough(model.weights),
        )
        self.capacity = side * as_float(model.capacity)
        self.whole = model.values.dtype != object and (self.profits == self.profits.round()).all()
        limits = standings.call.limits
        run, rise = region.break_price(self.profits, self.weights, self.capacity, limits)[0]
        self.price = Price(1, rise / run) if run > 0 and rise > 0 else PROFIT_ALONE

    def bounds(self, region: Region, x: Integers, price: Price) -> tuple[Column, Column, Column]:
        """For each item, bounds on the sets with fewer copies than x, with more, and no fewer.

        At WEIGHT_ALONE they say only whether such a set can fit.
        """
        rounding = ROUNDING * price.gain(abs(self.profits), -abs(self.weights))
        gains = price.gain(self.profits, self.weights) + rounding + TINY * (1 + price.per_weight)
        best = region.best_set(gains)
        charge = price.per_weight and price.per_weight * self.capacity
        size = total(abs(gains), best) + abs(charge) + TINY * (1 + price.per_weight)
        top = total(gains, best) + charge + size * ROUNDING * (2 + np.count_nonzero(best))
        if not (math.isfinite(top) and np.isfinite(4 * gains).all()):
            return (np.full(len(x), math.inf),) * 3
        down, up = (c * (1 - ROUNDING) for c in region.reduced_costs(gains, best, math.inf))
        changes = (down, best - x + 1), (up, x + 1 - best), (up, x - best)
        found = [top - np.where(copies > 0, cost * copies, 0) for cost, copies in changes]
        if not price.per_profit:
            found = [np.where(bounds < 0, -math.inf, math.inf) for bounds in found]
        return found[0], found[1], found[2]

    def best_swaps(self, region: Region, x: Integers, drops: Integers) -> tuple[Integers, Column]:
        """For each drop, the best of its group that seems to fit in its place, and the value then.

        That is -inf where none does.
        """
        adds, owners = np.flatnonzero(x < region.most), region.owners()
        limits = self.capacity - total(self.weights, x) + self.weights[drops]
        # In order of group and weight, a drop's limit comes after all that can replace it.
        items = np.append(adds, drops)
        order = np.lexsort((np.append(self.weights[adds], limits), owners[items]))
        profits = np.append(self.profits[adds], np.full(len(drops), -math.inf))
        by_profit, best = profits.argsort(kind="stable"), np.empty_like(order)
        best[order] = np.maximum.accumulate(
            (owners[items] * len(items) + by_profit.argsort())[order]
        )
        entering = by_profit[best[len(adds) :] % max(len(items), 1)]
        return items[entering], total(self.profits, x) - self.profits[drops] + profits[entering]

    def parts(self, region: Region, x: Integers) -> "Partition":
        """The rest of a region around one of its sets."""
        above = region._replace(least=x)
        fewer, _, kept = np.min([self.bounds(region, x, p) for p in (self.price, WEIGHT_ALONE)], 0)
        prices = self.price, PROFIT_ALONE, WEIGHT_ALONE
        more = np.min([self.bounds(above, x, price)[1] for price in prices], 0)
        drops, adds = np.flatnonzero(x > region.least), np.flatnonzero(x < region.most)
        # Those that are least likely to change come first, and are fixed in all the later parts.
        drops, adds = (
            drops[fewer[drops].argsort(kind="stable")],
            adds[more[adds].argsort(kind="stable")],
        )
        held = np.minimum.accumulate(np.append(math.inf, kept[drops]))[:-1]
        bounds = np.append(np.minimum(fewer[drops], held), more[adds])
        bounds = np.floor(bounds) if self.whole else bounds
        swaps, hopes = self.best_swaps(region, x, drops)
        hopes = np.append(hopes, np.full(len(adds), -math.inf))
        return Partition(region, x, drops, adds, bounds, swaps, hopes)


class Partition(NamedTuple):
    """A region less one set, in parts, with a bound on each.

    Part k has fewer copies than x of `drops[k]`, and no fewer of those before it. The later parts
    have no fewer of any item, more of one of `adds`, and no more of those before that.
    """

    region: Region
    x: Integers
    drops: Integers
    adds: Integers
    bounds: Column
    swaps: Integers  # the item that may best replace each drop
    hopes: Column  # about the value with that swap, or -inf

    def order(self, inherited: Bound) -> Iterator[int]:
        """The parts by bound, and by hope where that bound is the inherited one."""
        top = float(inherited)
        clipped = np.minimum(
            self.bounds, top if top >= inherited else math.nextafter(top, math.inf)
        )
        return iter(np.lexsort((self.bounds, self.hopes, clipped))[::-1])

    def swapped(self, k: int) -> "Integers | None":
        """A set of part k that is one swap from x, and probably fits."""
        if not self.hopes[k] > -math.inf or self.swaps[k] == self.drops[k]:
            return None
        x = self.x.copy()
        x[[self.drops[k], self.swaps[k]]] += -1, 1
        return x

    def part(self, k: int) -> Region:
        """Part k."""
        least, most, x = self.region.least.copy(), self.region.most.copy(), self.x
        least[self.drops[:k]] = x[self.drops[:k]]
        if k < len(self.drops):
            most[self.drops[k]] = x[self.drops[k]] - 1
        else:
            *before, item = self.adds[: k - len(self.drops) + 1]
            most[before] = x[before]
            least[item] = x[item] + 1
        return self.region._replace(least=least, most=most)


class Solved(NamedTuple):
    """A region's sets but the one that was found in it."""

    region: Region
    x: Integers


class Unsolved(NamedTuple):
    """One part of a split, and after it those of no greater bound."""

    split: Partition
    position: int
    later: Iterator[int]
    inherited: Bound


class Ranking:
    """The queue of parts. One whose set earned no place is there only as its bound, with None."""

    def __init__(self, standings: Standings) -> None:
        self.standings, self.limits = standings, standings.call.limits
        self.queue: list[tuple[Bound, float, int, Solved | Unsolved | None]] = []
        self.serials = count()

    def push(self, bound: Bound, hope: float, part: Solved | Unsolved | None) -> None:
        """Of parts with equal bounds, those with more hope come first."""
        heapq.heappush(self.queue, (-bound, -hope, next(self.serials), part))

    def run(self) -> None:
        """Fill the places. Raises Halted on a limit."""
        standings, splits = self.standings, 0
        region = finite_region(standings.model, standings.places)
        with np.errstate(all="ignore"):
            relaxation = Relaxation(standings, region)
        self.push(standings.bound, math.inf, Solved(region, standings.found[0].x))
        while self.queue:
            negated_bound, _, _, part = heapq.heappop(self.queue)
            standings.bound = -negated_bound
            splits += isinstance(part, Solved)
            if part is None or splits == standings.places or standings.is_complete():
                return
            self.limits.check()
            if isinstance(part, Unsolved):
                self.push_next(part.split, part.later, part.inherited)
                self.settle(part.split.part(part.position), part.split.swapped(part.position))
                continue
            self.limits.charge(BYTES_PER_ITEM[1] * len(part.x))
            with np.errstate(all="ignore"):
                split = relaxation.parts(*part)
            self.push_next(split, split.order(standings.bound), standings.bound)
        standings.bound = -math.inf

    def push_next(self, split: Partition, positions: Iterator[int], inherited: Bound) -> None:
        """Queue the next part of a split, unless none that is left has a set."""
        position = next(positions, None)
        if position is not None and (own := float(split.bounds[position])) > -math.inf:
            part = Unsolved(split, position, positions, inherited)
            self.push(min(own, inherited), float(split.hopes[position]), part)

    def settle(self, region: Region, guess: "Integers | None") -> None:
        """Find a set within eps of the top part's bound, and queue the rest of that part."""
        standings, bound, result = self.standings, self.standings.bound, None
        found = None if guess is None else standings.valued(guess)
        if not (found and standings.is_proven(found) and admits(standings.model, found.x, None)):
            if (result := self.solve(region)) is None:
                return
            found = standings.valued(result._copies())
            bound = min(bound, standings.take_note(result, found.value))
        placed = standings.admit(found)
        self.limits.charge(BYTES_PER_ITEM[0] * len(found.x) * placed)
        hope = -math.inf if result is None else math.inf  # other swaps are cheaper than a split
        self.push(bound, hope, Solved(region, found.x) if placed else None)
        if result is not None and not result.success:
            self.limits.check()

    def solve(self, region: Region) -> Result | None:
        """The engines' result for a part, or None if it has no set."""
        standings, model = self.standings, self.standings.model
        part = assembled(
            model.kind,
            model.minimize,
            model.values,
            model.weights,
            model.capacity,
            region.most,
            region.groups,
            digits=model.digits,
            required=region.least,
            total_picks=region.total,
        )
        return standings.call.solve_next(part, standings.eps * RANKING_SHARE)
