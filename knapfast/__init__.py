"""A fast knapsack solver that returns the items and a proof of their quality."""

__version__ = "0.1.0"

try:
    import knapfast._runtime.native  # noqa: F401
except ModuleNotFoundError as _error:
    if _error.name != "knapfast._runtime.native":
        raise
    raise ImportError(
        f"knapfast in {__path__[0]} is a source checkout that has not been built. Run "
        "`pip install -e .` in the checkout, or leave it to import an installed knapfast."
    ) from None

from knapfast._api.choose import choose
from knapfast._api.cover import cover
from knapfast._api.curve import ChoiceCurve, ProfitCurve
from knapfast._api.curves import choice_curve, merge_curves, profit_curve
from knapfast._api.include import get_include
from knapfast._api.match import match
from knapfast._api.matches import Match, Matches
from knapfast._api.solution import Selection, Solution
from knapfast._api.solve import solve
from knapfast._api.solve_many import solve_many
from knapfast._files import Instance, read, read_all
from knapfast._model.results.endings import Infeasible, LimitReached, Status
from knapfast._model.results.reports import Report

__all__ = [
    "ChoiceCurve",
    "Infeasible",
    "Instance",
    "LimitReached",
    "Match",
    "Matches",
    "ProfitCurve",
    "Report",
    "Selection",
    "Solution",
    "Status",
    "__version__",
    "choice_curve",
    "choose",
    "cover",
    "get_include",
    "match",
    "merge_curves",
    "profit_curve",
    "read",
    "read_all",
    "solve",
    "solve_many",
]
