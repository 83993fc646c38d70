"""What a call of several solves has found and proven so far, and its results."""

import math
from collections import Counter
from fractions import Fraction
from typing import NamedTuple, TypeVar

from knapfast._model.certify.sums import allowed_gap, exact_total, reading, value_of
from knapfast._model.native import Call, Model, Result, make_result
from knapfast._model.results.endings import Status
from knapfast._runtime.results import Integers

ResultType = TypeVar("ResultType", bound=Result)
Bound = Fraction | float
NARROW = 2.0**-32  # the most that rounded floats leave of a gap


class Candidate(NamedTuple):
    """A set and its exact value, signed so that more is better."""

    value: Fraction
    x: Integers


class Standings:
    """The best sets so far, best first, and a bound on all others.

    Both are valid at every moment, so a limit or Ctrl-C can end the work anywhere.
    """

    def __init__(self, call: Call, model: Model, first: Result, places: int) -> None:
        self.call, self.model, self.places, self.eps = call, model, places, call.eps
        self.sign, self.scales = -1 if model.minimize else 1, reading(model)
        self.steps: Counter[str] = Counter()
        x = first._copies().astype("int64")
        self.found = [Candidate(value_of(model, x), x)]
        self.bound = self.take_note(first, self.found[0].value)

    def take_note(self, result: Result, value: Fraction) -> Bound:
        """Count the work of a solve whose set has this value, and return its bound."""
        self.steps.update(result.stats["steps"])
        if result.success and result.gap > self.eps:
            self.eps = max(self.eps, NARROW)
        if result.status is Status.OPTIMAL:
            return value
        decimal = Fraction(*self.scales[0].ratio(result._bound))
        return max(self.sign * result._bound, self.sign * decimal)

    def valued(self, copies: Integers) -> Candidate:
        """A set with its value. Only its difference from the best set need be added up."""
        x, best = copies.astype("int64"), self.found[0]
        return Candidate(best.value + value_of(self.model, x - best.x), x)

    def admit(self, found: Candidate) -> bool:
        """Give a new set its place, if it has earned one."""
        if len(self.found) == self.places and found.value <= self.found[-1].value:
            return False
        place = len(self.found)
        while place and self.found[place - 1].value < found.value:
            place -= 1
        self.found = [*self.found[:place], found, *self.found[place:]][: self.places]
        return True

    def is_proven(self, found: Candidate) -> bool:
        """Whether the bound is within eps of a set."""
        return self.bound <= found.value + allowed_gap(Fraction(self.eps), found.value)

    def is_complete(self) -> bool:
        """Whether every place has a proven set."""
        return len(self.found) == self.places and self.is_proven(self.found[-1])

    def weight_of(self, x: Integers) -> Fraction:
        """A set's exact weight."""
        return exact_total(self.model.weights, x, self.scales[1].digits, None)

    def figures(self) -> tuple[float, float]:
        """The value and the bound, for progress reports."""
        return self._figures(self.found[0].value)[:2]

    def _figures(self, value: Fraction) -> tuple[float, float, float]:
        bound, scale = Fraction(max(value, self.bound)), self.scales[0]
        number = scale.number(self.sign * value)
        if bound == value:
            return number, number, 0.0
        above = scale.number(self.sign * bound, self.sign)
        if above == number:
            above = math.nextafter(number, self.sign * math.inf)
        return number, above, max(float((bound - value) / max(abs(bound), abs(value))), 5e-324)

    def results(self, kind: type[ResultType], ending: Status | None, lightest: bool) -> ResultType:
        """The best set with its runners-up. After a limit, those are only the proven ones."""
        best = self.found[0].x
        weight = self.weight_of(best)
        proven = [
            (found, weight + self.weight_of(found.x - best))
            for found in self.found
            if found is self.found[0] or not ending or self.is_proven(found)
        ]
        if lightest:
            proven.sort(key=lambda each: (-each[0].value, each[1]))
        later: list[ResultType] = []
        for place, ((value, x), exact_weight) in reversed(list(enumerate(proven))):
            number, bound, gap = self._figures(value)
            status = Status.APPROXIMATE if gap else Status.OPTIMAL
            facts = kind, self.model, x, number, self.scales[1].number(exact_weight), bound, gap
            if place:
                later.append(make_result(*facts, status))
        return make_result(*facts, ending or status, {"steps": self.steps}, tuple(later[::-1]))
