"""What every format becomes: numbered rows of text cells.

A row is one string, with SEPARATOR between its cells. That takes about the memory of the file,
and gives the garbage collector nothing to visit. A cell whose type the format states begins with
one of Unicode's noncharacters, which are set aside for such use.
"""

import enum
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice, repeat
from typing import NamedTuple

from knapfast._files.messages import Note, listing, quoted

SEPARATOR = "\0"
NUMBER = "\ufdd0"  # before a numeral whose point is certainly a decimal point
DATE = "\ufdd1"  # before a date in ISO form
FORMULA = "\ufdd2"  # before a formula whose value was not saved
ROW_END = "\x1e"
MOST_COLUMNS = 16384
HAS_TEXT = re.compile(rf"[^\s{SEPARATOR}]")
# A row that only draws a line.
RULE = re.compile(rf"(?=.*[^ {SEPARATOR}]{{3}})[-=_+|:*~`\u2500-\u257f {SEPARATOR}]*+")
# What stands in for a number that an item lacks.
PLACEHOLDER = re.compile(
    r"[-–—?.x]+|#(?:n/a|[a-z/0]+[!?]|#+)|<?n/?\.?a\.?>?|nan|null|none|tb[acd]|unknown|pending|inf",
    re.I,
)


class Medium(enum.Enum):
    """Where a grid comes from."""

    TEXT = enum.auto()
    SHEET = enum.auto()
    RECORDS = enum.auto()
    LAYOUT = enum.auto()

    @property
    def is_free_form(self) -> bool:
        """Whether titles and notes may stand among the rows. If not, the first is the header."""
        return self in (Medium.TEXT, Medium.SHEET)


class Labelled(NamedTuple):
    """A value that a file gives beside its table, such as the capacity."""

    label: str
    text: str
    place: str


@dataclass
class Grid:
    """The cells of a text, a sheet, a JSON table or a benchmark instance."""

    medium: Medium
    rows: list[str]
    numbers: Sequence[int]  # of each row in the file, from 1
    title: str | None = None
    point_is_usual: bool = True  # whether 1.200 is 1.2 when nothing else tells
    labelled: list[Labelled] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    hidden: frozenset[int] = frozenset()  # the numbers of rows that a spreadsheet does not show
    path: Callable[[int, str], str] | None = None  # in JSON, to a cell by its record and key
    options: dict[str, str] = field(default_factory=dict)  # the defaults of its format

    def cells(self, index: int) -> list[str]:
        """The cells of one row."""
        return self.rows[index].split(SEPARATOR)

    def texts(self, index: int) -> list[str]:
        """The cells of one row as they are shown."""
        return [plain(cell).strip() for cell in self.cells(index)]

    def follows_gap(self, index: int) -> bool:
        """Whether the file has a row just above this one that the grid lacks."""
        spanned = self.rows[index - 1].count("\n") * (self.medium is Medium.TEXT)
        return self.numbers[index] > self.numbers[index - 1] + spanned + 1

    def filled(self, most: int, start: int = 0) -> list[int]:
        """The indices of the first rows that have any text."""
        indices = range(start, len(self.rows))
        return list(islice((at for at in indices if HAS_TEXT.search(self.rows[at])), most))

    def row_name(self, index: int) -> str:
        """What messages call a row."""
        word = {Medium.SHEET: "row", Medium.RECORDS: "record"}.get(self.medium, "line")
        return f"{word} {self.numbers[index]}"

    def cell_name(self, index: int, position: int, heading: str) -> str:
        """What messages call a cell."""
        if self.path:
            return self.path(index - 1, quoted(heading)[1:-1])
        shown = f" ({quoted(heading)})" if heading and self.medium.is_free_form else ""
        return f"{self.row_name(index)}, column {position + 1}{shown}"

    def rows_named(self, indices: Sequence[int]) -> str:
        """Some rows for a note, each with its text."""

        def describe(index: int) -> str:
            texts = list(filter(None, self.texts(index)))
            words = [text for text in texts if re.search(r"[^\W\d]", text)] or texts
            return f"{self.row_name(index)} ({quoted(' '.join(words))})"

        return listing(indices, describe)


def plain(cell: str) -> str:
    """A cell's text without the mark of its type. A formula with no value has none."""
    return "" if cell.startswith(FORMULA) else cell.lstrip(NUMBER + DATE)


def widths_of(rows: Sequence[str]) -> list[int]:
    """The number of cells in each row."""
    return [count + 1 for count in map(str.count, rows, repeat(SEPARATOR))]


def columns_of(rows: Sequence[str], width: int, positions: Iterable[int]) -> list[list[str]]:
    """Some columns of a batch of rows. It is quickest if each row has `width` cells."""
    cells = f"{SEPARATOR}{ROW_END}{SEPARATOR}".join([*rows, ""]).split(SEPARATOR)
    ends = cells[width :: width + 1]
    if ends == [ROW_END] * len(rows) and len(cells) == len(rows) * (width + 1) + 1:
        return [cells[position : -1 : width + 1] for position in positions]
    split = [row.split(SEPARATOR) for row in rows]
    return [[row[at] if at < len(row) else "" for row in split] for at in positions]
