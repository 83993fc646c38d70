"""Numbers as people write them, read exactly and a whole column at a time.

A cell's *shape* is its text with every digit made 9. A million cells have few shapes, so only
the shapes go through the grammar, and the cells through string methods that run in C.
"""

import math
import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import NamedTuple, NoReturn

import numpy as np

from knapfast._files.instance import ReadError, quoted
from knapfast._numbers import floats
from knapfast._numbers.columns import Column, Number

LONGEST_NUMBER = 100
INT64_DIGITS = 18
CURRENCY = (
    r"(?:US|AU|CA|NZ|HK|[ACRS])?[$¢-¥\u20a0-\u20c0฿円元]|kr\.?|zł|Kč|Ft|Fr\.|Rs\.?"
    r"|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|BRL|MXN|ZAR"
)
UNLIMITED = frozenset({"inf", "infinity", "infinite", "unlimited", "unbounded", "∞"})
RESPELLINGS = {"\u00a0": " ", "\u202f": " ", "\u2009": " ", "\t": " ", "−": "-", "’": "'"}
RESPELLINGS |= {chr(ord(narrow) + 0xFEE0): narrow for narrow in "0123456789.,+-"}  # full width
TO_SHAPE = bytes.maketrans(b"012345678", b"999999999")

AFFIXES = re.compile(
    rf"(?P<sign>[-+(]?) *(?P<before>{CURRENCY})? *(?P<late_sign>[-+(]?)"
    r"(?P<body>[9.,](?:[9.,' ]*[9.,])?)(?P<exponent>[eE][-+]?9{1,3})?"
    rf"(?P<close>\)?) *(?P<after>{CURRENCY})?(?P<late_close>\)?)"
)
# For each decimal mark: plain digits, groups of three, or the Indian groups of two and three.
BODIES = {
    mark: re.compile(
        rf"(?=.*9)(?:9*|9{{1,3}}([{group}' ])999(?:\1(?:999))*"
        rf"|9{{1,2}}(?:[{group}]99)+[{group}]999)(?:[{mark}]9*)?"
    )
    for mark, group in (".,", ",.")
}
# No group of thousands follows a lone zero.
ZERO_THEN_MARK = re.compile(r"0(?<![0-9.,' ]0)([.,])|0(?<=[^0-9] 0)([.,])")


class Cells(NamedTuple):
    """The text of one column, and where its cell at an index is in the file."""

    role: str  # profit, weight, count or capacity
    texts: list[str]
    place: Callable[[int], str]

    def refuse(self, index: int, fault: str, *remedy: str) -> NoReturn:
        """Raise the error for one cell."""
        text = self.texts[index].strip()
        said = f"{quoted(text)} {fault}" if text else "is missing"
        raise ReadError(f"{self.place(index)}: the {self.role} {said}", *remedy)


class Shape(NamedTuple):
    """What the grammar says of a shape."""

    marks: frozenset[str]  # the decimal marks with which it is a number
    currency: str | None
    punctuated: bool
    digits: float  # infinite if it has an exponent


def parse_columns(columns: list[Cells], decimal: str | None, point_is_usual: bool) -> list[Column]:
    """The numbers of one file's columns, which tell each other what the decimal mark is.

    If nothing tells, 1,200 is refused, and so is 1.200 unless `point_is_usual`.
    """
    surveys = [_Survey(cells, decimal) for cells in columns]
    proven = {mark for survey in surveys if len(survey.marks) == 1 for mark in survey.marks}
    return [survey.numbers(survey.decimal_mark(proven, point_is_usual)) for survey in surveys]


def only_number(column: Column) -> Number:
    """The number in a column of one, as a Python object."""
    return column.tolist()[0]  # type: ignore[no-any-return]


def is_number(text: str) -> bool:
    """Whether one cell is a number with either decimal mark."""
    return len(text) <= LONGEST_NUMBER and bool(_analyse(_shapes(_respell(text))[0]).marks)


