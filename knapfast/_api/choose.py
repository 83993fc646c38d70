"""Options from groups, within one capacity."""

from typing import Any

from knapfast._api.solution import Selection
from knapfast._numbers.call import Call
from knapfast._numbers.models import choosing
from knapfast._numbers.reports import Progress


def choose(
    values: Any,
    weights: Any,
    capacity: Any,
    *,
    groups: Any = None,
    picks: Any = 1,
    minimize: bool = False,
    eps: float = 1e-4,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    progress: Progress | None = None,
) -> Selection:
    """Take `picks` options from every group so that they fit, at the greatest or least value.

    Args:
        values, weights: a row for each group, or flat columns. Numbers may have either sign.
        groups: for flat columns, each option's label; without it they are one group.
        picks: a number, a pair (least, most), or a mapping from each label to either.
        minimize: whether less value is better.
        eps: the permitted gap, relative to the total value.

    The other arguments are those of `solve`. Raises `Infeasible` if no choice fits.
    """
    call = Call(eps, "auto", time_limit, memory_limit, progress)
    return call.solve(Selection, choosing(values, weights, capacity, groups, picks, minimize))
