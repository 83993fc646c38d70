"""A curve's answers in the caller's numbers, where none of those was rounded."""

import math
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np

from knapfast._model import native
from knapfast._model.curves.steps import Steps
from knapfast._model.input.columns import FLOAT64, INT64, LIMIT, Column, Number
from knapfast._model.native import Model, Result, make_result
from knapfast._model.results.endings import Status
from knapfast._model.scaling.scales import Scale
from knapfast._runtime.results import Integers

Kind = TypeVar("Kind", bound=Result)
MARGIN = 2.0**-48  # far more than rounding moves a float, or its meaning is from it


class Figures(NamedTuple):
    """The curve at one capacity, or at each of several."""

    value: Any
    bound: Any


class Frontier(NamedTuple):
    """The capacities at which a curve gets better, and its values there."""

    weights: Column
    values: Column


class Lookup:
    """Steps in whole units, the model whose curve they are, and the scales of its columns."""

    finer: "Lookup | None" = None  # the curve that answers up to its own model's capacity

    def __init__(
        self,
        steps: Steps,
        model: Model,
        value_scale: Scale,
        weight_scale: Scale,
        eps: float,
        method: str,
    ) -> None:
        self.steps, self.model, self.eps, self.method = steps, model, eps, method
        self.value_scale, self.weight_scale = value_scale, weight_scale
        self.sign = -1 if model.minimize else 1

    def __reduce__(self) -> tuple[Any, ...]:
        scales = self.value_scale, self.weight_scale
        arguments = self.steps, self.model, *scales, self.eps, self.method
        return type(self), arguments, {"finer": self.finer}

    @property
    def guarantee(self) -> float:
        """The gap that no answer exceeds."""
        return self.eps

    def step_at(self, capacity: Number) -> int:
        """The last step whose weight in units fits, or -1."""
        floor = self.weight_scale.floor(capacity)
        return int(self.steps.front.weights.searchsorted(floor, "right")) - 1

    def steps_at(self, capacities: Column) -> Integers:
        """`step_at` each capacity."""
        weights = self.steps.front.weights
        if capacities.dtype == object:
            return np.array(list(map(self.step_at, capacities.tolist())), INT64)
        if self.weight_scale.integral:
            floors = np.floor(capacities) if capacities.dtype == FLOAT64 else capacities
            return _last_within(weights, floors.clip(-LIMIT, LIMIT).astype(INT64))
        scale, rough = self.weight_scale, self._rough_weights
        with np.errstate(all="ignore"):
            margin = np.abs(capacities).clip(max=1e308) * MARGIN + 1e-320
            steps = _last_within(rough, capacities + margin)
            unsure = rough[steps] >= capacities - margin
        if scale.is_binary and capacities.dtype == FLOAT64:  # so a multiplication places them
            plain = unsure & (native.corrections(capacities.clip(-1e308, 1e308), scale.digits) == 0)
            near = capacities[plain].clip(-LIMIT / scale.denominator, LIMIT / scale.denominator)
            floors = np.floor(near * float(scale.denominator))
            steps[plain], unsure = _last_within(weights, floors.astype(INT64)), unsure & ~plain
        distinct, places = np.unique(capacities[unsure], return_inverse=True)
        steps[unsure] = np.array(list(map(self.step_at, distinct.tolist())), INT64)[places]
        return steps

    def values_of(self, steps: Integers) -> Figures:
        """The values and the bounds of these steps, as their units give them."""
        front, free, scale = self.steps.front, self.steps.free_profit, self.value_scale
        profits, bounds = front.profits[steps] + free, front.bounds[steps] + free
        values = scale.values(self.sign * profits)
        above = scale.values(self.sign * bounds, self.sign)
        return Figures(values, np.where(profits == bounds, values, above))

    def point(self, capacity: Number) -> Figures:
        """The value and the bound at a capacity that some set fits."""
        profit, bound = self._units(self.step_at(capacity))
        direction = self.sign * (profit != bound)
        scale = self.value_scale
        return Figures(scale.value(self.sign * profit), scale.value(self.sign * bound, direction))

    def points(self, capacities: Column) -> Figures:
        """`point` for each capacity."""
        return self.values_of(self.steps_at(capacities))

    def result(self, kind: type[Kind], capacity: Number) -> Kind:
        """The set behind `point`."""
        step = self.step_at(capacity)
        profit, bound = self._units(step)
        weight = self.weight_scale.value(int(self.steps.front.weights[step]))
        gap = (bound - profit) / max(abs(bound), abs(profit), 1)
        return self._result(kind, self.steps.taken(step), self.point(capacity), weight, gap)

    @cached_property
    def min_capacity(self) -> Number:
        """The least capacity that some set fits."""
        return self.weight_scale.value(int(self.steps.front.weights[0]), 1)

    def has_set(self, capacity: Number) -> bool:
        """Whether some set fits."""
        return self.step_at(capacity) >= 0

    @cached_property
    def staircase(self) -> Frontier:
        """The steps in the caller's numbers, read-only."""
        weights, values = self._all_steps()
        kept = strict_steps(weights, self.sign * values)
        return Frontier(*(np.frombuffer(c[kept].tobytes(), c.dtype) for c in (weights, values)))

    def outline(self) -> tuple[Column, Figures, float]:
        """Every step's weight, value and bound, near enough for a picture, and where they end."""
        steps = np.arange(len(self.steps.front.weights))
        return self._rough_weights, self.values_of(steps), self.weight_scale.value(self.steps.reach)

    @cached_property
    def _rough_weights(self) -> Column:
        return self.weight_scale.values(self.steps.front.weights)

    def _all_steps(self) -> Frontier:
        front = self.steps.front
        values = self.value_scale.values(self.sign * (front.profits + self.steps.free_profit))
        return Frontier(self.weight_scale.values(front.weights, 1), values)

    def _units(self, step: int) -> tuple[int, int]:
        front, free = self.steps.front, self.steps.free_profit
        return int(front.profits[step]) + free, int(front.bounds[step]) + free

    def _result(
        self, kind: type[Kind], x: Integers, point: Figures, weight: Any, gap: float
    ) -> Kind:
        value, bound = point
        if gap and bound == value and type(value) is float:
            bound = math.nextafter(value, self.sign * math.inf)
        status = Status.APPROXIMATE if gap else Status.OPTIMAL
        return make_result(kind, self.model, x, value, weight, bound, gap, status)


def strict_steps(weights: Column, profits: Column) -> Integers:
    """Of steps whose weights never fall, those that no other matches at no more weight."""
    best = np.flatnonzero(np.append(True, profits[1:] > np.maximum.accumulate(profits)[:-1]))
    kept: Integers = best[np.append(weights[best[1:]] > weights[best[:-1]], True)]
    return kept


def _last_within(rising: Column, limits: Column) -> Integers:
    return rising.searchsorted(limits, "right").astype(INT64, copy=False) - 1
