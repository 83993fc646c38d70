"""The best profit at every capacity."""

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from knapfast._api import lookup
from knapfast._api.options import Report, Reporter, check_options, make_limits
from knapfast._api.solution import Solution, Status, exact_gap
from knapfast._api.steps import Steps, build_steps
from knapfast._numbers import columns
from knapfast._numbers.columns import FLOAT64, INT64, Column, Number
from knapfast._numbers.scaling import Scale, integer_problem
from knapfast._runtime.limits import Halted, Limits
from knapfast._runtime.results import Integers
from knapfast._runtime.status import APPROXIMATE, OPTIMAL


class LimitReached(RuntimeError):
    """A curve met its time or memory limit, or its progress callback stopped it."""

    __module__ = "knapfast"

    def __init__(self, status: Status) -> None:
        super().__init__(status)

    @property
    def status(self) -> Status:
        """Which it was: "time_limit", "memory_limit" or "stopped"."""
        return Status(self.args[0])

    def __str__(self) -> str:
        if self.status is Status.STOPPED:
            return "the curve was stopped by its progress callback"
        limit = self.status.replace("_", " ")
        return f"the curve met its {limit}; raise that or eps, or lower the maximum capacity"


class ProfitCurve:
    """The best profit at every capacity up to `max_capacity`, within 1 - eps.

    `profit_curve` and `merge_curves` make one. It is immutable and picklable.
    """

    __slots__ = ("_eps", "_max_capacity", "_profit_scale", "_steps", "_views", "_weight_scale")
    __module__ = "knapfast"

    def __init__(
        self,
        _steps: Steps,
        _profit_scale: Scale,
        _weight_scale: Scale,
        _eps: float,
        _max_capacity: "Number | None",
        /,
    ) -> None:
        self._steps, self._profit_scale, self._weight_scale = _steps, _profit_scale, _weight_scale
        self._eps, self._max_capacity = _eps, _max_capacity
        self._views: tuple[Column, Column] | None = None

    @property
    def eps(self) -> float:
        """The guarantee: no value falls short of its upper bound by more than this share."""
        return self._eps

    @property
    def max_capacity(self) -> Any:
        """The greatest capacity that the curve covers, or None if it covers them all."""
        return self._max_capacity

    @property
    def weights(self) -> Column:
        """The capacities at which the curve steps up, rising from 0. Read-only."""
        return self._public_steps()[0]

    @property
    def profits(self) -> Column:
        """The curve's value at each of `weights`. Read-only."""
        return self._public_steps()[1]

    def __call__(self, capacity: Any) -> Any:
        """The profit of the curve's set for a capacity, or for each of an array of them."""
        return self._look_up(self._steps.front.profits, capacity)

    def upper_bound(self, capacity: Any) -> Any:
        """What no set within a capacity can beat. Takes a number or an array."""
        return self._look_up(self._steps.front.bounds, capacity)

    def solution(self, capacity: Any) -> Solution:
        """The items behind `curve(capacity)`."""
        step, front, scale = self._step_at(capacity), self._steps.front, self._profit_scale
        profit = int(front.profits[step]) + self._steps.free_profit
        bound = int(front.bounds[step]) + self._steps.free_profit
        totals = scale.value(profit), self._weight_scale.value(int(front.weights[step]))
        status = OPTIMAL if profit == bound else APPROXIMATE
        scaling = exact_gap(profit, bound), scale, self._weight_scale
        return Solution(
            (self._steps.taken(step), *totals, scale.value(bound), status, {}, *scaling)
        )

    def weight_for(self, profit: Any) -> Any:
        """The least weight on the curve that reaches a profit. Takes a number or an array."""
        weights, profits = self._public_steps()
        targets, shape = _flattened(profit, "profit")
        steps = lookup.steps_reaching(targets, profits)
        if len(steps) and steps.max() == len(profits):
            beyond = targets[steps.argmax()]
            raise ValueError(f"the curve does not reach profit {beyond}; it ends at {profits[-1]}")
        return weights[steps].reshape(shape) if shape else weights[steps[0]].item()

    def plot(self, ax: Any = None) -> Any:
        """Draw the curve and its upper bound on matplotlib axes, and return those."""
        from knapfast._api.plot import draw

        front, free = self._steps.front, self._steps.free_profit
        weights = lookup.nearest_values(front.weights, self._weight_scale)
        profits = lookup.nearest_values(front.profits + free, self._profit_scale)
        bounds = lookup.nearest_values(front.bounds + free, self._profit_scale)
        end = self._weight_scale.value(self._steps.reach)
        return draw(weights, profits, bounds, end, self._eps, ax)

    def __reduce__(self) -> tuple[Any, ...]:
        scales = self._profit_scale, self._weight_scale
        return ProfitCurve, (self._steps, *scales, self._eps, self._max_capacity)

    def __repr__(self) -> str:
        end = math.inf if self._max_capacity is None else self._max_capacity
        return (
            f"<ProfitCurve: {len(self.weights)} steps up to profit {self(end)}, "
            f"eps {self._eps:.3g}, max_capacity {self._max_capacity}>"
        )

    def _public_steps(self) -> tuple[Column, Column]:
        if self._views is None:
            front, free = self._steps.front, self._steps.free_profit
            weights = lookup.least_capacities(front.weights, self._weight_scale)
            profits = lookup.nearest_values(front.profits + free, self._profit_scale)
            kept = lookup.strict_steps(weights, profits)
            self._views = _read_only(weights[kept]), _read_only(profits[kept])
        return self._views

    def _look_up(self, totals: Integers, capacity: Any) -> Any:
        if type(capacity) in (int, float) or columns.is_scalar(capacity):
            total = int(totals[self._step_at(capacity)]) + self._steps.free_profit
            return self._profit_scale.value(total)
        capacities, shape = _flattened(capacity, "capacity")
        if len(capacities):
            for index in (capacities.argmin(), capacities.argmax()):
                self._step_at(capacities[index], f"capacity[{index}]")
        steps = lookup.steps_at(capacities, self._steps.front.weights, self._weight_scale)
        found = totals[steps] + self._steps.free_profit
        return lookup.nearest_values(found, self._profit_scale).reshape(shape)

    def _step_at(self, capacity: Any, name: str = "capacity") -> int:
        capacity, scale = columns.check_capacity(capacity, name), self._weight_scale
        if self._max_capacity is not None and scale.exceeds(capacity, self._max_capacity):
            raise ValueError(
                f"{name} is {capacity}, past the curve's max_capacity of {self._max_capacity}"
            )
        return int(self._steps.front.weights.searchsorted(scale.floor(capacity), "right")) - 1


