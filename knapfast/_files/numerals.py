"""Columns of numbers, read exactly and a whole column at a time."""

import enum
import math
import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import NamedTuple, NoReturn

import numpy as np

from knapfast._files.grid import FORMULA, plain
from knapfast._files.messages import Note, ReadError, quoted
from knapfast._files.shapes import (
    EITHER_MARK,
    LONGEST_NUMBER,
    POWERS,
    SUFFIX,
    TYPED_MARK,
    Shape,
    analyse,
    as_lines,
    distinct_shapes,
    is_too_long,
    shapes_of,
)
from knapfast._model import native
from knapfast._model.input.columns import Column

INT64_DIGITS = 18
UNLIMITED = frozenset({"inf", "infinity", "infinite", "unlimited", "unbounded", "∞"})
UNSURE_SUFFIXES = {"m", "B"}  # also metres and bytes
# No group of thousands follows a lone zero.
ZERO_THEN_MARK = re.compile(
    rf"0(?<![0-9.,' {TYPED_MARK}]0)(?<!{TYPED_MARK}-0)([.,])|0(?<=[^0-9] 0)([.,])"
)
OTHER_MARK = {".": ",", ",": "."}
HOURS = re.compile(r"(?i)\b(?:h|hh|hrs?|hours?|std|stunden|heures|horas)\b(?!:mm:ss)")


class Form(enum.Enum):
    """How a column writes its numbers."""

    PLAIN = enum.auto()
    SUFFIXED = enum.auto()  # some are like 600k
    PERCENT = enum.auto()
    SHORT_TIME = enum.auto()  # some are like 3:41
    TIME = enum.auto()  # all are like 1:03:41

    @property
    def is_time(self) -> bool:
        """Whether they are durations."""
        return self in (Form.SHORT_TIME, Form.TIME)


class Cells(NamedTuple):
    """The text of one column, and where its cell at an index is in the file."""

    role: str  # profit, weight, count, required, capacity, demand and so on
    texts: list[str]
    place: Callable[[int], str]
    signed: bool = False
    heading: str = ""
    noun: str = ""  # what messages call the role, if not by its name

    def refuse(self, index: int, fault: str, *remedy: str) -> NoReturn:
        """Raise the error for one cell."""
        cell = self.texts[index]
        text = plain(cell).strip()
        said = f"{quoted(text)} {fault}" if text else "is missing"
        if cell.startswith(FORMULA):
            said = (
                f"is a formula whose value was not saved ({quoted(cell[1:])}); "
                "recalculate the workbook in a spreadsheet program and save it"
            )
        raise ReadError(f"{self.place(index)}: the {self.noun or self.role} {said}", *remedy)


class Parsed(NamedTuple):
    """The numbers of each role, and what was assumed in reading them."""

    columns: dict[str, Column]
    forms: dict[str, Form]
    mark: str | None  # the decimal mark, if any number shows it
    notes: list[Note]


def parse_columns(
    columns: list[Cells], decimal: str | None, point_is_usual: bool, known: str | None = None
) -> Parsed:
    """The numbers of one file's columns, which tell each other what the decimal mark is.

    If they do not, it is the one `known` from other numbers. If nothing tells, 1,200 is refused,
    and so is 1.200 unless `point_is_usual`.
    """
    surveys = [_Survey(cells, decimal) for cells in columns]
    mark, notes = _shared_mark(surveys, point_is_usual, known)
    numbers = {survey.cells.role: survey.numbers(mark or ".") for survey in surveys}
    notes += dict.fromkeys(note for survey in surveys for note in survey.notes())
    return Parsed(numbers, {survey.cells.role: survey.form for survey in surveys}, mark, notes)


