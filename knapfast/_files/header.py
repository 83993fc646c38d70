"""Finds the header of a grid. It also tells which of several ways to split a text is right."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from knapfast._files.grid import MOST_COLUMNS, PLACEHOLDER, RULE, SEPARATOR, Grid
from knapfast._files.headings import REQUIRED, best_match, is_item, stacked
from knapfast._files.messages import ReadError, quoted
from knapfast._files.request import ReadOptions, Request
from knapfast._files.shapes import YEAR, is_number

HEADER_WITHIN = 50
# What a second row of headings has in place of a name. R prints each column's type, as <chr>.
NO_NAME = re.compile(r"-?|(?:<\w++>\s*+)++|years?|fy|period|units?|jahr|année|año", re.IGNORECASE)
NO_AMOUNT = re.compile(rf"{YEAR.pattern}|\D*000\D*")  # a year, or a unit like $000
Row = list[str]


class Merit(NamedTuple):
    """How much a row looks like a header. The fields are compared in order."""

    columns_with_numbers: int
    is_usual: bool
    rank: int


class Header(NamedTuple):
    """One or two rows that name a profit and a weight."""

    top: int
    row: int  # the last
    headings: Row
    merit: Merit
    positions: tuple[int, int]  # of the profit and the weight
    request: Request  # with the options that the file itself settles

    @property
    def is_item(self) -> bool:
        """Whether the table has no header, and this is its first row."""
        return is_item(self.headings, self.request)

    def has_numbers(self, cells: Sequence[str]) -> bool:
        """Whether a row has a number under both of those headings."""
        return all(_has_number([cells], [at]) for at in self.positions)


def find_header(grid: Grid, request: Request) -> Header | None:
    """The likeliest header: one that names both columns, above numbers."""
    request, opening = request.with_defaults(**grid.options), grid.filled(HEADER_WITHIN + 1)
    rows, found = list(map(grid.texts, opening)), list[Header]()
    for at, index in enumerate(opening[: HEADER_WITHIN if grid.medium.is_free_form else 1]):
        if found and found[-1].row == index:
            continue
        header = _header(index, rows[at], rows[at + 1 :], request)
        is_over_text = opening[at + 1 : at + 2] == [index + 1] and not grid.follows_gap(index + 1)
        if is_over_text and grid.medium.is_free_form and at + 2 < len(rows):
            header = _two_rows(index, rows[at:], header is not None, request) or header
        found += [header] if header else []
    # Among equals the first wins, so a faulty first item cannot hide the true header.
    best = max(found, key=lambda header: header.merit, default=None)
    return best or _lone_column(opening, rows, request)


def _header(index: int, headings: Row, below: list[Row], request: Request) -> Header | None:
    if len(headings) > MOST_COLUMNS or (len(headings) == 1 and not _is_alone(headings[0], below)):
        return None
    if len(headings) == 1 and best_match(headings, "weight", request).rank:
        request = request.with_defaults(profit_column="1", weight_column="1")
    profit, weight = (best_match(headings, role, request) for role in REQUIRED)
    if not (profit.rank and weight.rank):
        return None
    numbered = sum(_has_number(below, match.positions[:4]) for match in (profit, weight))
    merit = Merit(numbered, profit.is_usual and weight.is_usual, profit.rank + weight.rank)
    positions = profit.positions[0], weight.positions[-1]
    return Header(index, index, headings, merit, positions, request)


def _is_alone(heading: str, below: list[Row]) -> bool:
    """Whether a heading stands over one column of numbers, and is no line that was left unsplit."""
    if not _has_number(below[:1], [0]) or max(map(len, below)) > 1:
        return False
    if is_number(heading):
        return not any(" " in row[0] for row in below) or " " in heading
    return not any(heading.count(mark) == below[0][0].count(mark) > 0 for mark in ", ")


def _two_rows(index: int, rows: list[Row], is_header: bool, request: Request) -> Header | None:
    """The first two rows as one header, if the second gives parts, years or units, and no item.

    A row of words or years is no item if it has no name, or if a heading above spans two of its
    cells. A row with other numbers needs both signs.
    """
    if sum(map(bool, rows[0])) < 2 and rows[0][0]:
        return None  # a title
    has_amounts = any(is_number(text) and not NO_AMOUNT.fullmatch(text) for text in rows[1])
    if has_amounts and all(rows[1]):
        return None
    numbered = next((row for row in rows[2:] if any(map(is_number, row))), [])
    upper, lower, item = zip(*zip_longest(*rows[:2], numbered, fillvalue=""), strict=True)
    first = next((at for at, text in enumerate(upper) if text or lower[at]), 0)
    is_title = not any(upper[first + 1 :]) or any(map(is_number, upper))
    if is_title or upper == lower or RULE.fullmatch(SEPARATOR.join(lower)):
        return None
    tops = list(upper)
    for at in range(1, len(tops)):
        tops[at] = upper[at] or (tops[at - 1] if lower[at - 1] and lower[at] else "")
    spans = Counter(top for at, top in enumerate(tops) if top and lower[at] and is_number(item[at]))
    has_span = max(spans.values(), default=0) > 1
    name_at = next((at for at, text in enumerate(item) if text and not is_number(text)), first)
    is_unnamed = bool(NO_NAME.fullmatch(lower[name_at]) and item[name_at])
    if not any(map(is_number, lower)) and not is_unnamed:
        alone = _header(index, rows[1], rows[2:], request._replace(options=ReadOptions()))
        lacks_names = not (upper[first] and lower[first]) or is_number(item[first])
        is_unnamed = lacks_names and not (alone and alone.merit.is_usual)
    if is_unnamed + has_span <= has_amounts:
        return None
    header = _header(index, stacked(tops, lower, request), rows[2:], request)
    words = [lower[at] for at in header.positions if lower[at] not in ("", "-")] if header else []
    if not header or not words or any(map(PLACEHOLDER.fullmatch, words)):
        return None
    roles = zip(REQUIRED, header.positions, strict=True)
    for_words = request._replace(options=ReadOptions())
    is_named_above = is_header or any(
        best_match([tops[at]], role, one).rank for role, at in roles for one in (request, for_words)
    )
    return header._replace(row=index + 1) if is_named_above else None


def _lone_column(opening: list[int], rows: list[Row], request: Request) -> Header | None:
    """In a list of amounts, the only column of numbers, whatever its heading."""
    if not request.vocabulary.is_list or any(map(request.options.column, REQUIRED)):
        return None
    tally = Counter(at for row in rows for at, text in enumerate(row) if is_number(text))
    numeric = [at for at in tally if 2 * tally[at] >= len(rows)]
    numbered = (all(_has_number([row], [at]) for at in numeric) for row in rows)
    top = max(next((at for at, has_all in enumerate(numbered) if has_all), 0) - 1, 0)
    names = best_match(rows[top], "name", request).positions if numeric else []
    if len(numeric := [at for at in numeric if at not in names]) != 1:
        return None
    request = request.with_defaults(**{f"{role}_column": str(numeric[0] + 1) for role in REQUIRED})
    header = _header(opening[top], rows[top], rows[top + 1 :], request)
    return header and header._replace(merit=header.merit._replace(is_usual=False, rank=0))


def no_header(grid: Grid, request: Request) -> ReadError:
    """The error for a grid with no header, about the row that looks most like one."""

    def lacking(index: int) -> list[str]:
        cells = grid.texts(index)[:MOST_COLUMNS]
        return [role for role in REQUIRED if not best_match(cells, role, request).rank]

    def likeness(index: int) -> tuple[bool, int, int]:
        return len(grid.cells(index)) > 1, -len(lacking(index)), len(grid.cells(index))

    if not grid.medium.is_free_form:
        return missing_column(grid.texts(0), (lacking(0) or ["weight"])[0], request)
    if not (opening := grid.filled(HEADER_WITHIN + 1)):
        return ReadError("has no header row")
    index = max(opening, key=likeness)
    if len(grid.cells(index)) > MOST_COLUMNS:
        error = ReadError(f"has more than the limit of {MOST_COLUMNS} columns")
    elif lacking(index) and _runs_across(list(map(grid.texts, opening)), request):
        return ReadError("seems to have an item in each column; transpose it to one in each row")
    elif lacking(index):
        error = missing_column(grid.texts(index), lacking(index)[0], request)
    else:
        error = ReadError(f"no header row above numbers is among the first {HEADER_WITHIN}")
    return error.within(grid.row_name(index))


def _runs_across(rows: list[Row], request: Request) -> bool:
    """Whether one row of numbers is labelled as the profits, and another as the weights."""
    labels = [row[0] for row in rows if len(row) > 3 and all(map(is_number, row[1:4]))]
    profit, weight = (set(best_match(labels, role, request).positions) for role in REQUIRED)
    return bool(profit - weight and weight - profit) and not any(request.options)


def missing_column(headings: Sequence[str], role: str, request: Request) -> ReadError:
    """The error for a header that has no column for a role."""
    wanted, present = request.options.column(role), list(map(quoted, filter(None, headings)))
    sought = quoted(wanted) if wanted else request.vocabulary.tiers[role][0].replace(" ", " or ")
    found = f" (found: {', '.join(present[:12] + ['...'] * (len(present) > 12)) or 'none'})"
    if not wanted and len(headings) > 1 and all(map(is_number, filter(None, headings[1:]))):
        found = ", and without a header the columns go by position"
    return ReadError(f"no column is called {sought}{found}", f"{request.noun(role)}_column")


def _has_number(rows: Sequence[Sequence[str]], positions: list[int]) -> bool:
    return any(at < len(cells) and is_number(cells[at]) for cells in rows for at in positions)
