"""The shapes that a table takes in JSON, which pandas calls orients."""

import json
import re
from collections.abc import Callable, Sequence
from itertools import chain, repeat
from typing import Any, NamedTuple

from knapfast._files.grid import NUMBER, SEPARATOR, plain
from knapfast._files.headings import REQUIRED, best_match
from knapfast._files.messages import Note, ReadError, quoted
from knapfast._files.request import Request
from knapfast._files.shapes import LONGEST_NUMBER


class JsonColumns(NamedTuple):
    """A table's headings, a way to get the values under each, and the path to one of those."""

    headings: list[str]
    size: int
    values: Callable[[int], Sequence[Any]]
    path: Callable[[int, str], str]
    notes: Sequence[Note] = ()


def from_list(entries: list[Any], key: str, request: Request) -> JsonColumns:
    """A list of records, or of rows, of which the first may be a header."""
    if not entries:
        return JsonColumns(list(REQUIRED), 0, lambda _: [], lambda index, _: "")
    if not holds_only(entries, list):
        return from_records(entries, key)
    numeric = [at for at, cell in enumerate(entries[0]) if text_of(cell).startswith(NUMBER)]
    if not numeric:
        return from_rows(entries[0], entries[1:], key)
    headings, notes = [""] * len(entries[0]), []
    if len(numeric) == 2 and not any(map(request.options.column, REQUIRED)):
        headings[numeric[0]], headings[numeric[1]] = REQUIRED
        text = "Took the first number of each row for the profit, and the second for the weight"
        notes.append(Note(f"{text}, as the rows have no headings", "profit_column"))
    return from_rows(headings, entries, key)._replace(notes=notes)


def from_records(records: list[Any], key: str) -> JsonColumns:
    """An object for each item."""
    if not holds_only(records, dict):
        index = next(index for index, entry in enumerate(records) if not isinstance(entry, dict))
        raise ReadError(f"{_bare(key)}[{index}] should be an object with a profit and a weight")
    fields = list(dict.fromkeys(chain.from_iterable(records)))
    return JsonColumns(
        fields,
        len(records),
        lambda at: list(map(dict.get, records, repeat(fields[at]))),
        lambda index, field: f"{_bare(key)}[{index}].{field}",
    )


def from_rows(headings: list[Any], rows: list[list[Any]], key: str) -> JsonColumns:
    """A list for each item."""

    def values(at: int) -> list[Any]:
        if set(map(len, rows)) - {len(headings)}:
            index = next(index for index, row in enumerate(rows) if len(row) != len(headings))
            raise ReadError(f"{_bare(key)}[{index}] should have {len(headings)} entries")
        return [row[at] for row in rows]

    return JsonColumns(
        [plain(text_of(heading)) for heading in headings],
        len(rows),
        values,
        lambda index, field: f"{_bare(key)}[{index}]" + f".{field}" * bool(field),
    )


def from_mappings(columns: dict[str, dict[str, Any]]) -> JsonColumns:
    """For each column, an object from the rows' labels to their values."""
    index, headings = _in_order(dict.fromkeys(chain(*columns.values()))), list(columns)
    found = JsonColumns(
        headings,
        len(index),
        lambda at: list(map(columns[headings[at]].get, index)),
        lambda at, field: f"{field}[{quoted(index[at])}]",
    )
    return with_index(found, index)


def from_labelled_records(records: dict[str, Any], key: str) -> JsonColumns:
    """An object from the rows' labels to their records."""
    index = _in_order(records)
    return with_index(from_records([records[label] for label in index], key), index)


def from_arrays(node: dict[str, Any], profits: str, request: Request) -> JsonColumns:
    """Lists as long as the profits. Others describe the document, unless they must be columns."""
    size = len(node[profits])
    arrays = {
        key: value if isinstance(value, list) else [value[: 2 * LONGEST_NUMBER]] * size
        for key, value in node.items()
        if isinstance(value, list) or (isinstance(value, str) and _is_for_each(key, request))
    }
    keys = list(arrays)
    for role in request.vocabulary.tiers:
        match = best_match(keys, role, request)
        is_needed = request.needs(role) or (match.is_usual and role != "group")
        for key in (keys[at] for at in match.positions if is_needed):
            if len(arrays[key]) != size:
                lengths = f"{size} entries, but {quoted(key)} has {len(arrays[key])}"
                raise ReadError(f"{quoted(profits)} has {lengths}")
    keys = [key for key in keys if len(arrays[key]) == size]
    return JsonColumns(
        keys, size, lambda at: arrays[keys[at]], lambda index, key: f"{key}[{index}]"
    )


def with_index(table: JsonColumns, index: Any) -> JsonColumns:
    """The table with its row labels as a first column, unless they only number the rows."""
    if not isinstance(index, list) or len(index) != table.size:
        return table
    if all(plain(text_of(label)).isdecimal() for label in index):
        return table
    return table._replace(
        headings=["", *table.headings], values=lambda at: table.values(at - 1) if at else index
    )


def holds_only(entries: Any, kind: type) -> bool:
    """Whether a value is a list with entries, all of one kind."""
    return isinstance(entries, list) and set(map(type, entries)) == {kind}


def text_of(value: Any) -> str:
    """A value as a cell of a grid."""
    if isinstance(value, str):
        return value.replace(SEPARATOR, "\ufffd")
    text = "" if value is None else json.dumps(value, ensure_ascii=False)
    return re.sub(f'"{NUMBER}([^"]*)"', r"\1", text)


def _in_order(labels: dict[str, Any]) -> list[str]:
    """JSON's keys have no order, so labels that number the rows from 0 give it."""
    numbered = list(map(str, range(len(labels))))
    return numbered if all(map(labels.__contains__, numbered)) else list(labels)


def _is_for_each(key: str, request: Request) -> bool:
    """Whether a lone number is a count for each item. "count": 3 may be their number."""
    return key.strip().lower() in ("counts", "quantities") or key == request.options.count_column


def _bare(key: str) -> str:
    return quoted(key)[1:-1]