def _shared_mark(
    surveys: list["_Survey"], point_is_usual: bool, known: str | None
) -> tuple[str | None, list[Note]]:
    """The decimal mark of the columns that could have either, with a note if it is assumed."""
    unsure = [survey for survey in surveys if survey.punctuated and len(survey.marks) > 1]
    proven = {mark for survey in surveys if len(survey.marks) == 1 for mark in survey.marks}
    proven = proven or set(known or "")
    likely = {mark for survey in unsure if (mark := survey.mark_of_money())}
    if not unsure or (len(proven) == 1 and likely <= proven):
        return proven.pop() if len(proven) == 1 else None, []
    if len(proven) == 1:
        likely = proven
    elif not likely and point_is_usual and not any("," in survey.text for survey in unsure):
        likely = {"."}
    cells, index = unsure[0].cells, unsure[0].first(lambda shape: shape.punctuated)
    if len(proven) > 1 or len(likely) != 1:
        fault = "is ambiguous, as its mark may set off thousands or decimals"
        cells.refuse(index, fault, "decimal", ".", ",")
    mark, example = likely.pop(), cells.texts[index].strip()
    meaning = "decimals" if mark in example else "thousands"
    text = f"Took the mark in numbers like {quoted(example)} to set off {meaning}"
    return mark, [Note(text, "decimal", [OTHER_MARK[mark]])]


