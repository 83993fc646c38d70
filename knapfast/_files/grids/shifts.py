"""Headers that do not stand over their columns.

R leaves out the heading of its row names, numpy writes "#" before the first heading, and between
single spaces a heading of two words looks like two.
"""

import re
from itertools import pairwise

from knapfast._files.grid import SEPARATOR, Grid, Medium
from knapfast._files.header import HEADER_WITHIN, Header, find_header
from knapfast._files.headings import word_set
from knapfast._files.messages import Note
from knapfast._files.request import Request
from knapfast._files.shapes import is_number
from knapfast._files.vocabulary import IDENTIFIERS, QUALIFIERS

COMMENTED_HEADER = re.compile(r"\s*+(?:[#%].*+\n\s*+(?=[#%]))*+[#%]++(.*+)")
COMMENT_MARKS = ("#", "##", "%", "//")
LAST_WORDS = "name id eur usd gbp"


def realign(grid: Grid, header: Header, text: str, delimiter: str, request: Request) -> None:
    """Move a header over its columns, if all the rows with numbers are wider or narrower."""
    below = map(grid.cells, grid.filled(HEADER_WITHIN, header.row + 1))
    rows = [cells for cells in below if sum(map(is_number, cells)) >= 2]
    headings = header.headings
    if not rows or header.is_item or header.top < header.row:
        return
    line = _line_under(grid, header, text)
    if delimiter == " " and line.endswith(" ") and _starts_as_r_does(line, delimiter):
        rows = [[*cells, ""] if len(cells) == len(headings) else cells for cells in rows]
    widths = {len(cells) for cells in rows}
    if widths == {len(headings) + 1}:
        is_distinct = len({cells[0] for cells in rows}) == len(rows)
        if is_distinct and _suits(["", *headings], rows, request):
            is_sure = _starts_as_r_does(line, delimiter) or not _suits(headings, rows, request)
            _add_row_names(grid, header, rows, delimiter, is_sure)
    elif delimiter in " \t" and min(widths) < len(headings):
        _narrow(grid, header, rows, delimiter, request)


def with_header_split(text: str, delimiter: str) -> str | None:
    """A text whose last opening comment is made a header with this delimiter.

    numpy.savetxt writes a header as it is given, whatever separates the numbers.
    """
    if not (found := COMMENTED_HEADER.match(text)):
        return None
    start = text.rfind("\n", 0, found.start(1)) + 1
    return text[:start] + delimiter.join(re.findall(r"[^\s,;]+", found[1])) + text[found.end() :]


def _line_under(grid: Grid, header: Header, text: str) -> str:
    found = re.match(rf"(?:.*\n){{{grid.numbers[header.row]}}}\n*(.*)", text)
    return found[1] if found else ""


def _starts_as_r_does(line: str, delimiter: str) -> bool:
    """Whether a line has a number in quotes first, and later one without."""
    return re.match(rf'\s*"[0-9]+".*{re.escape(delimiter)}-?[0-9]', line) is not None


def _add_row_names(
    grid: Grid, header: Header, rows: list[list[str]], delimiter: str, is_sure: bool
) -> None:
    """The extra cell may be a row name, or else a delimiter ends each row or splits a cell."""
    names, ends_empty = [cells[0] for cells in rows], not any(cells[-1].strip() for cells in rows)
    are_counted = any(names == list(map(str, range(at, at + len(names)))) for at in (0, 1))
    are_counted &= not (ends_empty and header.headings[0].casefold() in word_set(IDENTIFIERS))
    # Unlike a comma or a space, a tab never stands inside a number.
    is_sure |= delimiter == "\t" and not ends_empty and "".join(names).isdecimal()
    is_sure |= are_counted and (delimiter in " \t") + (len(rows) > 2) + (not ends_empty) >= 2
    place = grid.row_name(header.row)
    if is_sure:
        grid.rows[header.row] = SEPARATOR + grid.rows[header.row]
        text = f"Took the first column for row names, as {place} has no heading for it"
        grid.notes.append(Note(text))
    elif are_counted and ends_empty:
        doubt = f"if the first column holds row names, add a heading for it to {place}"
        grid.notes.append(Note(f"Ignored the empty cell that ends each row; {doubt}"))


def _narrow(
    grid: Grid, header: Header, rows: list[list[str]], delimiter: str, request: Request
) -> None:
    """Drop a comment mark, and join the words of a heading, if the header then fits the rows."""
    headings, place = header.headings, grid.row_name(header.row)
    unmarked = headings[1:] if headings[0] in COMMENT_MARKS else headings
    for narrower in unmarked, _phrases(unmarked) if delimiter == " " else unmarked:
        if {len(cells) for cells in rows} == {len(narrower)} and _suits(narrower, rows, request):
            grid.rows[header.row] = SEPARATOR.join(narrower)
            named = ", ".join(map(repr, narrower[:12]))
            grid.notes.append(Note(f"Read {place} as the {len(narrower)} headings {named}"))
            return
    if delimiter == " ":
        doubt = "put quotes around a heading of several words, and for an empty cell"
        text = f"Matched cells to the words of {place} from the left, though some rows have fewer"
        grid.notes.append(Note(f"{text}; {doubt}"))


def _phrases(words: list[str]) -> list[str]:
    """Headings from words: "Unit cost", "Project name", "Cost (EUR)" and "Benefit 2025"."""
    phrases = words[:1]
    for before, word in pairwise(words):
        follows = word[:1] in "([$€£" or word.isdecimal() or word.casefold() in word_set(LAST_WORDS)
        follows |= word.islower() and before.istitle() and sum(map(str.istitle, words)) > 1
        if follows or before.casefold() in word_set(QUALIFIERS):
            phrases[-1] += f" {word}"
        else:
            phrases.append(word)
    return phrases


def _suits(headings: list[str], rows: list[list[str]], request: Request) -> bool:
    """Whether most rows have numbers under the profit and the weight of these headings."""
    header = find_header(Grid(Medium.TEXT, [SEPARATOR.join(headings)], [1]), request)
    return header is not None and 2 * sum(map(header.has_numbers, rows)) > len(rows)
