"""The front of a union of disjoint item sets, from the fronts of the sets."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np

from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Front, Integers
from knapfast._scheme._native import greatest_ratio, multiply
from knapfast._scheme.rows import chunks
from knapfast._scheme.summation import sum_fronts


class Junction(NamedTuple):
    """One merge in a MergedFront's parts. Its inputs stand `distances` places before it."""

    sums: Front  # whose "items" are the steps of all the inputs, numbered in a row
    first_steps: tuple[int, ...]
    offsets: tuple[int, ...]
    distances: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class MergedFront:
    """A Front whose steps are sums of steps of other fronts.

    The parts are flat, with the last merge last, so that merges nest to any depth.
    """

    weights: Integers
    profits: Integers
    bounds: Integers
    parts: tuple[Front | Junction, ...]

    def items(self, step: int) -> Integers:
        """The indices of a step's items."""
        found, pending = [np.empty(0, dtype=np.int64)], [(len(self.parts) - 1, step, 0)]
        while pending:
            place, step, offset = pending.pop()
            part = self.parts[place]
            if not isinstance(part, Junction):
                found.append(part.items(step) + offset)
                continue
            for number in part.sums.items(step).tolist():
                k = bisect_right(part.first_steps, number) - 1
                step = number - part.first_steps[k]
                pending.append((place - part.distances[k], step, offset + part.offsets[k]))
        return np.concatenate(found)

    def totals(self, values: Integers) -> Integers:
        """For every step, the sum of the values of its items."""
        offsets = [0] * len(self.parts)
        for place, part in reversed(list(enumerate(self.parts))):
            if isinstance(part, Junction):
                for distance, offset in zip(part.distances, part.offsets, strict=True):
                    offsets[place - distance] = offsets[place] + offset
        sums: dict[int, Integers] = {}
        for place, part in enumerate(self.parts):
            if isinstance(part, Junction):
                inputs = [sums.pop(place - distance) for distance in part.distances]
                sums[place] = part.sums.totals(np.concatenate(inputs or [values[:0]]))
            else:
                sums[place] = part.totals(values[offsets[place] :])
        return sums[len(self.parts) - 1]


def merge_fronts(
    fronts: Sequence[Front], offsets: Sequence[int], max_capacity: int, eps: float, limits: Limits
) -> Front:
    """A front within 1 - eps of the exact convolution of the given steps; exact if eps is 0.

    Every front must reach `max_capacity`, or hold all its items. offsets[i] is added to the item
    indices of fronts[i]. If each step of the fronts is worth at least 1 - e of its bound, each
    step of the result is worth at least (1 - eps) * (1 - e) of its own. Raises Halted on a limit.
    """
    first_steps = tuple(accumulate((len(front.weights) for front in fronts), initial=0))
    sums = sum_fronts(fronts, first_steps, max_capacity, eps, limits)
    # No front's bound is more than this many times its profit, so neither is any sum of them.
    ratios = (Fraction(*greatest_ratio(front.bounds, front.profits, limits)) for front in fronts)
    multiply(sums.bounds, *max(ratios, default=Fraction(1)).as_integer_ratio(), limits)
    ceiling = min(sum(int(front.bounds[-1]) for front in fronts), 2**63 - 1)
    for part in chunks(len(sums.bounds), limits):
        sums.bounds[part] = sums.bounds[part].clip(max=ceiling)
    inputs = [front.parts if isinstance(front, MergedFront) else (front,) for front in fronts]
    parts = tuple(chain.from_iterable(inputs))
    distances = tuple(len(parts) + 1 - end for end in accumulate(map(len, inputs)))
    junction = Junction(sums, first_steps, tuple(offsets), distances)
    return MergedFront(sums.weights, sums.profits, sums.bounds, (*parts, junction))
