"""Amounts that are compared with the weights, and so must be in their units."""

import math
import re
from decimal import Decimal
from typing import NamedTuple

from knapfast._files import vocabulary
from knapfast._files.messages import Note, quoted
from knapfast._files.numerals import Cells, Form, exact_column, parse_columns
from knapfast._numbers.columns import Number

MONEY = re.compile(r"[$€£¥]|usd|eur|gbp|chf|dollar")


class Units(NamedTuple):
    """How a table writes its weights."""

    mark: str | None = None  # the decimal mark, if the table shows it
    form: Form = Form.PLAIN
    caption: str = ""  # the heading or title that says what they count
    are_shares: bool = False  # whether none is over 1

    @property
    def power(self) -> int | None:
        """The power of ten that a weight of 1 stands for, if the file says."""
        return power_in(self.caption) if self.form is Form.PLAIN else 0

    def amount(
        self, cells: Cells, point_is_usual: bool, label: str = ""
    ) -> tuple[Number, list[Note]]:
        """A capacity or a demand in these units. Its own are in its suffix or its label."""
        parsed = parse_columns(
            [cells._replace(heading=self.caption)], None, point_is_usual, self.mark
        )
        number, form = parsed.columns[cells.role].tolist()[0], parsed.forms[cells.role]
        if form is Form.SHORT_TIME and self.form is Form.TIME:
            cells.refuse(0, "may be hours or minutes; write it like the weights, as h:mm:ss")
        if form.is_time and not self.form.is_time:
            cells.refuse(0, "is a duration, but the weights are plain numbers")
        if form is Form.PERCENT and not (
            self.form is Form.PERCENT or self.are_shares or self.power == -2
        ):
            cells.refuse(0, "is a percentage, but the weights are not")
        if form is Form.PLAIN and self.form is Form.PERCENT and 1 < number < math.inf:
            cells.refuse(0, "has no % sign, but the weights are percentages")
        own = power_in(label) if form is Form.PLAIN else 0
        if own is None or self.power in (None, own) or number == math.inf:
            return number, []
        scaled = f"{Decimal(str(number)):f}e{own - (self.power or 0)}"
        number = exact_column(scaled, math.inf).tolist()[0]
        text = f"Took the {cells.role} to be {number} in the unit of {quoted(self.caption)}"
        return number, [Note(text)]


def power_in(caption: str) -> int | None:
    """3 for "Cost ($k)", 0 for "Cost ($)", and None for "Cost" or "Length (m)"."""
    text = re.sub(r"\bt(?=€)|\bt(?=eur\b)", "k", caption.casefold())
    words = set(re.findall(r"[^\W_]+|%", MONEY.sub(" ", text)))
    is_money = MONEY.search(text) is not None
    for power, scales in vocabulary.SCALES.items():
        if (words if is_money else words - {"m", "mm", "b"}).intersection(scales.split()):
            return power
    return 0 if is_money else None


def states_scale(title: str) -> bool:
    """Whether a title is like "All figures in $000", and not like "Plan K" or "Up to $2 M"."""
    is_unit = MONEY.search(title.casefold()) or re.search("(?i)in (?:thousand|million)", title)
    has_amount = re.search(r"[1-9][0-9]*(?:[.,' ][0-9]{3}| ?[kKmMbt])|%", title)
    return bool(is_unit and not has_amount and power_in(title))