class _Survey:
    """A column whose every cell is a number, with the decimal marks that suit them all."""

    def __init__(self, cells: Cells, decimal: str | None) -> None:
        self.cells = cells
        self.unlimited = _unlimited_indices(cells)
        texts = list(cells.texts) if self.unlimited else cells.texts
        for index in self.unlimited:
            texts[index] = "0"
        self.text = as_lines(texts)
        self.shapes: dict[bytes, Shape] = {}
        self.marks = frozenset(decimal or EITHER_MARK)
        self.currency: str | None = None
        for shape in distinct_shapes(self.text) if texts else ():
            self._admit(shape, decimal)
        self.suffixes = {shape.suffix for shape in self.shapes.values() if shape.suffix}
        if self.suffixes and self.suffixes <= UNSURE_SUFFIXES and not self.currency:
            cells.refuse(self.first(lambda shape: shape.suffix), "is not a number")
        self.form = self._form()
        self.has_dashes = any(shape.is_dash for shape in self.shapes.values())
        self.punctuated = any(shape.punctuated for shape in self.shapes.values())
        if self.punctuated and len(self.marks) > 1 and (found := ZERO_THEN_MARK.search(self.text)):
            self.marks = frozenset(found[1] or found[2])

    def first(self, holds: Callable[[Shape], object]) -> int:
        """The index of the first cell whose shape has a property."""
        shape = next(shape for shape, found in self.shapes.items() if holds(found))
        return shapes_of(self.text).index(shape)

    def mark_of_money(self) -> str | None:
        """The decimal mark, if the column is money whose one mark evidently sets off thousands.

        Money seldom has three decimals, and then they do not all end in 00. Failing that, a sign
        before the number goes with decimal points, and one after it with decimal commas.
        """
        money = [shape for shape in self.shapes.values() if shape.punctuated and shape.currency]
        written = (
            re.findall(rf"(?m)^[^{TYPED_MARK}\n]*?[0-9]([.,])([0-9]+)", self.text) if money else []
        )
        marks = {mark for mark, _ in written}
        if len(marks) != 1 or self.suffixes:
            return None
        mark, trails = OTHER_MARK[marks.pop()], money[0].currency_trails
        customary = mark == "." if not trails else mark == "," and not str(self.currency).isupper()
        return mark if customary or all(digits.endswith("00") for _, digits in written) else None

    def numbers(self, shared_mark: str) -> Column:
        """The column's values."""
        mark = max(self.marks) if len(self.marks) == 1 else shared_mark
        digits = max((shape.digits for shape in self.shapes.values()), default=0)
        column = exact_column(self._plain_numerals(mark if self.punctuated else "."), digits)
        self._check_range(column)
        if self.unlimited:
            column = column.astype(float if column.max() < 2**53 else object)
            column[self.unlimited] = math.inf
        return column

    def notes(self) -> Iterable[Note]:
        """What was assumed of suffixes and dashes."""
        role = self.cells.noun or self.cells.role
        if self.form.is_time:
            short = "h:mm" if HOURS.search(self.cells.heading) else "m:ss"
            parts = short if self.form is Form.SHORT_TIME else "h:mm:ss"
            yield Note(f"Read the {role} as {parts}, and counted it in seconds")
        if self.suffixes:
            meanings = [f"{suffix} as {10 ** POWERS[suffix]:,}" for suffix in sorted(self.suffixes)]
            yield Note(f"Read {' and '.join(meanings)} in the {role}")
        if self.has_dashes:
            place = self.cells.place(self.first(lambda shape: shape.is_dash))
            yield Note(f"Read a dash as a {role} of 0, first at {place}")

    def _form(self) -> Form:
        """Durations and percentages do not mix with other numbers."""

        def kind(shape: Shape) -> str:
            return "duration" if shape.colons else "percentage" if shape.suffix == "%" else "number"

        kinds = list(dict.fromkeys(map(kind, self.shapes.values())))
        if len(kinds) > 1:
            fault = f"is a {kinds[1]}, but the cell above is a {kinds[0]}"
            self.cells.refuse(self.first(lambda shape: kind(shape) == kinds[1]), fault)
        if kinds != ["duration"]:
            suffixed = Form.SUFFIXED if self.suffixes else Form.PLAIN
            return Form.PERCENT if "%" in self.suffixes else suffixed
        if found := re.search(":[6-9]", self.text):
            self.cells.refuse(self.text.count("\n", 0, found.start()), "is not a duration")
        return Form.SHORT_TIME if 1 in (s.colons for s in self.shapes.values()) else Form.TIME

    def _plain_numerals(self, mark: str) -> str:
        if self.form.is_time:
            in_hours = HOURS.search(self.cells.heading) is not None
            return "\n".join(_seconds(text, in_hours) for text in self.text.split())
        text = self.text.replace(self.currency, "") if self.currency else self.text
        if mark == ",":
            text = re.sub(rf"({TYPED_MARK}-?[0-9]*)\.", r"\1,", text)
        if self.suffixes:
            text = re.sub(SUFFIX, lambda found: f"e{POWERS[found[0]]}", text)
        dropped = f" '){TYPED_MARK}{OTHER_MARK[mark]}".encode()
        text = text.encode().translate(bytes.maketrans(b"(,", b"-."), dropped).decode()
        return re.sub("(?m)^-$", "0", text) if self.has_dashes else text

    def _admit(self, shape: bytes, decimal: str | None) -> None:
        if is_too_long(shape):
            self._refuse(shape, f"is longer than the limit of {LONGEST_NUMBER} characters")
        found = self.shapes[shape] = analyse(shape)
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
        if not self.cells.signed and (column < 0).any():
            self.cells.refuse(int((column < 0).argmax()), "is negative")
        if self.cells.role in ("count", "required") and column.dtype != np.int64:
            for index, count in enumerate(column.tolist()):
                if count != int(count):
                    self.cells.refuse(index, "is not a whole number")

    def _refuse(self, shape: bytes, fault: str) -> NoReturn:
        self.cells.refuse(shapes_of(self.text).index(shape), fault)


def _seconds(duration: str, in_hours: bool) -> str:
    parts = duration.split(":")
    seconds = sum(Decimal(part) * 60**at for at, part in enumerate(reversed(parts)))
    return str(seconds * 60 if in_hours and len(parts) == 2 else seconds)


def _unlimited_indices(cells: Cells) -> list[int]:
    if cells.role not in ("count", "capacity"):
        return []
    words = {text for text in set(cells.texts) if plain(text).strip().lower() in UNLIMITED}
    return [index for index, text in enumerate(cells.texts) if text in words] if words else []


def exact_column(numerals: str, digits: float) -> Column:
    """The simplest array that holds these lines of plain numerals, none with more digits."""
    if "." not in numerals and digits <= INT64_DIGITS:
        return np.fromstring(numerals, np.int64, sep="\n")
    if digits <= native.DECIMAL_DIGITS:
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
    packed = native.pack(numbers)
    return np.array(numbers, object) if packed is None else packed


def _float_means(number: Decimal) -> bool:
    """Whether `solve` reads the nearest float as this very number."""
    significant = "".join(map(str, number.as_tuple().digits)).strip("0")
    return len(significant) <= native.DECIMAL_DIGITS and (
        not number or -8 <= number.adjusted() < 15
    )
