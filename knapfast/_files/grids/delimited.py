"""Text tables. Of the ways to split lines into cells, the one that shows a header is right."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, chain, islice
from typing import NamedTuple

from knapfast._files.grid import SEPARATOR, Grid, Medium, widths_of
from knapfast._files.grids import aligned, shifts
from knapfast._files.header import HEADER_WITHIN, Header, find_header
from knapfast._files.messages import ReadError
from knapfast._files.request import BATCH_ROWS, Request

DELIMITERS = ",;\t|│"
OPENING_CHARACTERS = 2**20
OPENING_ROWS = 20 * HEADER_WITHIN


class Opening(NamedTuple):
    """A text, its first rows split at one delimiter, and their header if they have one."""

    text: str
    delimiter: str
    grid: Grid
    header: Header | None


def best_opening(text: str, request: Request) -> Opening:
    """The opening with the best header, or failing that with the most cells."""
    options = request.options
    chosen = options.delimiter or ("\t" if options.format == "tsv" else None)
    openings = [_opening(text, delimiter, request) for delimiter in chosen or DELIMITERS]
    best = max(openings, key=lambda opening: opening.header.merit if opening.header else ())
    if _has_numbers(best):
        return best
    # Spaces come last, as they also split the words of a title.
    spaced = _opening(text, chosen or " ", request)
    if spaced.header and re.search("[;|].", max(spaced.header.headings, key=len)):
        spaced = spaced._replace(header=None)  # they only split the words of other cells
    if found := next(filter(_has_numbers, chain([spaced], _mended(text, chosen, request))), None):
        return found
    if best.header:
        return best
    best = max(openings, key=lambda opening: sum(widths_of(opening.grid.rows)))
    if not best.grid.filled(1):
        next(_batches(text, best.delimiter), None)  # it may be unreadable from its first row
    is_unsplit = max(widths_of(best.grid.rows), default=1) == 1
    return spaced if is_unsplit and not spaced.header else best


def whole_grid(opening: Opening, request: Request) -> Grid:
    """All of a text, split as its opening is."""
    text = opening.text
    may_be_aligned = opening.delimiter in " \t"
    if may_be_aligned and (columned := aligned.aligned_grid(text, opening.grid, request)):
        return columned
    grid = _new_grid(opening.delimiter)
    grid.rows, grid.numbers = _unquoted(text, opening.delimiter) or _quoted(opening, request)
    if header := find_header(grid, request):
        shifts.realign(grid, header, text, opening.delimiter, request)
    return grid


class _Batch(NamedTuple):
    rows: list[str]
    numbers: Sequence[int]  # of the line on which each row starts; a quoted cell may span lines

    @classmethod
    def starting(cls, line: int, rows: list[str], lines: int) -> "_Batch":
        if lines == len(rows):
            return cls(rows, range(line, line + lines))
        return cls(rows, list(accumulate((1 + row.count("\n") for row in rows[:-1]), initial=line)))


def _unquoted(text: str, delimiter: str) -> _Batch | None:
    """All the rows at once, if the csv module would do nothing but split them."""
    needs_care = ('"', "\n ", f"{delimiter} ")
    if delimiter == " " or text.startswith(" ") or any(mark in text for mark in needs_care):
        return None
    rows = text.removesuffix("\n").replace(delimiter, SEPARATOR).split("\n")
    is_short = max(map(len, rows)) <= csv.field_size_limit()
    return _Batch(rows, range(1, len(rows) + 1)) if is_short else None


def _quoted(opening: Opening, request: Request) -> _Batch:
    rows, numbers, lines = list[str](), list[int](), opening.text.count("\n") + 1
    for batch in _batches(opening.text, opening.delimiter):
        request.progress("reading", batch.numbers[0] / lines)
        rows += batch.rows
        numbers += batch.numbers
    return _Batch(rows, numbers)


def _mended(text: str, chosen: str | None, request: Request) -> Iterator[Opening]:
    """Openings of a text whose header is a comment, or whose spaces are a web page's."""
    for delimiter in chosen or f"{DELIMITERS} ":
        if respelled := shifts.with_header_split(text, delimiter):
            yield _opening(respelled, delimiter, request)
    if chosen in (None, " ") and "\u00a0" in text:
        yield _opening(text.replace("\u00a0", " "), " ", request)


def _has_numbers(opening: Opening) -> bool:
    return opening.header is not None and opening.header.merit.columns_with_numbers > 0


def _new_grid(delimiter: str) -> Grid:
    # Where commas are decimal marks, spreadsheets separate cells by semicolons or tabs.
    return Grid(Medium.TEXT, [], [], point_is_usual=delimiter not in ";\t")


def _opening(text: str, delimiter: str, request: Request) -> Opening:
    grid = _new_grid(delimiter)
    with suppress(ReadError):
        for batch in islice(_batches(text[:OPENING_CHARACTERS], delimiter, OPENING_ROWS), 1):
            grid.rows, grid.numbers = batch
    header = find_header(grid, request)
    if delimiter == " " and not (header and header.merit.columns_with_numbers):
        # Single words may miss a heading that has several, or the numbers under it.
        header = aligned.find_aligned_header(text, request) or header
    return Opening(text, delimiter, grid, header)


def _batches(text: str, delimiter: str, size: int = BATCH_ROWS) -> Iterator[_Batch]:
    """The rows of a text. Those before a malformed one come before its error."""
    if delimiter == " ":
        text = "\n".join(map(str.strip, text.split("\n")))
    elif '" ' in text:
        text = re.sub(f'" +(?=[{re.escape(delimiter)}\n]|\\Z)', '"', text)
    # A lax reader would let an unclosed quote swallow the rows after it.
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    while True:
        done, rows = reader.line_num, list[str]()
        try:
            rows += map(SEPARATOR.join, islice(reader, size))
        except csv.Error as error:
            if rows:
                yield _Batch.starting(done + 1, rows, lines=0)
            raise _malformed(error, done + 1 + len(rows) + "".join(rows).count("\n")) from None
        if not rows:
            return
        yield _Batch.starting(done + 1, rows, reader.line_num - done)


def _malformed(error: csv.Error, line: int) -> ReadError:
    too_long = f"a cell is longer than the limit of {csv.field_size_limit()} characters, or "
    cause = too_long if "limit" in str(error) else ""
    return ReadError(f"line {line}: {cause}a quote is not closed properly")
