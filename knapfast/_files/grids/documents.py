"""The tables in a JSON document, at its top or under its keys."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from knapfast._files.grid import MOST_COLUMNS, SEPARATOR, Grid, Labelled, Medium
from knapfast._files.grids import orients
from knapfast._files.grids.json_text import parse_json
from knapfast._files.grids.orients import JsonColumns, holds_only, text_of
from knapfast._files.headings import REQUIRED, best_match, capacity_rank
from knapfast._files.messages import Note, ReadError, quoted
from knapfast._files.request import Request

MOST_CELLS = 2**26
DEEPEST_TABLE = 3


def looks_like_json(text: str) -> bool:
    """Whether a text opens as an object or a list, perhaps after comments that JSON forbids."""
    return re.match(r'\s*+(?:(?://|```).*+\s*+)*+(?:\{|\[\s*+[\[\]{"])', text) is not None


def json_grids(text: str, request: Request) -> list[Grid]:
    """A grid for each table in a JSON text."""
    document, wanted = parse_json(text, request), request.options.sheet
    grids = list(_search(document, "", [], DEEPEST_TABLE, request))
    if not grids:
        return [_grid(_lone_record(document), request)]
    if wanted is None or len(grids) == 1:
        return grids
    titles = [grid.title or "" for grid in grids]
    if wanted not in titles:
        raise ReadError(f"has no table under the key {quoted(wanted)}", "sheet", *titles[:8])
    return [grids[titles.index(wanted)]]


def _search(
    node: Any, key: str, labelled: list[Labelled], depth: int, request: Request
) -> Iterator[Grid]:
    """The tables at a node or under it. Each takes the capacity nearest above it."""
    columns = None
    if isinstance(node, dict):
        labelled = _capacities(node) or labelled
        columns = _table_in_object(node, key, request)
    elif isinstance(node, list) and (_is_items(key or "items") or _holds_rows(node)):
        columns = orients.from_list(node, key or "items", request)
    if columns:
        grid = _grid(columns, request)
        grid.title, grid.labelled = key or None, list(labelled)
        if key and not _is_items(key):
            grid.notes.append(Note(f"Read the items under the key {quoted(key)}"))
        yield grid
    elif isinstance(node, dict) and depth:
        items = [name for name in node if _is_items(name) and isinstance(node[name], list | dict)]
        for name in items[:1] or node:
            yield from _search(node[name], name, labelled, depth - 1, request)


def _table_in_object(node: dict[str, Any], key: str, request: Request) -> JsonColumns | None:
    """The table that an object is, if it does not merely hold one."""
    rows: Any = node.get("data", node.get("rows"))
    if isinstance(node.get("columns"), list) and holds_only(rows, list):
        return orients.with_index(
            orients.from_rows(node["columns"], rows, "data"), node.get("index")
        )
    if "schema" in node and holds_only(rows, dict):
        return orients.from_records(rows, "data")
    has_items = any(_is_items(name) and holds_only(node[name], dict) for name in node)
    arrays = [
        name for name in node if isinstance(node[name], list) and not holds_only(node[name], dict)
    ]
    _check_width(len(arrays))
    profit = best_match(arrays, "profit", request)
    if profit.is_usual or (profit.rank and not has_items):
        return orients.from_arrays(node, arrays[profit.positions[0]], request)
    members = {name: value for name, value in node.items() if isinstance(value, dict)}
    if has_items or not members:
        return None
    if _names_both(list(members), request):
        return orients.from_mappings(members)
    first = next(iter(members.values()))
    fields = [name for name, value in first.items() if not isinstance(value, list | dict)]
    if len(members) == len(node) and _names_both(fields, request):
        return orients.from_labelled_records(members, key or "items")
    return None


def _lone_record(document: Any) -> JsonColumns:
    """One object, which is all that a file of JSON lines with one item has."""
    if not isinstance(document, dict):
        raise ReadError('should hold an object with "profits" and "weights", or a list of items')
    for name, value in document.items():
        if name.strip().lower() in ("items", "profits", "weights") and not isinstance(value, list):
            raise ReadError(f"{quoted(name)} should be a list")
    return orients.from_records([document], "items")


def _grid(table: JsonColumns, request: Request) -> Grid:
    _check_width(len(table.headings))
    if len(table.headings) * table.size > MOST_CELLS:
        raise ReadError(f"has more than the limit of {MOST_CELLS} cells")
    columns = []
    for at in range(len(table.headings)):
        request.progress("reading", at / len(table.headings))
        columns.append(_texts(table.values(at)))
    rows = list(map(SEPARATOR.join, [_texts(table.headings)]))
    rows += map(SEPARATOR.join, zip(*columns, strict=True))
    return Grid(Medium.RECORDS, rows, range(len(rows)), notes=list(table.notes), path=table.path)


def _capacities(node: dict[str, Any]) -> list[Labelled]:
    if len(node) > MOST_COLUMNS:
        return []  # its keys are the labels of rows
    keys = [key for key in node if node[key] is not None and capacity_rank(key)]
    return [Labelled(key, text_of(node[key]), quoted(key)) for key in keys]


def _is_items(key: str) -> bool:
    return key.strip().lower() == "items"


def _holds_rows(entries: list[Any]) -> bool:
    return holds_only(entries, dict) or holds_only(entries, list)


def _names_both(keys: list[str], request: Request) -> bool:
    return len(keys) <= MOST_COLUMNS and all(best_match(keys, r, request).rank for r in REQUIRED)


def _check_width(keys: int) -> None:
    if keys > MOST_COLUMNS:
        raise ReadError(f"has more than the limit of {MOST_COLUMNS} different keys")


def _texts(values: Sequence[Any]) -> Sequence[str]:
    is_ready = set(map(type, values)) <= {str} and SEPARATOR not in "".join(values)
    return values if is_ready else list(map(text_of, values))
