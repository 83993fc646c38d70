"""Files of results. Each is written whole or not at all, and a user's text stays text."""

import csv
import io
import os
import re
import shutil
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from knapfast._files.grid import DATE, NUMBER, plain

# Where a spreadsheet may start a formula: it may also split cells at semicolons and tabs.
FORMULA_START = re.compile(r'(?:^|(?<=[;\t\r\n]))(?=[ "]*+[-+=@＝＋－＠])')
NEGATIVE_NUMBER = re.compile(r"-[0-9]+(?:[.,][0-9]+)*(?:[eE][-+]?[0-9]+)?")
NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
SHEET_ROWS, SHEET_CELL_CHARACTERS, SHEET_DIGITS = 2**20, 32767, 15


def check_target(flag: str, path: str, suffixes: tuple[str, ...], source: str) -> None:
    """Refuse a path that could not be written, or should not be."""
    target = Path(os.path.realpath(path))
    if Path(path).suffix.lower() not in suffixes:
        raise ValueError(f"{flag} {path}: the name must end in {' or '.join(suffixes)}")
    if not target.parent.is_dir():
        raise ValueError(f"{flag} {path}: there is no such folder")
    if target.exists() and not target.is_file():
        raise ValueError(f"{flag} {path}: is not a regular file")
    if not all(os.access(place, os.W_OK) for place in (target.parent, target) if place.exists()):
        raise ValueError(f"{flag} {path}: permission denied")
    if target.exists() and os.path.exists(source) and target.samefile(source):
        raise ValueError(f"{flag} {path}: would overwrite the input")


def require(module: str, purpose: str, extra: str) -> None:
    """Say how to get a library if it is missing."""
    if find_spec(module) is None:
        raise ImportError(f"{purpose} need {module}: pip install 'knapfast[{extra}]'")


def suffix_of(path: str) -> str:
    """A path's suffix in lower case."""
    return Path(path).suffix.lower()


def csv_bytes(rows: Iterable[Iterable[Any]]) -> bytes:
    """Rows of numbers and of a grid's cells, as CSV."""
    text = io.StringIO()
    csv.writer(text).writerows(map(_csv_cell, row) for row in rows)
    content = text.getvalue()
    # Without a byte-order mark Excel reads UTF-8 in the local code page.
    return content.encode("ascii" if content.isascii() else "utf-8-sig", "backslashreplace")


def xlsx_bytes(rows: list[list[Any]]) -> bytes:
    """Rows of numbers and of a grid's cells, as a workbook."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    def cell(value: Any) -> Any:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, value)
        text.data_type = "s"  # or openpyxl would take =A1 for a formula, and #N/A for an error
        return text

    if len(rows) > SHEET_ROWS:
        raise ValueError(f"--output: a sheet holds at most {SHEET_ROWS} rows; write a .csv file")
    values = [list(map(_sheet_value, row)) for row in rows]
    book, content = Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet("knapfast")
    sheet.freeze_panes = "A2"
    for row in values:
        sheet.append(list(map(cell, row)))
    book.save(content)
    return content.getvalue()


def write_whole(path: str, content: bytes) -> None:
    """Replace a file in one step."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".knapfast-{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None
    finally:
        draft.unlink(missing_ok=True)


def _csv_cell(cell: Any) -> Any:
    if not isinstance(cell, str):
        return cell
    text = plain(cell)
    return text if NEGATIVE_NUMBER.fullmatch(text) else FORMULA_START.sub("'", text)


def _sheet_value(cell: Any) -> Any:
    """A number or a date if a sheet can hold it unchanged, and otherwise text."""
    if isinstance(cell, float):
        return cell
    text = plain(cell) if isinstance(cell, str) else str(cell)
    with suppress(ValueError, ArithmeticError):
        if not isinstance(cell, str) or cell.startswith(NUMBER):
            number = Decimal(text)
            if Decimal(f"{float(number):.{SHEET_DIGITS}g}") == number and number.is_finite():
                return float(number)
        elif cell.startswith(DATE):
            moment = datetime.fromisoformat(text)
            return moment if ":" in text else moment.date()
    text = NOT_IN_XML.sub(lambda found: ascii(found[0])[1:-1], text)
    if len(text) > SHEET_CELL_CHARACTERS:
        limit = f"a sheet's cell holds at most {SHEET_CELL_CHARACTERS} characters"
        raise ValueError(f"--output: {limit}; write a .csv file")
    return text or None
