"""The lightest set that is worth as much as the best: one more solve, with the columns swapped.

Its set is worth no less than the best, so the bound stands. It is no heavier, so it fits.
"""

from fractions import Fraction

import numpy as np

from knapfast._model.certify.sums import value_of
from knapfast._model.input.columns import INT64, LIMIT, Column
from knapfast._model.native import Model, assembled
from knapfast._model.rules.ranking import finite_region
from knapfast._model.rules.regions import negated
from knapfast._model.rules.standings import Standings
from knapfast._runtime.results import Integers


def lighten(standings: Standings) -> None:
    """Put that set first."""
    best, call = standings.found[0], standings.call
    result = call.solve_next(swapped(standings.model, best.value), call.eps)
    assert result is not None
    standings.steps.update(result.stats["steps"])
    found = standings.valued(result._copies())
    if standings.weight_of(found.x - best.x) < 0:
        others = [other for other in standings.found if (other.x != found.x).any()]
        standings.found = [found, *others][: standings.places]
    if not result.success:
        call.limits.check()


def swapped(model: Model, value: Fraction) -> Model:
    """The model of the least weight at which a set is worth this value."""
    digits = model.digits[1], model.digits[0]
    if model.kind == "choose":
        losses = model.values if model.minimize else negated(model.values)
        return assembled(
            "choose",
            True,
            model.weights,
            losses,
            -value,
            model.counts,
            model.groups,
            digits=digits,
            required=model.required,
            total_picks=model.total_picks,
        )
    least, most, *_ = finite_region(model, 0)
    profitable = model.values > 0
    demand = value - value_of(model, least * ~profitable)
    weights, profits = (scalable(c, most) for c in (model.weights, model.values.clip(0)))
    return assembled("cover", True, weights, profits, demand, most, digits=digits, required=least)


def scalable(column: Column, most: Integers) -> Column:
    """The column, as Fractions if it has integers whose total in all copies is too large."""
    if column.dtype != INT64 or (column.astype(float) * most).sum() < LIMIT / 2:
        return column
    return np.array(list(map(Fraction, column.tolist())), object)
