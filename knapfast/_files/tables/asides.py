"""Rows under a header that are not items, because they lack a number or stand apart.

Any other row that lacks a number is left in, so that its cell is refused.
"""

import enum
import math
import re
from collections import defaultdict
from contextlib import suppress
from itertools import repeat

from knapfast._files.grid import FORMULA, PLACEHOLDER, RULE, SEPARATOR, Medium, plain, widths_of
from knapfast._files.headings import LOOSE, REQUIRED, capacity_rank, unaccented, word_set, words_of
from knapfast._files.messages import Note, ReadError
from knapfast._files.numerals import parse_columns
from knapfast._files.shapes import is_number
from knapfast._files.tables.body import Body
from knapfast._files.tables.capacities import labelled_in
from knapfast._files.tables.labels import BARE_TOTAL, Strength, label_of
from knapfast._files.vocabulary import FIGURES

FOOT_ROWS, MOST_FIGURES = 20, 3
NOTE_WORD = r"(?:notes?|sources?|nb|hinweis|quelle|remarque|nota|fuente)\b"
NOTE = re.compile(rf"{NOTE_WORD} ?[0-9]* ?:", re.I)
REMARK = re.compile(rf"[#%*†(\[]|//|{NOTE_WORD}|[^:]++:(?:\s|$)", re.I)
TWO_NUMBERS = re.compile(
    r"(?:^|[\s,;|])[0-9][0-9.e+]*+(?:[;|\t,]| ++)\s*+[0-9][0-9.e+]*+(?:$|[,;|\t]| [0-9])"
)


class Aside(enum.Enum):
    """What a row is if it is no item, and how a note says so."""

    BLANK = ""
    CAPACITY = None
    REMARK = "as a section heading or a remark"
    HEADER = "as a repeat of the header"
    SUMMARY = "as a total or other summary"
    FIGURE = "as figures about a plan, which stand apart from the table"
    LAST = "as the total in the last row"


def set_aside(body: Body) -> None:
    """Drop blank rows, rules, section headings, remarks, figures, and totals with cells missing."""
    found: dict[Aside, list[int]] = defaultdict(list)
    is_free_form, last_row = body.grid.medium.is_free_form, body.request.options.last_row
    places = (at for at in reversed(range(len(body.rows))) if not _is_blank(body, at))
    if is_free_form and last_row == "total":
        last = next((at for at in places if not body.row(at)[0].startswith("# ")), None)
        found[Aside.LAST] += [] if last is None else [last]
    elif is_free_form and last_row is None:
        found[Aside.FIGURE] += _budget_block(body) or _named_figures(body)
    judge = _Judge(body, body.lacking.union(found[Aside.FIGURE]))
    for place in sorted(body.lacking.difference(*found.values())):
        if (aside := judge.aside(place)) is None:
            found[Aside.BLANK] += range(place + 1, len(body.rows))  # so that this one is refused
            break
        found[aside].append(place)
    for aside, skipped in found.items():
        if aside.value and skipped:
            remedy = ("last_row", ["item"]) if aside is Aside.FIGURE else (None, [])
            body.notes.append(Note(f"Skipped {body.named(skipped)}, {aside.value}", *remedy))
    body.drop(set[int]().union(*found.values()))
    if body.grid.medium is Medium.TEXT:
        _check_widths(body)


def note_last_block(body: Body) -> None:
    """Mention a few last items that a gap sets off, unless the first ones are set off too."""
    foot = reversed(range(1, len(body.rows))[-FOOT_ROWS:])
    start = next(filter(body.follows_gap, foot), None) if body.grid.medium.is_free_form else None
    if start and not (start > 1 and body.follows_gap(1)):
        named = body.named(range(start, len(body.rows)))
        body.notes.append(Note(f"Counted {named} among the items, though set off from the others"))


def _named_figures(body: Body) -> list[int]:
    """The rows called just "Selected", "Spent" or the like, past the last of the other items."""
    found = []
    for place in reversed(range(2, len(body.rows))[-FOOT_ROWS:]):
        words = words_of(unaccented(body.name(place) or ""))
        if words and word_set(FIGURES).issuperset(words):
            found.append(place)
        elif place not in body.lacking:
            break
    return found


def _budget_block(body: Body) -> list[int]:
    """The few rows of numbers in the budget's block, if a gap or total ends the table above it."""
    foot = range(1, len(body.rows))[-FOOT_ROWS:]
    budgets = [at for at in foot if at in body.lacking and any(labelled_in(body.row(at), ""))]
    if not budgets or 0 in body.lacking:
        return []
    gaps = [at for at in foot if body.follows_gap(at) or _is_blank(body, at)]
    totals = [at for at in foot if label_of(body, at) == BARE_TOTAL]
    totals = [at for at in totals if "sub" not in "".join(body.row(at)).lower()]
    end = min(gaps + [at + 1 for at in totals], default=len(body.rows))
    rows = [at for at in range(end, len(body.rows)) if at not in body.lacking]
    if len(rows) > min(MOST_FIGURES, end - 1) or min(body.lacking.difference(totals)) < end:
        return []
    block = {at: sum(gap <= at for gap in gaps) for at in foot}
    return rows if {block[at] for at in rows} <= {block[at] for at in budgets} else []


