"""Rows of totals, which would pass for very valuable items."""

import math
import re
from collections.abc import Callable, Sequence

import numpy as np

from knapfast._files.instance import ReadError, ReadOptions
from knapfast._numbers.columns import Column

TOTAL = r"(?:grand |sub[- ]?)?(?:totals?|totale|totaal|sum|summe|gesamt)"
TOTAL_LABEL = re.compile(rf"^{TOTAL} ?:?$", re.IGNORECASE | re.MULTILINE)
TOTAL_WORD = re.compile(rf"\b{TOTAL}\b|^$", re.IGNORECASE)


def check_labels(
    names: list[str] | None,
    last_cells: Sequence[str],
    row_at: Callable[[int], str],
    options: ReadOptions,
) -> None:
    """Refuse a row that calls itself a total, unless the caller has said what it is."""
    if options.last_row is None and any(TOTAL_LABEL.match(cell.strip()) for cell in last_cells):
        raise _last_row_error(row_at)
    if options.last_row == "item" or not names or not _may_hold_totals(names):
        return
    for index, name in enumerate(names):
        if TOTAL_LABEL.fullmatch(name):
            raise _inner_row_error(row_at(index))


def check_sums(
    profits: Column,
    weights: Column,
    names: list[str] | None,
    row_at: Callable[[int], str],
    options: ReadOptions,
) -> None:
    """Refuse a row that sums both columns, unless the caller has said what it is."""
    # Items worth 1, 2 and 3 are no total; with one row more, chance is unlikely.
    fewest = 3 if names and TOTAL_WORD.search(names[-1]) else 4
    if options.last_row is None and len(profits) >= fewest and _both_sum(profits, weights):
        raise _last_row_error(row_at)
    if options.last_row != "item" and names and _may_hold_totals(names):
        rows = [index for index, name in enumerate(names) if name and TOTAL_WORD.search(name)]
        for index in _summing_rows(profits, weights, np.array(rows, np.intp))[:1]:
            raise _inner_row_error(row_at(index))


def _summing_rows(profits: Column, weights: Column, rows: Column) -> list[int]:
    """Those of the rows that are the sum, in both columns, of a run of rows just above them."""
    try:
        columns = np.array([weights, profits], float)
    except OverflowError:
        return []
    with np.errstate(all="ignore"):
        before = np.cumsum(columns, axis=1) - columns
        wanted = before[:, rows] - columns[:, rows]  # the running sums where that run would begin
        slack = 1e-12 * np.abs(before[:, rows])
        begins = np.minimum(before[0].searchsorted(wanted[0] - slack[0]), rows)
        fits = (np.abs(before[:, begins] - wanted) <= slack).all(axis=0) & (begins < rows)
    return list(rows[fits].tolist())


def _may_hold_totals(names: list[str]) -> bool:
    text = "\n".join(names).lower()
    return any(part in text for part in ("tota", "sum", "gesamt"))


def _both_sum(profits: Column, weights: Column) -> bool:
    try:
        # A few weights nearly always settle it, as none is negative.
        early = sum(weights[:-1][:100].astype(float).tolist())
        return early <= 2 * float(weights[-1]) and _ends_in_sum(weights) and _ends_in_sum(profits)
    except OverflowError:
        return False


def _ends_in_sum(column: Column) -> bool:
    *terms, last = column.astype(float).tolist()
    return bool(last > 0) and math.isclose(sum(terms), last, rel_tol=1e-12)


def _inner_row_error(row: str) -> ReadError:
    fault = f"{row}: looks like a total among the items, so remove it if it is one"
    return ReadError(fault, "last_row", "item")


def _last_row_error(row_at: Callable[[int], str]) -> ReadError:
    return ReadError(f"{row_at(-1)}: the last row looks like a total", "last_row", "total", "item")
