"""A curve's answers in the caller's numbers, where some of those were rounded.

The front is that of the relaxed problem, so its bounds hold as they are. Its sets are checked
against the true weights, and report their true values. Where the last set that fits is then not
within eps of the bound, that one capacity is solved by itself. That is rare where totals are many
units, so the light end of a profit curve, where they may not be, has a finer curve of its own.
"""

import math
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from knapfast._model.certify.sums import exact_total
from knapfast._model.curves.brackets import Brackets
from knapfast._model.curves.lookup import MARGIN, Figures, Frontier, Kind, Lookup
from knapfast._model.input.columns import FLOAT64, INT64, Column, Number
from knapfast._model.native import Call, Result
from knapfast._model.results.faults import least_capacity
from knapfast._model.rules.regions import lightest_choice
from knapfast._runtime.results import Integers

NOISE = 2.0**-42  # the least gap that a curve of rounded values promises
FINE_UNITS = 2.0**27  # for each copy in a set, from which on its brackets give a float's precision
LEAST_REFINEMENT = 256  # times that a finer curve's weights or profits must be smaller


class RoundedLookup(Lookup):
    """A `Lookup` of which one scale or both are rounded."""

    @property
    def guarantee(self) -> float:
        """The gap that no answer exceeds."""
        return max(self.eps, NOISE) if self.value_scale.rounded else self.eps

    def sum_steps(self) -> list[Brackets]:
        """The true totals in the rounded columns, which the first lookup would otherwise sum."""
        columns = (self.value_scale, "_values"), (self.weight_scale, "_weights")
        return [getattr(self, name) for scale, name in columns if scale.rounded]

    def coarse_end(self) -> "Number | None":
        """The last capacity whose step is too few units, if a curve up to there would be finer."""
        front, scale = self.steps.front, self.weight_scale
        profits = front.profits + self.steps.free_profit
        copies = self.steps.totals(np.ones(self.steps.size, INT64))
        coarse = scale.rounded & (front.weights < copies * FINE_UNITS)
        if self.value_scale.rounded:
            coarse |= profits < copies * max(FINE_UNITS, 128 / self.guarantee)
        if not coarse.any():
            return None
        last = int(np.flatnonzero(coarse)[-1])
        end = int(front.weights[last + 1]) - 1 if last + 1 < len(coarse) else self.steps.reach
        lighter = scale.rounded and end < self.steps.reach // LEAST_REFINEMENT
        poorer = self.value_scale.rounded and profits[last] < profits[-1] // LEAST_REFINEMENT
        if not (lighter or poorer):
            return None
        # Between two rounded weights there are capacities too.
        return end if scale.integral else math.nextafter(scale.value(end + 1, -1), 0)

    def point(self, capacity: Number) -> Figures:
        """The value and the bound at a capacity that some set fits."""
        if self.finer is not None and self._is_fine(capacity):
            return self.finer.point(capacity)
        step, point = self._proven_step(capacity)
        if step < 0:
            result = self._solve(Result, capacity)
            return Figures(result._value, result._bound)
        return point

    def points(self, capacities: Column) -> Figures:
        """`point` for each capacity."""
        if self.finer is None:
            return self._own_points(capacities)
        end = self.finer.model.capacity
        if capacities.dtype == np.result_type(type(end)):
            fine = capacities <= end
        else:
            fine = np.array(list(map(self._is_fine, capacities.tolist())), bool)
        found = Figures(*np.empty((2, len(fine)), INT64 if self.value_scale.integral else FLOAT64))
        for chosen, answer in (fine, self.finer.points), (~fine, self._own_points):
            if chosen.any():
                found.value[chosen], found.bound[chosen] = answer(capacities[chosen])
        return found

    def _own_points(self, capacities: Column) -> Figures:
        if capacities.dtype == INT64 and np.abs(capacities).max(initial=0) < 2**53:
            capacities = capacities.astype(FLOAT64)
        tops = self.steps_at(capacities)
        found = self._bounded(tops, tops)
        unsure = ~self._is_proven(found) & self.value_scale.rounded
        if self.weight_scale.rounded and capacities.dtype == FLOAT64:
            weights = self._weights.nearest(tops)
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
        if self.finer is not None and self._is_fine(capacity):
            return self.finer.result(kind, capacity)
        step, point = self._proven_step(capacity)
        if step < 0:
            return self._solve(kind, capacity)
        scale = self.value_scale
        unit = Fraction(scale.numerator, scale.denominator)
        value, bound = self._units(step)[0] * unit, self._units(self.step_at(capacity))[1] * unit
        value = self.sign * self._values.exact(step) if scale.rounded else value
        if self.finer is not None and self._own_values(np.array([step]))[0] < point.value:
            better = self.finer.result(kind, self.finer.model.capacity)
            gap = max((point.bound - point.value) / point.bound, 5e-324)
            return self._result(kind, better.x, point, better.weight, gap)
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

    @cached_property
    def _floor(self) -> Any:
        """The finer curve's last value, which the steps after it may fall short of."""
        assert self.finer is not None
        return self.finer.point(self.finer.model.capacity).value

    def _is_fine(self, capacity: Number) -> bool:
        assert self.finer is not None
        return not self.weight_scale.exceeds(capacity, self.finer.model.capacity)

    def _own_values(self, steps: Integers) -> Any:
        rounded = self.value_scale.rounded
        return self._values.nearest(steps) if rounded else self.values_of(steps).value

    def _bounded(self, steps: Integers, tops: Integers) -> Figures:
        """The true values of some steps, under the bounds of others."""
        scale, values = self.value_scale, self._own_values(steps)
        values = values if self.finer is None else values.clip(min=self._floor)
        bounds = self.sign * (self.steps.front.bounds[tops] + self.steps.free_profit)
        same = scale.values(bounds) == values
        return Figures(values, np.where(same, values, scale.values(bounds, self.sign)))

    def _is_proven(self, found: Figures) -> Column:
        sizes = np.maximum(np.abs(found.value), np.abs(found.bound)).clip(min=self._largest)
        proven: Column = np.abs(found.bound - found.value) <= self.guarantee * (1 - 2**-20) * sizes
        return proven

    def _proven_step(self, capacity: Number) -> tuple[int, Figures]:
        """The last step that truly fits, and its point; -1 if it does not prove the gap."""
        step = top = self.step_at(capacity)
        if self.weight_scale.rounded and capacity != math.inf:
            limit = self.weight_scale.ratio(capacity)
            while step >= 0 and self._weights.exceeds(step, limit):
                step -= 1
        found = self._bounded(np.array([step]), np.array([top]))
        proven = (step == top and not self.value_scale.rounded) or self._is_proven(found)[0]
        return step if proven else -1, Figures(found.value[0].item(), found.bound[0].item())

    def _solve(self, kind: type[Kind], capacity: Number) -> Kind:
        """The answer of `solve` or `choose`, with every number read as it was for the curve."""
        if capacity != math.inf:
            capacity = Fraction(*self.weight_scale.ratio(capacity))
        model = self.model.at(capacity, (self.value_scale.digits, self.weight_scale.digits))
        return Call(self.eps, self.method).solve(kind, model)

    def _all_steps(self) -> Frontier:
        first = 0 if self.finer is None else self.step_at(self.finer.model.capacity)
        weights = self.weight_scale.values(self.steps.front.weights[first:], 1)
        if self.weight_scale.rounded:
            weights = self._weights.ceilings(first + np.arange(len(weights)))
            weights = np.unique(np.append(weights, float(self.min_capacity)))
        if self.model.capacity != math.inf:
            beyond = [
                self.weight_scale.exceeds(w, self.model.capacity) for w in weights[1:].tolist()
            ]
            weights = weights[: len(weights) - sum(beyond)]
        if self.finer is None:
            return Frontier(weights, self.points(weights).value)
        end = self.finer.model.capacity
        after: Any = end + 1 if self.weight_scale.integral else math.nextafter(end, math.inf)
        weights = np.unique(weights.clip(min=after))
        own = Frontier(weights, self._own_points(weights).value)
        return Frontier(*map(np.concatenate, zip(self.finer.staircase, own, strict=True)))
