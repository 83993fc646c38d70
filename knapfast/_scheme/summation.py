"""The convolution of many fronts' steps to within a ratio, for all capacities at once.

A hasty sum comes first. It promises nothing, but the sum of the fronts' hulls, its *roof*, proves
all but its lightest steps. A careful sum replaces those. See docs/algorithm.md.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Front, Integers
from knapfast._scheme._native import multiply
from knapfast._scheme.front import Flight, SchemeFront, front_of
from knapfast._scheme.rows import (
    NAME,
    PROFIT,
    WEIGHT,
    chunks,
    column,
    count_up_to,
    joined,
    numbered,
)
from knapfast.geometry._climb import WHOLE, climb_sum, thin
from knapfast.geometry._roof import add_roofs, roof_heights, roof_of
from knapfast.geometry._tree import convolve_tree
from knapfast.geometry._unions import EMPTY_SET, Unions

SPARSE = 64  # with so many rises to each step, all sums are cheaper than a search for each rise
HASTY_RISE = 4  # times eps, below the root: the sum of two coarse staircases is fine
FEW_FRONTS = 4  # need no hasty sum


class Node(NamedTuple):
    """The sum of some fronts, and a roof over all that their steps can add up to."""

    steps: Integers
    roof: Integers


class Window(NamedTuple):
    """The capacities up to one. The whole roof is there at least as steep as `price`, and at most
    `gap` over the best sum."""

    capacity: int
    price: Fraction = Fraction(0)
    gap: int = 0

    def reach(self, roof: Integers) -> int:
        """The most weight that a best sum has in the part under this roof.

        Call profit less the price of weight the gain. A part that is heavier than its point of
        greatest gain falls short of that by no more than the gap.
        """

        def gain(k: int) -> Fraction:
            return int(roof[k, PROFIT]) - self.price * int(roof[k, WEIGHT])

        peak = bisect_left(range(len(roof) - 1), True, key=lambda k: gain(k + 1) < gain(k))
        least = gain(peak) - self.gap
        end = bisect_left(range(len(roof)), True, peak, key=lambda k: gain(k) < least)
        if end == len(roof):
            return self.capacity
        left, right = roof[end - 1 : end + 1, WEIGHT].tolist()
        share = (gain(end - 1) - least) / (gain(end - 1) - gain(end))
        return min(self.capacity, int(left + share * (right - left)))


def sum_fronts(
    fronts: Sequence[Front], first_steps: Sequence[int], capacity: int, eps: float, limits: Limits
) -> SchemeFront:
    """A front within 1 - eps of the exact convolution, and with bounds on that.

    Its items are the fronts' steps: those of fronts[k] from first_steps[k] on.
    """
    tops = (int(front.profits[count_up_to(front.weights, capacity) - 1]) for front in fronts)
    if sum(tops) >= 2**62:
        raise ValueError("the curves' profits add up to 2**62 or more")
    summation = Summation(fronts, first_steps, int(Fraction(eps) * WHOLE), Unions(limits))
    longest = max((len(front.weights) for front in fronts), default=0)
    if len(fronts) <= FEW_FRONTS or SPARSE * longest * summation.allowed < WHOLE:
        return front_of([summation.careful(Window(capacity))], summation.unions, {})
    flight, window = summation.hasty(capacity)
    flights = [flight] if window is None else [summation.careful(window), flight]
    return front_of(flights, summation.unions, {})


class Summation:
    """Sums of the same fronts. `allowed` is eps, in units of 1 / WHOLE."""

    def __init__(
        self, fronts: Sequence[Front], first_steps: Sequence[int], allowed: int, unions: Unions
    ) -> None:
        self.fronts, self.first_steps, self.allowed = fronts, first_steps, allowed
        self.unions, self.limits = unions, unions.limits
        self.levels = level_of(max(len(fronts), 2))
        self.rise = allowed // (2 * self.levels)
        self.done = 0.0  # for progress reports

    def hasty(self, capacity: int) -> tuple[Flight, Window | None]:
        """The heavy steps that the roof proves, and the capacities that are left, if any."""

        def merge(first: Node, second: Node, roof: Integers, level: int) -> Integers:
            if level == self.levels:
                rises = self.allowed // 4, self.allowed
                return climb_sum(first, second, roof, capacity, rises, self.unions)
            # Where the others have no more to give, a node's own steps must be close enough.
            coarseness = min(2 ** (self.levels - level), 2 * HASTY_RISE)
            rises = min(coarseness * self.allowed, WHOLE) // 2, level * self.rise
            return climb_sum(first, second, roof, capacity, rises, self.unions, hasty=True)

        steps, roof = self.root(Window(capacity), merge, 0.5)
        heights, ceilings = roof_heights(steps, roof, capacity, self.limits), self.ceilings(steps)
        unproven = gap = 0
        for part in chunks(len(steps), self.limits):
            failures = np.flatnonzero(heights[part] > ceilings[part])
            unproven = part.start + int(failures[-1]) + 1 if len(failures) else unproven
        for part in chunks(unproven, self.limits):
            gap = max(gap, int((heights[part] - steps[part, PROFIT]).max()) + 1)
        flight = Flight(steps[unproven:], heights[unproven:])
        if not unproven:
            return flight, None
        end = int(steps[unproven, WEIGHT]) - 1 if unproven < len(steps) else capacity
        return flight, Window(end, slope_at(roof, end), gap)

    def careful(self, window: Window) -> Flight:
        """The steps for a window.

        A node on level l, times (1 + eps / 2) * (1 + rise)**l, is at least the exact convolution of
        its leaves. A merge keeps that true in either of `climb_sum`'s ways, and at the root the
        factor is under 1 / (1 - eps).
        """

        def merge(first: Node, second: Node, roof: Integers, level: int) -> Integers:
            sizes = len(first.steps), len(second.steps)
            if SPARSE * max(sizes) * self.rise >= WHOLE:
                rises = self.rise, self.allowed // 2 + level * self.rise
                return climb_sum(first, second, roof, window.reach(roof), rises, self.unions)
            points = joined([first.steps, second.steps], self.limits)
            starts = np.cumsum([0, *sizes], dtype=np.int64)
            sums, _ = convolve_tree(points, starts, window.capacity, 0, self.unions)
            return thin(sums, self.rise, self.limits)

        steps, roof = self.root(window, merge, 1 - self.done)
        bounds = roof_heights(steps, roof, window.capacity, self.limits)
        ceilings = self.ceilings(steps)
        for part in chunks(len(steps), self.limits):
            bounds[part] = np.minimum(bounds[part], ceilings[part])
        return Flight(steps, bounds)

    def ceilings(self, steps: Integers) -> Integers:
        """For each step, the greatest profit that it is within 1 - eps of."""
        profits = column(steps, PROFIT, self.limits)
        multiply(profits, WHOLE, WHOLE - self.allowed, self.limits)
        return profits

    def root(
        self, window: Window, merge: Callable[[Node, Node, Integers, int], Integers], share: float
    ) -> Node:
        """The sum of all the fronts, as a share of the whole job. Depth first, to save memory."""

        def node(begin: int, end: int) -> Node:
            if end - begin == 1:
                self.limits.report(0, 2**63 - 1, self.done + share * begin / len(self.fronts))
                return self.leaf(begin, window)
            since, middle = len(self.unions), (begin + end) // 2
            first, second = node(begin, middle), node(middle, end)
            roof = add_roofs(first.roof, second.roof, window.capacity, self.limits)
            steps = merge(first, second, roof, level_of(end - begin))
            self.unions.prune(since, steps)
            return Node(steps, roof)

        nothing = np.array([[0, 0, EMPTY_SET]], dtype=np.int64)
        whole = node(0, len(self.fronts)) if self.fronts else Node(nothing, nothing)
        self.done += share
        return whole

    def leaf(self, k: int, window: Window) -> Node:
        """One front, thinned so that the work is bounded however many steps it has."""
        front, limits = self.fronts[k], self.limits
        limits.tick(10_000)
        end = count_up_to(front.weights, window.capacity)
        steps = numbered(front.weights[:end], front.profits[:end], self.first_steps[k], limits)
        steps[0, NAME] = EMPTY_SET
        roof = roof_of(steps, limits)
        end = count_up_to(steps[:, WEIGHT], window.reach(roof))
        return Node(thin(steps[:end], self.rise, limits), roof)


def level_of(leaves: int) -> int:
    """The level of a node with this many leaves."""
    return (leaves - 1).bit_length()


def slope_at(roof: Integers, weight: int) -> Fraction:
    """The roof's slope just after a weight."""
    end = count_up_to(roof[:, WEIGHT], weight)
    if end == len(roof):
        return Fraction(0)
    run, rise, _ = (roof[end] - roof[end - 1]).tolist()
    return Fraction(rise, run)
