"""A line of progress on the terminal, for reads and runs that last."""

import math
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from knapfast._cli.answers import MATCH_TERMS, Terms

QUIET_SECONDS = 0.5
REDRAW_SECONDS = 0.1
USUAL_COLUMNS = 80
WIDEST_BAR, NARROWEST_BAR = 30, 8
BAR_TRIMMINGS = len("100%|| ")


class Line:
    """A bar and a caption. What does not fit is left out whole: a cut number is another number."""

    def __init__(self) -> None:
        self.bar: Any = None

    def show(self, fraction: float | None, parts: list[str]) -> None:
        """Redraw the line. The longest parts of the caption are the first to go."""
        if self.bar is None:
            from tqdm import tqdm

            self.bar = tqdm(total=1, file=sys.stderr, leave=False, bar_format="{desc}")
        room = self.bar.ncols = max(_columns() - 1, 1)
        while len(caption := ", ".join(parts)) > room:
            parts = [part for part in parts if part != max(parts, key=len)]
        width = min(room - len(caption) - BAR_TRIMMINGS, WIDEST_BAR)
        has_bar = fraction is not None and width >= NARROWEST_BAR
        self.bar.bar_format = f"{{percentage:3.0f}}%|{{bar:{width}}}| " * has_bar + "{desc}"
        self.bar.n = min(fraction or 0, 1)
        self.bar.set_description_str(caption)


@contextmanager
def reading_progress() -> Iterator[Callable[[str, float | None], None]]:
    """A callback for a read, which tells its stage and how much of that is done."""
    start = time.monotonic()
    due = start + QUIET_SECONDS

    def show(stage: str, fraction: float | None) -> None:
        nonlocal due
        if line and (now := time.monotonic()) >= due:
            due = now + REDRAW_SECONDS
            line.show(fraction, [f"{now - start:.1f} s", stage])

    with _line() as line:
        yield show


@contextmanager
def solving_progress(
    time_limit: float | None, terms: Terms | None
) -> Iterator[Callable[[Any], None] | None]:
    """A callback for a solve, or with no terms for a curve; None if stderr is not a terminal."""

    def show(report: Any) -> None:
        if line and report.elapsed >= QUIET_SECONDS:
            shares = [report.fraction, report.elapsed / time_limit if time_limit else None]
            fraction = max((share for share in shares if share is not None), default=None)
            line.show(fraction, [f"{report.elapsed:.1f} s", *_standing(report, terms)])

    with _line() as line:
        yield show if line else None


@contextmanager
def _line() -> Iterator[Line | None]:
    """A line that is erased at the end."""
    line = Line() if sys.stderr is not None and sys.stderr.isatty() else None
    try:
        yield line
    finally:
        if line and line.bar is not None:
            line.bar.close()


def _standing(report: Any, terms: Terms | None) -> list[str]:
    if terms is None:
        return []
    if terms == MATCH_TERMS:
        return [f"{report.value} found"]
    value, bound = getattr(report, terms.value), getattr(report, terms.bound)
    if not 0 < (largest := max(abs(value), abs(bound))) < math.inf:
        return []
    return [f"{terms.value} {value}", f"gap {abs(bound - value) / largest:.2g}"]


def _columns() -> int:
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or USUAL_COLUMNS
    except (OSError, ValueError):
        return USUAL_COLUMNS
