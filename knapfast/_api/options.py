"""Checks the options that solves and curves share."""

import math
from collections.abc import Callable
from numbers import Number
from typing import Any, NamedTuple

from knapfast._numbers.scaling import INTEGRAL, as_float
from knapfast._runtime.limits import Limits

UNKNOWN_BOUND = 2**63 - 1


class Report(NamedTuple):
    """What a progress callback is told."""

    elapsed: float
    fraction: float | None
    profit: Any
    upper_bound: Any


class Reporter:
    """Passes the engines' figures to a progress callback, in the caller's units."""

    def __init__(self, progress: Callable[[Report], object]) -> None:
        if not callable(progress):
            raise TypeError(f"progress must be callable, not {type(progress).__name__}")
        self.progress = progress
        self.scale = INTEGRAL
        self.offset = 0  # the profit of the items that the engines do not see

    def __call__(self, elapsed: float, fraction: float | None, profit: int, bound: int) -> object:
        known = self.scale.value(bound + self.offset) if bound < UNKNOWN_BOUND else math.inf
        return self.progress(
            Report(elapsed, fraction, self.scale.value(profit + self.offset), known)
        )


def number(name: str, value: Any) -> float:
    """An option's value as a float."""
    if type(value) is float:
        return value
    if isinstance(value, bool) or not isinstance(value, Number) or isinstance(value, complex):
        raise TypeError(f"{name} must be a number, not {type(value).__name__}")
    return as_float(value)  # type: ignore[arg-type]


def check_options(eps: Any, method: Any) -> float:
    """Check eps and method, and return eps as a float."""
    if type(eps) is not float:
        eps = number("eps", eps)
    if not 0.0 <= eps < 1.0:
        raise ValueError(f"eps must be at least 0 and less than 1, not {eps}")
    if method != "auto":
        if method != "mao":
            raise ValueError(f"method must be 'auto' or 'mao', not {method!r}")
        if eps == 0:
            raise ValueError("method='mao' needs eps > 0")
    return eps  # type: ignore[no-any-return]


def make_limits(time_limit: Any, memory_limit: Any, reporter: Reporter | None) -> Limits:
    """Check the limits and start the clock."""
    if time_limit is not None:
        time_limit = number("time_limit", time_limit)
        if not time_limit >= 0:
            raise ValueError(f"time_limit must be at least 0 seconds, not {time_limit}")
    if memory_limit is not None:
        if not number("memory_limit", memory_limit) > 0:
            raise ValueError(f"memory_limit must be a positive number of bytes, not {memory_limit}")
        memory_limit = int(min(memory_limit, 2**62))
    return Limits(time_limit, memory_limit, reporter)
