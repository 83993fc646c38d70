"""A curve's answers in the caller's numbers, where some of those were rounded.

The front is that of the hopeful problem, so its bounds hold as they are. Its sets are checked
against the true weights, and report their true values. Where the last set that fits is then not
within eps of the bound, that one capacity is solved by itself.
"""

import math
from fractions import Fraction
from functools import cached_property

import numpy as np

from knapfast._numbers.call import Call
from knapfast._numbers.columns import FLOAT64, INT64, Column, Number
from knapfast._numbers.curves.brackets import Brackets
from knapfast._numbers.curves.lookup import MARGIN, Kind, Lookup, Point, Staircase
from knapfast._numbers.exact.sums import exact_total
from knapfast._numbers.faults import least_capacity
from knapfast._numbers.regions import lightest_choice
from knapfast._numbers.result import Result
from knapfast._runtime.results import Integers

NOISE = 2.0**-42  # the least gap that a curve of rounded values promises


class RoundedLookup(Lookup):
    """A `Lookup` of which one scale or both are rounded."""

    @property
    def guarantee(self) -> float:
        """The gap that no answer exceeds."""
        return max(self.eps, NOISE) if self.value_scale.rounded else self.eps

    def point(self, capacity: Number) -> Point:
        """The value and the bound at a capacity that some set fits."""
        step, point = self._proven_step(capacity)
        if step < 0:
            result = self._solve(Result, capacity)
            return Point(result._value, result._bound)
        return point

    def points(self, capacities: Column) -> Point:
        """`point` for each capacity."""
        if capacities.dtype == INT64 and np.abs(capacities).max(initial=0) < 2**53:
            capacities = capacities.astype(FLOAT64)
        tops = self.steps_at(capacities)
        found = self._bounded(tops, tops)
        unsure = ~self._is_proven(found) & self.value_scale.rounded
        if self.weight_scale.rounded and capacities.dtype == FLOAT64:
            weights = self._weights.nearest[tops]
            near = np.flatnonzero(capacities <= weights + np.abs(weights) * MARGIN + 1e-320)
            unsure[near] |= capacities[near] < self._weights.ceilings(tops[near])
        elif self.weight_scale.rounded:
            unsure[:] = True
        for place, capacity in zip(
            np.flatnonzero(unsure), capacities[unsure].tolist(), strict=True
        ):
            found.value[place], found.bound[place] = self.point(capacity)
        return found

    def result(self, kind: type[Kind], capacity: Number) -> Kind:
        """The set behind `point`. It is called optimal only if that is proven exactly."""
        step, point = self._proven_step(capacity)
        if step < 0:
            return self._solve(kind, capacity)
        scale = self.value_scale
        unit = Fraction(scale.numerator, scale.denominator)
        value, bound = self._units(step)[0] * unit, self._units(self.step_at(capacity))[1] * unit
        value = self.sign * self._values.exact(step) if scale.rounded else value
        if value != bound and self.eps == 0:
            solved = self._solve(kind, capacity)
            if solved._value == point.value:
                return solved
        weight = self.weight_scale.value(int(self.steps.front.weights[step]))
        weight = self._weights.rounded(step, 0) if self.weight_scale.rounded else weight
        gap = float((bound - value) / (max(abs(bound), abs(value)) or 1))
        gap = max(gap, 5e-324) if value != bound else 0.0
        return self._result(kind, self.steps.taken(step), point, weight, gap)

    @cached_property
    def min_capacity(self) -> Number:
        """The least capacity that some set fits."""
        if self.model.groups is None:
            return self.weight_scale.value(0)
        return least_capacity(self.model, self.weight_scale)

    def has_set(self, capacity: Number) -> bool:
        """Whether some set fits."""
        return not self.weight_scale.exceeds(self._least_weight, capacity)

    @cached_property
    def _least_weight(self) -> Fraction:
        weights, groups = self.model.weights, self.model.groups
        if groups is None:
            return Fraction(0)
        return exact_total(weights, lightest_choice(self.model), self.weight_scale.digits, None)

    @cached_property
    def _values(self) -> Brackets:
        return Brackets(self.steps, self.model.values, self.value_scale)

    @cached_property
    def _weights(self) -> Brackets:
        return Brackets(self.steps, self.model.weights, self.weight_scale)

    @cached_property
    def _largest(self) -> float:
        """The least that gaps are relative to: more than 0 only if the values have both signs."""
        values = self.model.values
        if self.model.groups is None or not (len(values) and values.min() < 0 < values.max()):
            return 0.0
        return float(np.abs(self.values_of(np.array([0, -1])).value).max())

    def _bounded(self, steps: Integers, tops: Integers) -> Point:
        """The true values of some steps, under the bounds of others."""
        scale = self.value_scale
        values = self._values.nearest[steps] if scale.rounded else self.values_of(steps).value
        bounds = self.sign * (self.steps.front.bounds[tops] + self.steps.free_profit)
        same = scale.values(bounds) == values
        return Point(values, np.where(same, values, scale.values(bounds, self.sign)))

    def _is_proven(self, found: Point) -> Column:
        sizes = np.maximum(np.abs(found.value), np.abs(found.bound)).clip(min=self._largest)
        proven: Column = np.abs(found.bound - found.value) <= self.guarantee * (1 - 2**-20) * sizes
        return proven

    def _proven_step(self, capacity: Number) -> tuple[int, Point]:
        """The last step that truly fits, and its point; -1 if it does not prove the gap."""
        step = top = self.step_at(capacity)
        if self.weight_scale.rounded and capacity != math.inf:
            limit = self.weight_scale.ratio(capacity)
            while step >= 0 and self._weights.exceeds(step, limit):
                step -= 1
        found = self._bounded(np.array([step]), np.array([top]))
        proven = (step == top and not self.value_scale.rounded) or self._is_proven(found)[0]
        return step if proven else -1, Point(found.value[0].item(), found.bound[0].item())

    def _solve(self, kind: type[Kind], capacity: Number) -> Kind:
        """The answer of `solve` or `choose`, with every number read as it was for the curve."""
        if capacity != math.inf:
            capacity = Fraction(*self.weight_scale.ratio(capacity))
        model = self.model.at(capacity, (self.value_scale.digits, self.weight_scale.digits))
        return Call(self.eps).solve(kind, model)

    def _all_steps(self) -> Staircase:
        weights = self.weight_scale.values(self.steps.front.weights, 1)
        if self.weight_scale.rounded:
            weights = self._weights.ceilings(np.arange(len(weights)))
            weights = np.unique(np.append(weights, float(self.min_capacity)))
        if self.model.capacity != math.inf:
            beyond = [
                self.weight_scale.exceeds(w, self.model.capacity) for w in weights[1:].tolist()
            ]
            weights = weights[: len(weights) - sum(beyond)]
        return Staircase(weights, self.points(weights).value)
