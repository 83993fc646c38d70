"""Text in columns, as people type it and as pandas, R and databases print it.

Its headings and names may have spaces in them, so its words are not its cells. Either wide gaps
set off the cells, or gutters do: places at which every line of the table is blank.
"""

import re
from collections.abc import Callable
from functools import reduce
from operator import itemgetter, or_
from typing import NamedTuple

from knapfast._files.grid import SEPARATOR, Grid, Medium, widths_of
from knapfast._files.header import HEADER_WITHIN, Header, find_header
from knapfast._files.request import Request

GAP = re.compile(r"[ \t]{2,}|\t")
SAMPLE_LINES = 4 * HEADER_WITHIN
LONGEST_LINE = 4096
MOST_GUTTERS = 100
# A line's outline has 9 for a digit, a space for a space, and x for anything else.
TO_OUTLINE = bytes(
    ord("9" if chr(c) in "0123456789" else " " if c == 32 else "x") for c in range(256)
)
TO_BITS = bytes.maketrans(b"9x ", b"110")
Split = Callable[[list[str]], list[str] | None]


class _Span(NamedTuple):
    """The characters between two gutters."""

    start: int
    stop: int


class _Fit(NamedTuple):
    """How many rows are as wide as the header and have numbers under it; and that width."""

    rows: int
    width: int


def find_aligned_header(text: str, request: Request) -> Header | None:
    """The header that wide gaps show in the opening of a text."""
    lines = text.split("\n", SAMPLE_LINES)[:SAMPLE_LINES]
    return find_header(_grid([_at_gaps(line) for line in lines]), request)


def aligned_grid(text: str, simple: Grid, request: Request) -> Grid | None:
    """A text's columns, if they suit it better than `simple`, its opening split at each blank."""
    headers = [find_aligned_header(text, request), find_header(simple, request)]
    header = max(filter(None, headers), key=lambda found: found.merit, default=None)
    sample = text.split("\n", SAMPLE_LINES)[:SAMPLE_LINES]
    if header is None or header.row >= len(sample):
        return None
    top = header.top
    rival = _fit(simple.rows[top : len(sample)], request)
    for split in _splits(sample[top:], at_tabs=not simple.point_is_usual):
        fit = _fit(split(sample[top:]) or [], request)
        if fit.rows > rival.rows or (fit == rival and fit.rows and '"' not in "".join(sample)):
            request.progress("reading", None)
            if rows := split(text.split("\n")[top:]):
                grid = _grid([_label_and_value(line) for line in sample[:top]] + rows)
                grid.point_is_usual = simple.point_is_usual
                return grid
    return None


def _splits(lines: list[str], at_tabs: bool) -> list[Split]:
    """The ways in which lines may be aligned. Nobody aligns a table whose headings are quoted."""
    if lines[0].lstrip().startswith('"'):
        return []
    if at_tabs:
        return [_split_at_gaps] if any("\t\t" in line.strip() for line in lines) else []
    return [_split_at_gaps, _split_at_gutters] if any(map(GAP.search, lines)) else []


def _grid(rows: list[str]) -> Grid:
    return Grid(Medium.TEXT, rows, range(1, len(rows) + 1))


def _fit(rows: list[str], request: Request) -> _Fit:
    header = find_header(_grid(rows[:1]), request)
    if header is None:
        return _Fit(0, 0)
    split, width = (row.split(SEPARATOR) for row in rows[1:]), len(header.headings)
    return _Fit(sum(len(cells) == width and header.has_numbers(cells) for cells in split), width)


def _at_gaps(line: str) -> str:
    return GAP.sub(SEPARATOR, line.strip())


def _label_and_value(line: str) -> str:
    """A line above the header, split before its first number: "Total budget 500"."""
    return re.sub(r"(?<![:=\s])\s+(?=[$€£]?[0-9]|(?i:inf|unl))", SEPARATOR, line.strip(), count=1)


def _is_regular(rows: list[str]) -> bool:
    """Whether each row with a number after its first cell is as wide as the header."""
    numbered = filter(re.compile(f"{SEPARATOR}[^{SEPARATOR}0-9]*[0-9]").search, rows)
    return len(set(widths_of([*rows[:1], *numbered]))) == 1


def _split_at_gaps(lines: list[str]) -> list[str] | None:
    rows = list(map(_at_gaps, lines))
    if lines[0].startswith("  ") and not _is_regular(rows):
        rows[0] = SEPARATOR + rows[0]  # the index has no heading
    return rows if _is_regular(rows) else None


def _split_at_gutters(lines: list[str]) -> list[str] | None:
    """Each line cut at the gutters of the header and the lines that have two numbers."""
    lines = [line.expandtabs().rstrip() for line in lines]
    if max(map(len, lines)) > LONGEST_LINE:
        return None
    outlines = [line.encode("ascii", "replace").translate(TO_OUTLINE) for line in lines]
    ink = {outline: int(outline.translate(TO_BITS)[::-1] or b"0", 2) for outline in set(outlines)}
    items = [outline for outline in set(outlines[1:]) if re.search(b"9x* +x?9", outline)]
    head, body = ink[outlines[0]], reduce(or_, map(ink.__getitem__, items), 0)
    spans = _columns(head, body, lines[1:SAMPLE_LINES])
    if not 2 <= len(spans) <= MOST_GUTTERS:
        return None
    inside = sum((1 << span.stop) - (1 << span.start) for span in spans)
    cut = itemgetter(*(slice(*span) for span in spans))
    return [
        _at_gaps(line) if ink[outline] & ~inside else SEPARATOR.join(map(str.strip, cut(line)))
        for line, outline in zip(lines, outlines, strict=True)
    ]


def _columns(head: int, body: int, sample: list[str]) -> list[_Span]:
    """The spans between gutters. One that lacks a heading or cells joins a close neighbour."""

    def is_whole(span: _Span) -> bool:
        return all(bits & ((1 << span.stop) - (1 << span.start)) for bits in (head, body))

    def is_index(span: _Span) -> bool:
        cells = [text for line in sample if (text := line[span.start : span.stop].strip())]
        return not head % (1 << span.stop) and sum(map(str.isdecimal, cells)) > len(cells) / 2

    spans = [_Span(*run.span()) for run in re.finditer("1+", f"{head | body:b}"[::-1])]
    columns: list[_Span] = []
    for span, after in zip(spans, [*spans[1:], None], strict=True):
        last = columns[-1] if columns and columns[-1].stop + 1 == span.start else None
        if last is None or is_index(last) or (is_whole(last) and is_whole(span)):
            columns.append(span)
        elif (
            is_whole(last)
            and after
            and after.start == span.stop + 1
            and _is_flush(last, head, body)
        ):
            columns.append(span)  # the first word of the next heading
        else:
            columns[-1] = _Span(last.start, span.stop)
    return columns


def _is_flush(span: _Span, head: int, body: int) -> bool:
    """Whether a column's heading and its cells end together."""
    return bool((head & body) >> (span.stop - 1) & 1)
