"""Readers: from a file as people save it to an `Instance`.

`grids` turns every format into grids of cells, and `tables` finds the table in each.
"""

import os
from typing import IO, Any

from knapfast._files.instance import Instance

__all__ = ["Instance", "read", "read_all"]


def read(
    path: "str | os.PathLike[str] | IO[Any]",
    *,
    format: str | None = None,
    profit_column: str | int | None = None,
    weight_column: str | int | None = None,
    count_column: str | int | None = None,
    name_column: str | int | None = None,
    group_column: str | int | None = None,
    required_column: str | int | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    last_row: str | None = None,
) -> Instance:
    """The instance in a file: a text or xlsx table, JSON, or a benchmark layout.

    The content decides what an option leaves open, and `Instance.notes` says what was chosen,
    skipped or assumed. A faulty or ambiguous file raises ValueError, which says where and how
    to settle it.

    Args:
        path: A path or an open file.
        format: csv, tsv, xlsx, json, classic, kplib, jooken, pisinger, ukp, sukp or pabulib.
        profit_column, weight_column, count_column, name_column, group_column: A heading, or a
            position from 1. "" ignores the counts, names or groups.
        required_column: Likewise, the items that must be taken: yes or no, or a number of copies.
        decimal: The decimal mark, "." or ",".
        delimiter: The character between cells.
        encoding: Any text encoding that Python knows.
        sheet: The one sheet of a workbook to read, or the JSON key that holds the table.
        last_row: "total" drops the last row; "item" takes no row for a total.
    """
    return _instances(only_one=True, **locals())[0]


def read_all(
    path: "str | os.PathLike[str] | IO[Any]",
    *,
    format: str | None = None,
    profit_column: str | int | None = None,
    weight_column: str | int | None = None,
    count_column: str | int | None = None,
    name_column: str | int | None = None,
    group_column: str | int | None = None,
    required_column: str | int | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    last_row: str | None = None,
) -> list[Instance]:
    """Every instance in a file: Pisinger's .csv files, workbooks and JSON may hold several.

    The arguments are those of `read`.
    """
    return _instances(only_one=False, **locals())


def _instances(path: Any, only_one: bool, **options: Any) -> list[Instance]:
    from knapfast._files.reader import read_tables
    from knapfast._files.request import ReadOptions, Request

    tables = read_tables(path, Request(ReadOptions.checked(options)), only_one)
    return [table.instance for table in tables]
