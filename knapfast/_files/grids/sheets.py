"""The cells of a worksheet: their types, and the formulas that were never calculated."""

import codecs
import re
from collections import Counter, defaultdict
from datetime import datetime, timedelta
from typing import NamedTuple
from zipfile import ZipFile

from knapfast._files.grid import DATE, FORMULA, NUMBER, SEPARATOR, Grid, Medium
from knapfast._files.grids.scanner import Scanner
from knapfast._files.messages import Note, ReadError
from knapfast._files.request import Request

MOST_ROWS = 2**20
MOST_CHARACTERS = 2**29  # in all the grids, where a shared string stands in full for each use
CHUNK_BYTES = 2**20
ESCAPE = re.compile(r"&(\w+);|&#([0-9]+);|&#x(\w+);|_x(00[01][0-9A-F]|005F)_|\r\n?")
ENTITIES = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}


class Book(NamedTuple):
    """What the sheets of a workbook share."""

    strings: list[str]
    date_styles: dict[int, str]
    epoch: datetime
    is_stale: bool  # whether its writer asked for the formulas to be recalculated


def shared_strings(archive: ZipFile, path: str, request: Request) -> list[str]:
    """The strings that cells refer to by number."""
    scanner = Scanner([], {}, 0, _unescaped, None)
    _scan(archive, path, scanner, "reading text", request)
    return scanner.strings


def sheet_grid(archive: ZipFile, path: str, book: Book, used: int, request: Request) -> Grid:
    """The rows of a sheet, after others of `used` characters."""
    sheet = _Sheet(book)
    scanner = Scanner(book.strings, book.date_styles, MOST_CHARACTERS - used, _unescaped, sheet)
    _scan(archive, path, scanner, "reading cells", request)
    grid = Grid(Medium.SHEET, scanner.rows, scanner.numbers, point_is_usual=False)
    grid.hidden = frozenset(scanner.hidden)
    sheet.trust_zeros(grid)
    return grid


def _scan(archive: ZipFile, path: str, scanner: Scanner, stage: str, request: Request) -> None:
    part, rest = archive.open(path), b""
    is_wide = archive.open(path).read(2) in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
    decode = codecs.getincrementaldecoder("utf-16")().decode
    # An unfinished tag is scanned again, so the reads grow with it.
    while chunk := part.read(max(CHUNK_BYTES, len(rest))):
        request.progress(stage, part.tell() / archive.getinfo(path).file_size)
        rest = scanner.feed(rest + (decode(chunk).encode() if is_wide else chunk))
        if len(scanner.rows) > MOST_ROWS:
            raise ReadError(f"has more than the limit of {MOST_ROWS} rows")
        if scanner.size > scanner.most_size:
            raise ReadError(f"has more than the limit of {MOST_CHARACTERS} characters in its cells")
    if scanner.depth or rest.strip():
        raise ValueError(f"{path} is cut short")


class _Sheet:
    """Types the cells that are not plain numbers or strings."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.stale_zeros: dict[int, list[int]] = defaultdict(list)  # the rows, for each column
        self.computed: Counter[int] = Counter()  # the other formulas in each column

    def cell(self, kind: str, value: str, formula: str | None, row: int, position: int) -> str:
        """A cell of a grid, from its type in the XML, or the "date" or "time" of its style."""
        if formula is not None:
            # XlsxWriter saves 0 for a formula, and openpyxl nothing.
            if self.book.is_stale and value == "0":
                self.stale_zeros[position].append(row)
                return f"{FORMULA}={formula}"
            if not value:
                return "" if kind == "str" else f"{FORMULA}={formula}"
            self.computed[position] += 1
        if kind == "n":
            # Spreadsheets show 15 digits: =0.1+0.2 is 0.3 to their users.
            return NUMBER + (value if value.lstrip("-").isdecimal() else f"{float(value):.15g}")
        if kind in ("date", "time"):
            return _moment(kind, float(value), self.book.epoch)
        if kind == "b":
            return str(value not in ("0", "false"))
        return self.book.strings[int(value)] if kind == "s" else value

    def trust_zeros(self, grid: Grid) -> None:
        """In a column whose formulas mostly have values, those saved as 0 were computed too."""
        for position, indices in self.stale_zeros.items():
            if self.computed[position] >= len(indices):
                for index in indices:
                    cells = grid.cells(index)
                    cells[position] = NUMBER + "0"
                    grid.rows[index] = SEPARATOR.join(cells)
                place = grid.cell_name(indices[0], position, "")
                doubt = "though the workbook asks to be recalculated"
                grid.notes.append(Note(f"Took the formula at {place} to be 0 as saved, {doubt}"))


def _moment(kind: str, days: float, epoch: datetime) -> str:
    """A date, or a time as a duration, whose hours may pass 24."""
    try:
        seconds = round(days * 86400)
        if days >= 0 and (kind == "time" or days < 1):
            return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
        return DATE + str(epoch + timedelta(seconds=seconds)).removesuffix(" 00:00:00")
    except (OverflowError, ValueError):
        return "#VALUE!"


def _unescaped(text: str) -> str:
    return ESCAPE.sub(_character, text)


def _character(found: re.Match[str]) -> str:
    name, decimal, hexadecimal, code = found.groups()
    if found[0].startswith("\r"):
        return "\n"
    if name:
        return ENTITIES[name]
    return chr((int(decimal) if decimal else int(hexadecimal or code, 16)) or 0xFFFD)