def _is_blank(body: Body, place: int) -> bool:
    text = SEPARATOR.join(map(plain, body.row(place)))
    if text.replace(SEPARATOR, "").strip():
        return RULE.fullmatch(text) is not None
    return not any(map(str.strip, body.numerals(place)))


class _Judge:
    """Goes down the rows that lack a number."""

    def __init__(self, body: Body, others: set[int]) -> None:
        self.body, self.previous = body, -1
        self.last = next((at for at in reversed(range(len(body.rows))) if at not in others), -1)
        # Whether the table has ended: past its last item came a gap, a total or a remark.
        self.has_ended = False

    def aside(self, place: int) -> Aside | None:
        """What a row is; None if it may be an item."""
        body, is_past = self.body, place > self.last >= 0
        if not body.grid.medium.is_free_form:
            return self._summary(place)
        if is_past and not self.has_ended:
            self.has_ended = body.follows_gap(place) or label_of(body, self.last) == BARE_TOTAL
        aside = Aside.BLANK if _is_blank(body, place) else self._capacity(place, is_past)
        aside = aside or self._summary(place) or self._text(place, is_past)
        self.has_ended |= is_past
        self.previous = place
        return aside

    def _capacity(self, place: int, is_past: bool) -> Aside | None:
        """Among the items only a plain label will do, as "Budget software" may be one of them."""
        body, cells = self.body, [cell for cell in self.body.row(place) if cell.strip()]
        found = list(labelled_in(cells, body.grid.row_name(body.rows[place])))
        if not found or not re.search("[0-9]", "".join(cells)):
            return None
        opens_row = len(cells) <= 3 and found[0].label in cells[0]
        is_plain = capacity_rank(found[0].label) >= LOOSE
        if not (self.has_ended or (opens_row and (is_plain or (is_past and len(found) == 1)))):
            return None
        body.grid.labelled += found
        return Aside.CAPACITY

    def _summary(self, place: int) -> Aside | None:
        body, options = self.body, self.body.request.options
        label = label_of(body, place) if options.last_row != "item" else None
        if label is None or (label.statistic != "total" and place < self.last):
            return None
        if label.strength >= Strength.PLAIN:
            return Aside.SUMMARY
        # A less certain label needs its only number to be the sum of the rows since the last aside.
        for role in REQUIRED if place - self.previous > 2 else ():
            cells = body.cells(role)._replace(texts=body.texts[role][self.previous + 1 : place + 1])
            with suppress(ReadError, OverflowError):
                column = parse_columns([cells], options.decimal, True).columns[role]
                *terms, total = map(float, column)
                return Aside.SUMMARY if math.isclose(sum(terms), total) else None
        return None

    def _text(self, place: int, is_past: bool) -> Aside | None:
        """What a row is that has words where its numbers would be, or nothing."""
        body, cells = self.body, [plain(cell).strip() for cell in self.body.row(place)]
        filled, numerals = list(filter(None, cells)), body.numerals(place)
        unknown = [c.startswith(FORMULA) or PLACEHOLDER.fullmatch(c.strip()) for c in numerals]
        if not filled or (all(unknown) if self.has_ended else any(unknown)):
            return None
        if all(cells[at : at + 1] == [body.headings[at]] for at in body.roles.values()):
            return Aside.HEADER
        text, has_number = filled[0], any(map(is_number, numerals))
        is_comment = text in ("#", "%") or (len(filled) == 1 and text.startswith("# "))
        says_so = is_past and REMARK.match(text) and (self.has_ended or not has_number)
        if is_comment or NOTE.match(text) or says_so:
            return Aside.REMARK
        if self.last < 0 or any(map(_is_unsplit, filled)):
            return None
        has_digits = [re.search("[0-9]", cell) for cell in numerals]
        if self.has_ended:  # a label and one figure is no item
            is_item = all(has_digits) or (has_number and (len(filled) == 1 or any(unknown)))
            return None if is_item else Aside.REMARK
        is_sentence = len(text.split()) > 2 or REMARK.match(text)
        is_heading = not any(has_digits) and (not is_past or text != body.name(place))
        is_remark = len(filled) == 1 and not has_number and (is_sentence or is_heading)
        return Aside.REMARK if is_remark else None


def _is_unsplit(cell: str) -> bool:
    """Whether a cell is a whole item, not separated as the header is. A sentence is not."""
    return len(re.findall(r"[^\W\d]{2,}", cell)) <= 3 and TWO_NUMBERS.search(cell) is not None


def _check_widths(body: Body) -> None:
    """Refuse a row that a stray separator has pushed to the right."""
    width, grid = len(body.headings), body.grid
    if max(map(str.count, grid.rows, repeat(SEPARATOR))) < width:
        return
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
