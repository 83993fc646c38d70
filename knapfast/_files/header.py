"""Finds the header of a grid. It also tells which of several ways to split a text is right."""

from collections.abc import Sequence
from typing import NamedTuple

from knapfast._files.grid import MOST_COLUMNS, Grid, plain
from knapfast._files.headings import REQUIRED, Match, best_match
from knapfast._files.messages import ReadError, quoted
from knapfast._files.request import Request
from knapfast._files.shapes import is_number

HEADER_WITHIN = 50


class Merit(NamedTuple):
    """How much a row looks like a header. The fields are compared in order."""

    columns_with_numbers: int
    is_usual: bool
    rank: int


class Header(NamedTuple):
    """A row that names a profit and a weight."""

    row: int
    headings: list[str]
    merit: Merit
    profit_at: int
    weight_at: int

    def has_numbers(self, cells: Sequence[str]) -> bool:
        """Whether a row has a number under both of those headings."""
        return all(at < len(cells) and is_number(cells[at]) for at in self.positions)

    @property
    def positions(self) -> tuple[int, int]:
        """Those of the profit and the weight."""
        return self.profit_at, self.weight_at


def find_header(grid: Grid, request: Request) -> Header | None:
    """The likeliest header: one that names both columns, above numbers."""
    opening = grid.filled(HEADER_WITHIN + 1)
    rows = [grid.cells(index) for index in opening]
    best = None
    for at, cells in enumerate(rows[: HEADER_WITHIN if grid.medium.is_free_form else 1]):
        if not 2 <= len(cells) <= MOST_COLUMNS:
            continue
        headings = [plain(cell).strip() for cell in cells]
        profit, weight = (best_match(headings, role, request) for role in REQUIRED)
        if not (profit.rank and weight.rank):
            continue
        numbered = _has_number(rows[at + 1 :], profit) + _has_number(rows[at + 1 :], weight)
        merit = Merit(numbered, profit.is_usual and weight.is_usual, profit.rank + weight.rank)
        # Among equals the first wins, so a faulty first item cannot hide the true header.
        if best is None or merit > best.merit:
            best = Header(opening[at], headings, merit, profit.positions[0], weight.positions[-1])
    return best


def no_header(grid: Grid, request: Request) -> ReadError:
    """The error for a grid with no header, about the row that looks most like one."""

    def lacking(index: int) -> list[str]:
        cells = grid.cells(index)[:MOST_COLUMNS]
        return [role for role in REQUIRED if not best_match(cells, role, request).rank]

    def likeness(index: int) -> tuple[bool, int, int]:
        return len(grid.cells(index)) > 1, -len(lacking(index)), len(grid.cells(index))

    if not grid.medium.is_free_form:
        return missing_column(grid.cells(0), (lacking(0) or ["weight"])[0], request)
    if not (opening := grid.filled(HEADER_WITHIN + 1)):
        return ReadError("has no header row")
    index = max(opening, key=likeness)
    if len(grid.cells(index)) > MOST_COLUMNS:
        error = ReadError(f"has more than the limit of {MOST_COLUMNS} columns")
    elif lacking(index):
        error = missing_column(grid.cells(index), lacking(index)[0], request)
    else:
        error = ReadError(f"no header row is among the first {HEADER_WITHIN}")
    return error.within(grid.row_name(index))


def missing_column(headings: Sequence[str], role: str, request: Request) -> ReadError:
    """The error for a header that has no column for a role."""
    wanted = request.options.column(role)
    sought = quoted(wanted) if wanted else request.vocabulary.tiers[role][0].replace(" ", " or ")
    present = [quoted(text) for heading in headings if (text := plain(heading).strip())]
    if (
        not wanted
        and len(headings) > 1
        and all(is_number(heading) for heading in headings[1:] if heading.strip())
    ):
        fault = f"no column is called {sought}, and without a header the columns go by position"
        return ReadError(fault, f"{role}_column")
    found = ", ".join(present[:12] + ["..."] * (len(present) > 12)) or "none"
    return ReadError(f"no column is called {sought} (found: {found})", f"{role}_column")


def _has_number(rows: list[list[str]], match: Match) -> bool:
    positions = match.positions[:4]
    return any(at < len(cells) and is_number(cells[at]) for cells in rows for at in positions)
