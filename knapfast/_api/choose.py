"""Options from groups, within one capacity."""

from knapfast._api.solution import Selection
from knapfast._api.types import GroupPicks, Labels, PickRange, Rows, Scalar
from knapfast._model.native import Call, choosing
from knapfast._model.results.reports import Progress


def choose(
    values: Rows,
    weights: Rows,
    capacity: Scalar,
    *,
    groups: Labels | None = None,
    picks: GroupPicks = 1,
    minimize: bool = False,
    counts: Scalar | Rows | None = None,
    required: Scalar | Rows | None = None,
    total_picks: PickRange | None = None,
    lightest: bool = False,
    runners_up: int = 0,
    eps: float = 1e-4,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    progress: Progress | None = None,
) -> Selection:
    """Take `picks` options from every group so that they fit, at the greatest or least value.

    Args:
        values, weights: a row for each group, or flat columns. Numbers may have either sign.
        groups: for flat columns, each option's label; without it they are one group. With
            picks=(0, most), an option whose label is None or NaN is a group of its own.
        picks: a number, a pair (least, most), or a mapping from each label to either.
        minimize: whether less value is better.
        counts, required: the copies available and those that must be taken, as a number or in the
            shape of the values. Each copy is a pick, and a count of 0 forbids an option.
        total_picks: a number or a pair (least, most), for all groups together.
        eps: the permitted gap, relative to the total value.

    The other arguments are those of `solve`. Raises `Infeasible` if no choice meets the rules.
    """
    call = Call(eps, "auto", time_limit, memory_limit, progress)
    model = choosing(
        values, weights, capacity, groups, picks, minimize,
        counts=counts, required=required, total_picks=total_picks,
    )  # fmt: skip
    return call.solve(Selection, model, lightest, runners_up)
