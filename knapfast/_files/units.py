"""Amounts that are compared with the weights, and so must be in their units."""

import math
import re
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from knapfast._files import vocabulary
from knapfast._files.messages import Note, quoted
from knapfast._files.numerals import Cells, Form, exact_column, parse_columns
from knapfast._model.input.columns import Column, Number

FAR = 20  # times the total weight, past which an amount is more likely in another unit
MONEY = re.compile(r"[$€£¥]|usd|eur|gbp|chf|dollar")


class Units(NamedTuple):
    """How a table writes its weights."""

    mark: str | None = None  # the decimal mark, if the table shows it
    form: Form = Form.PLAIN
    caption: str = ""  # the heading or title that says what they count
    weights: Column = np.zeros(0)

    @property
    def power(self) -> int | None:
        """The power of ten that a weight of 1 stands for, if the file says."""
        return power_in(self.caption) if self.form is Form.PLAIN else 0

    def amount(
        self, cells: Cells, point_is_usual: bool, label: str = ""
    ) -> tuple[Number, list[Note]]:
        """A capacity or a demand in these units. Its own are in its suffix or its label."""
        # Nobody writes 300,000 for 300.
        mark = self.mark or ("." if cells.texts[0].endswith(",000") else None)
        parsed = parse_columns([cells._replace(heading=self.caption)], None, point_is_usual, mark)
        number, form = parsed.columns[cells.role].tolist()[0], parsed.forms[cells.role]
        own = power_in(label) if form is Form.PLAIN else 0
        if number not in (0, math.inf) and (fault := self._mismatch(number, form, own is None)):
            cells.refuse(0, fault)
        if own is None or self.power in (None, own) or number == math.inf:
            return number, []
        scaled = f"{Decimal(str(number)):f}e{own - (self.power or 0)}"
        number = exact_column(scaled, math.inf).tolist()[0]
        text = f"Took the {cells.role} to be {number} in the unit of {quoted(self.caption)}"
        return number, [Note(text)]

    def _mismatch(self, number: Number, form: Form, is_bare: bool) -> str | None:
        """Why an amount cannot be, or is hardly meant to be, in the unit of the weights."""
        if form is Form.SHORT_TIME and self.form is Form.TIME:
            return "may be hours or minutes; write it like the weights, as h:mm:ss"
        if form.is_time != self.form.is_time:
            if form.is_time or number < self.weights.min(initial=60**2):
                return f"is {'not ' * self.form.is_time}a duration, unlike the weights"
        elif form is Form.PERCENT and self.power != -2 and self.weights.max(initial=0) > 1:
            return None if self.form is form else "is a percentage, but the weights are not"
        elif is_bare and self.form is Form.PERCENT and number > 1:
            return "has no % sign, but the weights are percentages"
        elif is_bare and (self.power or 0) > 0 and number > FAR * abs(self.weights).sum() > 0:
            fault = f"is far over all the weights; give it in the unit of {quoted(self.caption)}"
            return fault if number / 10 ** (self.power or 0) >= self.weights.min() else None
        return None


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