def profit_curve(
    profits: Any,
    weights: Any,
    *,
    eps: float = 1e-3,
    max_capacity: Any = None,
    counts: Any = None,
    method: str = "auto",
    time_limit: float | None = None,
    memory_limit: int | None = None,
    progress: Callable[[Report], object] | None = None,
) -> ProfitCurve:
    """The best profit at every capacity up to `max_capacity`, within 1 - eps at each.

    The other arguments are those of `solve`. Raises `LimitReached` if a limit is met.
    """
    eps = check_options(eps, method)
    reporter = None if progress is None else Reporter(progress)
    limits = make_limits(time_limit, memory_limit, reporter)
    profits, weights = columns.check_items(profits, weights)
    columns.check_signs(weights)
    end = math.inf if max_capacity is None else columns.check_capacity(max_capacity, "max_capacity")
    if counts is not None:
        counts = columns.check_counts(counts, len(profits))
    problem = integer_problem(profits, weights, end, counts, hopeful=False)
    steps = _within(limits, lambda: build_steps(problem, eps, method, limits, reporter))
    scales = problem.profit_scale, problem.weight_scale
    return ProfitCurve(steps, *scales, eps, None if end == math.inf else end)


def merge_curves(curves: Iterable[ProfitCurve], *, eps: float = 1e-3) -> ProfitCurve:
    """The curve of all the items of several curves, numbered in the order given.

    It ends at the least `max_capacity` among them. Its `eps` is the combined guarantee,
    1 - (1 - eps) * (1 - e), where e is the largest `eps` among the curves.
    """
    from knapfast._api.merge import join_curves

    eps = check_options(eps, "auto")
    if not isinstance(curves, Iterable):
        raise TypeError(f"curves must be a list of curves, not {type(curves).__name__}")
    parts = list(curves)
    for index, part in enumerate(parts):
        if not isinstance(part, ProfitCurve):
            raise TypeError(f"curves[{index}] must be a ProfitCurve, not {type(part).__name__}")
    if len(parts) < 2:
        return parts[0] if parts else profit_curve([], [], eps=0)
    limits = Limits()
    return _within(limits, lambda: join_curves(parts, eps, limits))  # type: ignore[no-any-return]


def _within(limits: Limits, build: Callable[[], Any]) -> Any:
    """What `build` returns, with a halt turned into the exception that the caller should see."""
    try:
        return build()
    except Halted:
        pass
    if limits.error is not None:
        error, limits.error = limits.error, None
        raise error
    raise LimitReached(Status(limits.reason or "stopped"))


def _flattened(numbers: Any, name: str) -> tuple[Column, tuple[int, ...]]:
    """A number or an array of any shape as a column with no NaN, and that shape."""
    shape: tuple[int, ...] = ()
    if columns.is_scalar(numbers):
        numbers = [columns.as_number(numbers, name)]
    elif isinstance(numbers, np.ndarray):
        numbers, shape = numbers.ravel(), numbers.shape
    else:
        shape = (len(numbers),)
    column = columns.as_column(numbers, name)
    if column.dtype is not INT64:
        missing = np.isnan(column) if column.dtype is FLOAT64 else column != column
        if missing.any():
            raise ValueError(f"{name}{f'[{missing.argmax()}]' if shape else ''} is NaN or missing")
    return column, shape


def _read_only(array: Column) -> Column:
    return np.frombuffer(array.tobytes(), array.dtype)
