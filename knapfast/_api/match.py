"""The amounts that add up to a total."""

import math
from typing import Any

import numpy as np

from knapfast._api.matches import Match, Matches
from knapfast._api.types import Numbers, Scalar
from knapfast._model import native
from knapfast._model.input.columns import (
    FLOAT64,
    INT64,
    LIMIT,
    Checked,
    Column,
    Number,
    as_count,
    as_number,
    check_amount,
    check_column,
    check_counts,
)
from knapfast._model.input.shorts import reread
from knapfast._model.native import Call, packing
from knapfast._model.results.endings import Status, warn
from knapfast._model.results.reports import Progress
from knapfast._model.scaling.scales import INTEGRAL, Scale
from knapfast._runtime.native import Halted


def match(
    amounts: Numbers,
    total: Scalar,
    *,
    tolerance: Scalar = 0,
    counts: Numbers | Scalar | None = None,
    max_items: int | None = None,
    limit: int = 10,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    progress: Progress | None = None,
) -> Matches:
    """The sets of amounts whose sum is within `tolerance` of `total`, with the fewest items first.

    Args:
        amounts: numbers of either sign. Zeros and the empty set take no part.
        counts: the copies available, of each amount or of all alike. Each copy is an item.
        max_items: the most items in a match.
        limit: the most matches to list.
        progress: as in `solve`, but a report's `value` is the number of matches so far.

    Sums are exact, and numbers and limits are those of `solve`. A search that meets a limit keeps
    the matches that it found; see `success`. `complete` says that there is no other match.
    """
    from fractions import Fraction

    from knapfast._api.matching.ledger import Amounts
    from knapfast._model.certify.sums import numerators

    call, ledger = Call(0, "auto", time_limit, memory_limit, progress), None
    checked = check_column(amounts, "amounts", negatives=True)
    column, limits, status = checked.column, call.limits, Status.OPTIMAL
    copies = np.minimum(check_counts(1 if counts is None else counts, len(column)), LIMIT)
    most = LIMIT if max_items is None else as_count(as_number(max_items, "max_items"), "max_items")
    if not (wanted := as_count(as_number(limit, "limit"), "limit")):
        raise ValueError("limit must be at least 1")
    centre, slack = _finite(total, "total", checked), _finite(tolerance, "tolerance", checked)
    scale = _reading(column)
    call.report_by(lambda *_: (len(ledger.found) if ledger else 0, wanted))
    try:
        whole, per_unit = numerators(column, copies, scale.digits, limits)
        middle, reach = (Fraction(*scale.ratio(number)) * per_unit for number in (centre, slack))
        low, high = math.ceil(middle - reach), math.floor(middle + reach)
        if (
            low > high
            and type(centre) is float
            and math.isclose(middle, round(middle), rel_tol=1e-14)
        ):
            warn(
                f"the total {centre} has a rounding error; round it, or give a tolerance",
                UserWarning,
            )
        ledger = Amounts(whole, copies, low, high, wanted, limits)
        ledger.search(most)
    except (Halted, KeyboardInterrupt, MemoryError) as error:
        limits.record(error)
        status = ledger.status if ledger and limits.reason is None else Status.STOPPED
        status = Status(limits.reason) if limits.reason in tuple(Status) else status
    found: list[tuple[int, Fraction, list[int], int, Match]] = []
    for x in ledger.found.values() if ledger else ():
        items = np.flatnonzero(x)
        exact = whole[items] @ x[items].astype(object)
        one = Match(items, x, scale.number(Fraction(exact, per_unit)))
        found.append((int(x.sum()), abs(exact - middle), items.tolist(), len(found), one))
    complete = status is Status.OPTIMAL and len(found) < wanted
    matches = Matches((entry[-1] for entry in sorted(found)), complete, status)
    if limits.error is not None:
        if isinstance(limits.error, KeyboardInterrupt):
            limits.error._solution = matches  # type: ignore[attr-defined]
        raise call.halt_error()
    if status is Status.MEMORY_LIMIT and memory_limit is None:
        remedy = "raise memory_limit (2 GiB by default), or give max_items"
        warn(f"knapfast ran out of memory after {len(found)} matches; {remedy}", RuntimeWarning)
    return matches


def _finite(amount: Any, name: str, amounts: Checked) -> Number:
    number = check_amount(amount, name, negatives=name == "total")
    if abs(number) == math.inf:
        raise ValueError(f"{name} is infinite")
    return reread(number, amounts.shorts, amounts.column)


def _reading(column: Column) -> Scale:
    """What the floats among some amounts mean, as for weights, and the type of their totals."""
    digits = native.DECIMAL_DIGITS
    if column.dtype == FLOAT64 and len(column):
        model = packing(np.ones(len(column), INT64), np.abs(column), math.inf, None)
        digits = Call(0).pose(model).weight_scale.digits
    is_integral = column.dtype == INT64 or all(type(n) is int for n in column.flat)
    return INTEGRAL._replace(digits=digits, integral=is_integral)
