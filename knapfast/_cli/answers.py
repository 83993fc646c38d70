"""The commands' problems and results in one form, whichever function they are for."""

from collections.abc import Callable
from typing import Any, NamedTuple

from knapfast._files.tables import Table
from knapfast._runtime.results import Integers


class Terms(NamedTuple):
    """What a problem's results call things, and which way is better."""

    value: str
    bound: str
    limit: str = "capacity"
    minimizes: bool = False


KNAPSACK_TERMS = Terms("profit", "upper_bound")
COVER_TERMS = Terms("value", "bound", "demand", minimizes=True)


def choice_terms(minimize: bool) -> Terms:
    """The terms of `choose` and of a choice curve."""
    return Terms("value", "bound", minimizes=minimize)


class Problem(NamedTuple):
    """A table as the arguments of one of the public functions."""

    values: Any
    weights: Any
    keywords: dict[str, Any]
    origins: "Integers | None"  # the item that each option is a copy of, in a choice with counts

    def call(self, function: Callable[..., Any], *limit: Any, **more: Any) -> Any:
        """What a function finds for it."""
        return function(self.values, self.weights, *limit, **self.keywords, **more)


class Answer(NamedTuple):
    """A `Solution` or a `Selection`, and the question that it answers."""

    table: Table
    terms: Terms
    limit: Any
    result: Any
    items: Integers  # of the table
    copies: "Integers | None"  # of each of those, if the items have counts

    @property
    def value(self) -> Any:
        """The total profit, value or cost."""
        return getattr(self.result, self.terms.value)

    @property
    def bound(self) -> Any:
        """What nothing feasible beats."""
        return getattr(self.result, self.terms.bound)

    def columns(self, most: int | None = None) -> dict[str, list[Any]]:
        """A table of the first chosen items. Value and weight are those of one copy."""
        instance, items = self.table.instance, self.items[:most]
        columns = {"index": items.tolist()}
        for heading, labels in ("group", instance.groups), ("name", instance.names):
            if labels is not None:
                columns[heading] = [labels[index] for index in columns["index"]]
        columns[self.terms.value] = instance.profits[items].tolist()
        columns["weight"] = instance.weights[items].tolist()
        if self.copies is not None:
            columns["copies"] = self.copies[:most].tolist()
        return columns


class Tradeoff(NamedTuple):
    """A `ProfitCurve` or a `ChoiceCurve`, and the table that it is of."""

    table: Table
    terms: Terms
    curve: Any

    def bounds(self, capacities: Any) -> list[Any]:
        """What nothing within each capacity beats."""
        return list(getattr(self.curve, self.terms.bound)(capacities).tolist())

    def columns(self) -> dict[str, list[Any]]:
        """A table of the steps."""
        return {
            "weight": self.curve.weights.tolist(),
            self.terms.value: getattr(self.curve, f"{self.terms.value}s").tolist(),
            self.terms.bound: self.bounds(self.curve.weights),
        }
