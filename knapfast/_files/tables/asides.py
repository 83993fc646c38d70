"""Rows in a table that lack a profit or a weight because they are not items.

Any other row that lacks one is left in, so that its cell is refused.
"""

import enum
import math
import re
from collections import defaultdict
from contextlib import suppress

from knapfast._files.grid import FORMULA, HAS_TEXT, SEPARATOR, Medium, plain, widths_of
from knapfast._files.headings import REQUIRED
from knapfast._files.messages import Note, ReadError
from knapfast._files.numerals import parse_columns
from knapfast._files.request import Request
from knapfast._files.shapes import is_number
from knapfast._files.tables import capacities
from knapfast._files.tables.body import Body
from knapfast._files.tables.labels import BARE_TOTAL, Strength, label_of

RULE = re.compile(rf"(?=.*[^ {SEPARATOR}]{{3}})[-=_+|:*~`\u2500-\u257f {SEPARATOR}]*+")
NOTE_WORD = r"(?:notes?|sources?|nb|hinweis|quelle|remarque|nota|fuente)\b"
NOTE = re.compile(rf"{NOTE_WORD} ?[0-9]* ?:", re.I)
REMARK = re.compile(rf"[#%*†(\[]|//|{NOTE_WORD}|[^:]++:(?:\s|$)", re.I)
FOOTER_FIGURE = re.compile(
    r"(?:budget )?(?:remaining|remainder|left|unused|balance|difference|variance)(?: budget)?"
    r"|version|year|page|(?:discount|interest|exchange) rate",
    re.I,
)
# What stands in for a number that an item lacks.
PLACEHOLDER = re.compile(
    r"[-–—?.x]+|#(?:n/a|[a-z/0]+[!?]|#+)|<?n/?\.?a\.?>?|nan|null|none|tb[acd]|unknown|pending|inf",
    re.I,
)
TWO_NUMBERS = re.compile(
    r"(?:^|[\s,;|])[0-9][0-9.e+]*+(?:[;|\t,]| ++)\s*+[0-9][0-9.e+]*+(?:$|[,;|\t]| [0-9])"
)
UNIT = re.compile(r"[(\[]?(?:in )?[^\s\d]{1,7}[)\]]?|[^\s\d]{0,4}000s?")
TYPES = re.compile(r"(?:<\w++>\s*+)++")


class Aside(enum.Enum):
    """What a row is if it is no item, and how a note says so."""

    BLANK = ""
    CAPACITY = None
    REMARK = "as a section heading or a remark"
    HEADER = "as a repeat of the header"
    UNITS = "as a row of units"
    SUMMARY = "as a total or other summary"
    LAST = "as the total in the last row"


def set_aside(body: Body, request: Request) -> None:
    """Drop blank rows, rules, section headings, remarks, and totals with cells missing."""
    if body.grid.medium is Medium.LAYOUT:
        return
    found: dict[Aside, list[int]] = defaultdict(list)
    judge = _Judge(body, request)
    drops_last = request.options.last_row == "total" and body.grid.medium.is_free_form
    if drops_last and (last := judge.last_row()) is not None:
        found[Aside.LAST].append(last)
    for place in sorted(body.lacking.difference(*found.values())):
        if (aside := judge.aside(place)) is None:
            found[Aside.BLANK] += range(place + 1, len(body.rows))  # so that this one is refused
            break
        found[aside].append(place)
    for aside, places in found.items():
        if aside.value:
            body.notes.append(Note(f"Skipped {body.named(places)}, {aside.value}"))
    body.drop(set[int]().union(*found.values()))
    if body.grid.medium is Medium.TEXT and body.is_ragged:
        _check_widths(body)


def is_rule(row: str) -> bool:
    """Whether a row only draws a line."""
    return RULE.fullmatch(row) is not None


