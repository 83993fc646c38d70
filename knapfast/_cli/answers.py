"""The commands' problems and results in one form, whichever function they are for."""

from typing import Any, NamedTuple, TypeAlias

from knapfast._files.tables import Table


class Terms(NamedTuple):
    """What a problem's results call things, and which way is better."""

    value: str
    bound: str
    limit: str = "capacity"
    minimizes: bool = False


KNAPSACK_TERMS = Terms("profit", "upper_bound")
COVER_TERMS = Terms("value", "bound", "demand", minimizes=True)
MATCH_TERMS = Terms("amount", "bound", "total")


def choice_terms(minimize: bool) -> Terms:
    """The terms of `choose` and of a choice curve."""
    return Terms("value", "bound", minimizes=minimize)


class Solved(NamedTuple):
    """A `Solution`, a `Selection` or a `Match`, and the question that it answers."""

    table: Table
    terms: Terms
    limit: Any
    result: Any
    has_copies: bool  # whether the items have counts
    runners_up: int | None = None  # how many were asked for

    def ranked(self) -> list["Solved"]:
        """This answer and its runners-up."""
        results = self.result, *self.result.runners_up
        return [self._replace(result=result, runners_up=None) for result in results]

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
        instance, items = self.table.instance, self.result.items[:most]
        columns = {"index": items.tolist()}
        for heading, labels in ("group", instance.groups), ("name", instance.names):
            if labels is not None:
                columns[heading] = [labels[index] for index in columns["index"]]
        columns[self.terms.value] = instance.profits[items].tolist()
        if self.terms != MATCH_TERMS:
            columns["weight"] = instance.weights[items].tolist()
        if self.has_copies:
            columns["copies"] = self.result.x[items].tolist()
        return columns


class Matched(NamedTuple):
    """`Matches`, and the question that they answer."""

    table: Table
    total: Any
    tolerance: Any
    max_items: int | None
    result: Any
    has_copies: bool

    def ranked(self) -> list[Solved]:
        """Each match."""
        return [
            Solved(self.table, MATCH_TERMS, self.total, m, self.has_copies) for m in self.result
        ]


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


Found: TypeAlias = Solved | Matched | Tradeoff
