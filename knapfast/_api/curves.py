"""The best value at every capacity: the functions."""

import math
from collections.abc import Iterable

from knapfast._api.curve import ChoiceCurve, ProfitCurve
from knapfast._api.types import GroupPicks, Labels, Numbers, PickRange, Rows, Scalar
from knapfast._model.curves.building import build_lookup
from knapfast._model.curves.queries import end_of
from knapfast._model.native import Call, choosing, packing
from knapfast._model.results.reports import Progress


def profit_curve(
    profits: Numbers,
    weights: Numbers,
    *,
    eps: float = 1e-3,
    max_capacity: Scalar | None = None,
    counts: Scalar | Numbers | None = None,
    method: str = "auto",
    time_limit: float | None = None,
    memory_limit: float | None = None,
    progress: Progress | None = None,
) -> ProfitCurve:
    """The best profit at every capacity up to `max_capacity`, within 1 - eps at each.

    The other arguments are those of `solve`. Raises `LimitReached` if a limit is met.
    """
    call = Call(eps, method, time_limit, memory_limit, progress)
    end = math.inf if max_capacity is None else max_capacity
    model = packing(profits, weights, end, counts, "max_capacity")
    return ProfitCurve(build_lookup(call, model, call.eps), end_of(model, end))


def choice_curve(
    values: Rows,
    weights: Rows,
    *,
    groups: Labels | None = None,
    picks: GroupPicks = 1,
    minimize: bool = False,
    counts: Scalar | Rows | None = None,
    required: Scalar | Rows | None = None,
    total_picks: PickRange | None = None,
    eps: float = 1e-3,
    max_capacity: Scalar | None = None,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    progress: Progress | None = None,
) -> ChoiceCurve:
    """The best value of a choice at every capacity up to `max_capacity`, within eps at each.

    If the values have both signs, eps is relative to the curve's largest absolute value. The other
    arguments are those of `choose`. Raises `LimitReached` if a limit is met.
    """
    call = Call(eps, "auto", time_limit, memory_limit, progress)
    end = math.inf if max_capacity is None else max_capacity
    model = choosing(
        values, weights, end, groups, picks, minimize, "max_capacity",
        counts=counts, required=required, total_picks=total_picks,
    )  # fmt: skip
    return ChoiceCurve(build_lookup(call, model, call.eps), end_of(model, end))


def merge_curves(
    curves: Iterable[ProfitCurve],
    *,
    eps: float = 1e-3,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    progress: Progress | None = None,
) -> ProfitCurve:
    """The curve of all the items of several curves, numbered in the order given.

    It ends at the least `max_capacity` among them. Its `eps` is the combined guarantee,
    1 - (1 - eps) * (1 - e), where e is the largest `eps` among the curves. Raises `LimitReached`
    if a limit is met.
    """
    from knapfast._model.curves.merging import merge_lookups

    call = Call(eps, "auto", time_limit, memory_limit, progress)
    if not isinstance(curves, Iterable):
        raise TypeError(f"curves must be a list of curves, not {type(curves).__name__}")
    parts = list(curves)
    for index, part in enumerate(parts):
        if not isinstance(part, ProfitCurve):
            raise TypeError(f"curves[{index}] must be a ProfitCurve, not {type(part).__name__}")
    if len(parts) < 2:
        return parts[0] if parts else profit_curve([], [], eps=0)
    end = min(parts, key=lambda part: math.inf if part.max_capacity is None else part.max_capacity)
    merged = merge_lookups(call, [part._lookup for part in parts], end._lookup)
    return ProfitCurve(merged, end.max_capacity)
