"""The front that the scheme returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from knapfast._runtime.results import Integers
from knapfast._scheme.rows import NAME, PROFIT, WEIGHT, count_up_to, joined
from knapfast.geometry._native import Unions, members, totals
from knapfast.geometry._unlimited import unlimited


@dataclass(frozen=True, eq=False)
class SchemeFront:
    """A Front whose steps name their item sets in a frozen Unions."""

    weights: Integers
    profits: Integers
    bounds: Integers
    names: Integers
    links: Integers
    stats: dict[str, int]

    def items(self, step: int) -> Integers:
        """The indices of a step's items."""
        with unlimited() as limits:
            return members(self.links, int(self.names[step]), limits)

    def totals(self, values: Integers) -> Integers:
        """For every step, the sum of the values of its items."""
        with unlimited() as limits:
            return totals(self.links, self.names, np.ascontiguousarray(values, np.int64), limits)


class Section(NamedTuple):
    """The steps of a front for a range of capacities, and their bounds."""

    steps: Integers
    bounds: Integers


def front_of(sections: list[Section], unions: Unions, stats: Mapping[str, int]) -> SchemeFront:
    """The front of some sections, lightest first, whose sets are named in the unions.

    A step that reaches the profit of the next section's first steps replaces them and takes over
    their bound.
    """
    limits, kept = unions.limits, sections[:1]
    for steps, bounds in sections[1:]:
        replaced = count_up_to(steps[:, PROFIT], int(kept[-1].steps[-1, PROFIT]))
        if replaced:
            kept[-1].bounds[-1] = bounds[replaced - 1]
        if replaced < len(steps):
            kept.append(Section(steps[replaced:], bounds[replaced:]))
    weights, profits, names = (
        joined([section.steps[:, k] for section in kept], limits) for k in (WEIGHT, PROFIT, NAME)
    )
    bounds = joined([section.bounds for section in kept], limits)
    return SchemeFront(weights, profits, bounds, names, unions.freeze(), dict(stats))
