"""The best value at every capacity: the types."""

import math
from typing import Any, ClassVar

from knapfast._api.solution import Selection, Solution
from knapfast._model.curves import queries
from knapfast._model.curves.lookup import Lookup
from knapfast._model.input.columns import Column, Number


class Curve:
    """What `ProfitCurve` and `ChoiceCurve` share. Immutable and picklable."""

    __slots__ = ("_lookup", "_max_capacity")
    _objective: ClassVar[str]

    def __init__(self, _lookup: Lookup, _max_capacity: "Number | None", /) -> None:
        self._lookup, self._max_capacity = _lookup, _max_capacity

    @property
    def eps(self) -> float:
        """The guarantee: no value is further from its bound than this share."""
        return self._lookup.guarantee

    @property
    def max_capacity(self) -> Any:
        """The greatest capacity that the curve covers, or None if it covers them all."""
        return self._max_capacity

    @property
    def weights(self) -> Column:
        """The capacities at which the curve gets better, rising. Read-only."""
        return self._lookup.staircase.weights

    def __call__(self, capacity: Any) -> Any:
        """The value of the curve's set for a capacity, or for each of an array of them."""
        return queries.point_at(self._lookup, capacity, self._max_capacity).value

    def plot(self, ax: Any = None) -> Any:
        """Draw the curve and its bound on matplotlib axes, and return those."""
        from knapfast._api.plot import draw

        return draw(self._lookup, self._objective, ax)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._lookup, self._max_capacity)

    def __repr__(self) -> str:
        end = math.inf if self._max_capacity is None else self._max_capacity
        return (
            f"<{type(self).__name__}: {len(self.weights)} steps up to {self._objective} "
            f"{self(end)}, eps {self.eps:.3g}, max_capacity {self._max_capacity}>"
        )


class ProfitCurve(Curve):
    """The best profit at every capacity up to `max_capacity`, within 1 - eps.

    `profit_curve` and `merge_curves` make one.
    """

    __slots__ = ()
    __module__ = "knapfast"
    _objective = "profit"

    @property
    def profits(self) -> Column:
        """The curve's value at each of `weights`. Read-only."""
        return self._lookup.staircase.values

    def upper_bound(self, capacity: Any) -> Any:
        """What no set within a capacity can beat. Takes a number or an array."""
        return queries.point_at(self._lookup, capacity, self._max_capacity).bound

    def solution(self, capacity: Any) -> Solution:
        """The items behind `curve(capacity)`."""
        checked = queries.check_capacity(self._lookup, capacity, self._max_capacity)
        return self._lookup.result(Solution, checked)

    def weight_for(self, profit: Any) -> Any:
        """The least weight on the curve that reaches a profit. Takes a number or an array."""
        return queries.weight_for(self._lookup, profit, self._objective)


class ChoiceCurve(Curve):
    """The best value of a choice at every capacity from `min_capacity` to `max_capacity`.

    `choice_curve` makes one.
    """

    __slots__ = ()
    __module__ = "knapfast"
    _objective = "value"

    @property
    def values(self) -> Column:
        """The curve's value at each of `weights`. Read-only."""
        return self._lookup.staircase.values

    @property
    def min_capacity(self) -> Any:
        """The least capacity that some choice fits."""
        return self._lookup.min_capacity

    def bound(self, capacity: Any) -> Any:
        """What no choice within a capacity can beat. Takes a number or an array."""
        return queries.point_at(self._lookup, capacity, self._max_capacity).bound

    def solution(self, capacity: Any) -> Selection:
        """The options behind `curve(capacity)`."""
        checked = queries.check_capacity(self._lookup, capacity, self._max_capacity)
        return self._lookup.result(Selection, checked)

    def weight_for(self, value: Any) -> Any:
        """The least weight on the curve whose value is as good. Takes a number or an array."""
        return queries.weight_for(self._lookup, value, self._objective)