class _Survey:
    """A column whose every cell is a number, with the decimal marks that suit them all."""

    def __init__(self, cells: Cells, decimal: str | None) -> None:
        self.cells = cells
        self.unlimited = _unlimited_indices(cells)
        self.text = _respell("\n".join(self._single_lines()))
        self.shapes: dict[bytes, Shape] = {}
        self.marks = frozenset(decimal or ".,")
        self.currency: str | None = None
        for shape in dict.fromkeys(_shapes(self.text) if cells.texts else ()):
            self._admit(shape, decimal)
        self.punctuated = any(shape.punctuated for shape in self.shapes.values())
        if self.punctuated and len(self.marks) > 1 and (found := ZERO_THEN_MARK.search(self.text)):
            self.marks = frozenset(found[1] or found[2])

    def decimal_mark(self, proven: set[str], point_is_usual: bool) -> str:
        """The mark to read this column with, given those that the file's columns prove."""
        if len(self.marks) == 1 or not self.punctuated:
            return max(self.marks)
        if len(proven) == 1:
            return max(proven)
        if point_is_usual and not proven and "," not in self.text:
            return "."
        shape = next(shape for shape, found in self.shapes.items() if found.punctuated)
        fault = "is ambiguous, as its mark may set off thousands or decimals"
        self._refuse(shape, fault, "decimal", ".", ",")

    def numbers(self, mark: str) -> Column:
        """The column's values."""
        text = self.text.replace(self.currency, "") if self.currency else self.text
        dropped = b" ')" + (b"," if mark == "." else b".")
        plain = text.encode().translate(bytes.maketrans(b"(,", b"-."), dropped).decode()
        digits = max((shape.digits for shape in self.shapes.values()), default=0)
        column = _exact_column(plain, digits)
        self._check_range(column)
        if self.unlimited:
            column = column.astype(float if column.max() < 2**53 else object)
            column[self.unlimited] = math.inf
        return column

    def _single_lines(self) -> list[str]:
        texts = self.cells.texts
        if self.unlimited or "\n" in "".join(texts):
            texts = [text.strip().replace("\n", "?") for text in texts]
            for index in self.unlimited:
                texts[index] = "0"
        return texts

    def _admit(self, shape: bytes, decimal: str | None) -> None:
        if len(shape.strip()) > LONGEST_NUMBER:
            self._refuse(shape, f"is longer than the limit of {LONGEST_NUMBER} characters")
        found = self.shapes[shape] = _analyse(shape)
        if not found.marks:
            self._refuse(shape, "is not a number")
        if decimal and decimal not in found.marks:
            self._refuse(shape, f"is not a number with the decimal mark {decimal!r}")
        if not self.marks & found.marks:
            self._refuse(shape, "has another decimal mark than the cells before it")
        if found.currency and self.currency not in (None, found.currency):
            self._refuse(shape, f"is not in {self.currency} like the cells before it")
        self.marks &= found.marks
        self.currency = self.currency or found.currency

    def _check_range(self, column: Column) -> None:
        if self.cells.role != "profit" and (column < 0).any():
            self.cells.refuse(int((column < 0).argmax()), "is negative")
        if self.cells.role == "count" and column.dtype != np.int64:
            for index, count in enumerate(column.tolist()):
                if count != int(count):
                    self.cells.refuse(index, "is not a whole number")

    def _refuse(self, shape: bytes, fault: str, *remedy: str) -> NoReturn:
        self.cells.refuse(_shapes(self.text).index(shape), fault, *remedy)


def _unlimited_indices(cells: Cells) -> list[int]:
    if cells.role not in ("count", "capacity"):
        return []
    words = {text for text in set(cells.texts) if text.strip().lower() in UNLIMITED}
    return [index for index, text in enumerate(cells.texts) if text in words] if words else []


def _respell(text: str) -> str:
    for unusual, usual in RESPELLINGS.items():
        text = text.replace(unusual, usual)
    return text


def _shapes(text: str) -> list[bytes]:
    return text.encode(errors="replace").translate(TO_SHAPE).split(b"\n")


def _analyse(shape: bytes) -> Shape:
    found = AFFIXES.fullmatch(shape.decode().strip(" "))
    if found is None or not _affixes_agree(found):
        return Shape(frozenset(), None, False, 0)
    body = found["body"]
    return Shape(
        frozenset(mark for mark, grammar in BODIES.items() if grammar.fullmatch(body)),
        found["before"] or found["after"],
        "." in body or "," in body,
        math.inf if found["exponent"] else body.count("9"),
    )


def _affixes_agree(found: re.Match[str]) -> bool:
    """One sign or one pair of accountant's brackets at most, and one currency."""
    signs = found["sign"] + found["late_sign"] + found["close"] + found["late_close"]
    return signs in ("", "-", "+", "()") and not (found["before"] and found["after"])


def _exact_column(numerals: str, digits: float) -> Column:
    """The simplest array that holds these lines of plain numerals, none with more digits."""
    if "." not in numerals and digits <= INT64_DIGITS:
        return np.fromstring(numerals, np.int64, sep="\n")
    if digits <= floats.DECIMAL_DIGITS:
        column = np.fromstring(numerals, np.float64, sep="\n")
        return column.astype(np.int64) if (np.floor(column) == column).all() else column
    decimals = list(map(Decimal, numerals.split()))
    if all(number == number.to_integral_value() for number in decimals):
        return _integer_column(map(int, decimals))
    if all(map(_float_means, decimals)):
        return np.array(decimals, float)
    return np.fromiter(decimals, object, len(decimals))


def _integer_column(integers: Iterable[int]) -> Column:
    numbers = list(integers)
    packed = floats.pack(numbers)
    return np.array(numbers, object) if packed is None else packed


def _float_means(number: Decimal) -> bool:
    """Whether `solve` reads the nearest float as this very number."""
    significant = "".join(map(str, number.as_tuple().digits)).strip("0")
    return len(significant) <= floats.DECIMAL_DIGITS and (
        not number or -8 <= number.adjusted() < 15
    )
