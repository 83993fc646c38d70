"""Chooses the engine for a profit curve."""

from knapfast._fold import fold_front
from knapfast._runtime.native import Halted, Limits
from knapfast._runtime.results import Front, Integers


def fold_budget(profits: Integers, eps: float) -> int:
    """The operations the fold may spend: n + 1/eps**2, times two logarithms."""
    count, scales = len(profits), int(profits.sum()).bit_length()
    cells = int(1 / max(eps, 2.0**-32)) ** 2
    return 8 * (count + cells + 1024) * (count + 1).bit_length() * (scales + 1)


def build_front(
    profits: Integers, weights: Integers, max_capacity: int, eps: float, method: str, limits: Limits
) -> Front:
    """The profit curve of usable items within 1 - eps. Raises Halted on a limit.

    "auto" runs the fold, which has no proven running time, and turns to the scheme if that takes
    too long. With eps = 0 there is only the fold.
    """
    if method == "auto":
        limits.grant_work(fold_budget(profits, eps) if eps > 0 else None)
        try:
            return fold_front(profits, weights, max_capacity, eps, limits)
        except Halted:
            if limits.reason != "out_of_work":
                raise
        finally:
            limits.grant_work(None)
    from knapfast._scheme import curve_scheme

    return curve_scheme(profits, weights, max_capacity, eps, limits)