class _Judge:
    """Goes down the rows that lack a number."""

    def __init__(self, body: Body, request: Request) -> None:
        self.body, self.options = body, request.options
        places = reversed(range(len(body.rows)))
        self.last = next((place for place in places if place not in body.lacking), -1)
        self.previous = -1
        self.ends_in_total = self.last >= 0 and label_of(body, self.last) == BARE_TOTAL
        self.in_footer = False  # past the last numbers, and past a gap, a total or a remark

    def last_row(self) -> int | None:
        """The place of the last row that is neither blank nor a comment."""
        places = (at for at in reversed(range(len(self.body.rows))) if not self._is_blank(at))
        return next((at for at in places if not self.body.row(at)[0].startswith("# ")), None)

    def aside(self, place: int) -> Aside | None:
        """What a row is; None if it may be an item."""
        is_past = place > self.last >= 0
        self.in_footer |= is_past and (self.ends_in_total or self.body.follows_gap(place))
        aside = Aside.BLANK if self._is_blank(place) else self._labelled(place) or self._text(place)
        self.in_footer |= is_past and aside is not None
        self.previous = place
        return aside

    def _is_blank(self, place: int) -> bool:
        if not self.body.grid.medium.is_free_form:
            return False
        if not HAS_TEXT.search(self.body.grid.rows[self.body.rows[place]]):
            return True
        text = SEPARATOR.join(map(plain, self.body.row(place)))
        if text.replace(SEPARATOR, "").strip():
            return is_rule(text)
        return not any(map(str.strip, self.body.numerals(place)))

    def _labelled(self, place: int) -> Aside | None:
        body, grid = self.body, self.body.grid
        cells = [cell for cell in body.row(place) if cell.strip()]
        may_be_figure = 0 < len(cells) <= 3 and bool(re.search("[0-9]", "".join(cells)))
        if (
            grid.medium.is_free_form
            and may_be_figure
            and capacities.take_row(grid, body.rows[place])
        ):
            return Aside.CAPACITY
        label = label_of(body, place) if self.options.last_row != "item" else None
        if label is None or (label.statistic != "total" and place < self.last):
            return None
        is_sure = label.strength >= Strength.PLAIN
        return Aside.SUMMARY if is_sure or self._sums_section(place) else None

    def _sums_section(self, place: int) -> bool:
        """Whether a row's only number is the sum of two or more rows since the last aside."""
        for role in REQUIRED if place - self.previous > 2 else ():
            texts = self.body.texts[role][self.previous + 1 : place + 1]
            with suppress(ReadError, OverflowError):
                cells = self.body.cells(role)._replace(texts=texts)
                column = parse_columns([cells], self.options.decimal, True).columns[role]
                *terms, total = map(float, column)
                return math.isclose(sum(terms), total)
        return False

    def _text(self, place: int) -> Aside | None:
        """What a row is that has words where its numbers would be, or nothing."""
        body = self.body
        cells = [plain(cell).strip() for cell in body.row(place)]
        filled, numerals = list(filter(None, cells)), body.numerals(place)
        if not body.grid.medium.is_free_form or not filled:
            return None
        if place == 0 <= self.last and self._gives_units(filled):
            return Aside.UNITS
        if any(map(_is_unknown, numerals)):
            return None
        if all(cells[at : at + 1] == [body.headings[at]] for at in body.roles.values()):
            return Aside.HEADER
        if self._is_remark(place, filled):
            return Aside.REMARK
        if any(map(is_number, numerals)) or self.last < 0 or any(map(_is_unsplit, filled)):
            return None
        if len(filled) == 1:
            return Aside.REMARK if self._is_heading(place, filled[0]) else None
        has_digits = all(re.search("[0-9]", cell) for cell in numerals)
        return Aside.REMARK if self.in_footer and not has_digits else None

    def _gives_units(self, filled: list[str]) -> bool:
        """Whether the first row is one of units with no name, or of R's column types."""
        is_unnamed = len(filled) > 1 and self.body.name(0) in (None, "", "-")
        units = [cell for cell in filled if cell == "-" or not _is_unknown(cell)]
        are_units = is_unnamed and units == filled and all(map(UNIT.fullmatch, units))
        return (are_units and set(units) != {"-"}) or all(map(TYPES.fullmatch, filled))

    def _is_remark(self, place: int, filled: list[str]) -> bool:
        """Whether a row is a comment, or says that it is a remark and stands under the table."""
        is_comment = filled[0] in ("#", "%") or (len(filled) == 1 and filled[0].startswith("# "))
        if is_comment or NOTE.match(filled[0]):
            return True
        if place <= self.last:
            return False
        if self.in_footer:
            return bool(REMARK.match(filled[0]) or FOOTER_FIGURE.fullmatch(filled[0]))
        return bool(REMARK.match(filled[0])) and not any(map(is_number, self.body.numerals(place)))

    def _is_heading(self, place: int, text: str) -> bool:
        """Whether a row's only text heads a section or is a remark, and is no unfinished item."""
        if len(text.split()) > 2 or REMARK.match(text):
            return True
        if text in map(str.strip, self.body.numerals(place)) and re.search("[0-9]", text):
            return self.in_footer and text[0].isalpha()
        return place < self.last or self.in_footer or text != self.body.name(place)


def _is_unsplit(cell: str) -> bool:
    """Whether a cell is a whole item, not separated as the header is. A sentence is not."""
    return len(re.findall(r"[^\W\d]{2,}", cell)) <= 3 and TWO_NUMBERS.search(cell) is not None


def _is_unknown(cell: str) -> bool:
    return cell.startswith(FORMULA) or PLACEHOLDER.fullmatch(cell.strip()) is not None


def _check_widths(body: Body) -> None:
    """Refuse a row that a stray separator has pushed to the right."""
    width, grid = len(body.headings), body.grid
    widths = widths_of([grid.rows[index] for index in body.rows])
    numeric = [at for role, at in body.roles.items() if role not in ("name", "group")]
    for place, found in enumerate(widths):
        # The push goes unseen if the last cell was empty, but then the row above is shorter.
        stray = place > 0 and widths[place - 1] < found and width - 1 not in numeric
        if found > width and (stray or "".join(body.row(place)[width:]).strip()):
            raise ReadError(
                f"{grid.row_name(body.rows[place])}: has {found} cells, but the header has "
                f"{width}; put quotes around a cell that holds the separator"
            )
