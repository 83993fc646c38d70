"""Results as JSON objects, tables and pictures."""

import io
import json
import math
import re
from collections.abc import Sequence
from itertools import chain, zip_longest
from typing import Any

from knapfast._cli import writers
from knapfast._cli.answers import KNAPSACK_TERMS, Found, Matched, Solved, Tradeoff
from knapfast._cli.summary import printable
from knapfast._files.grid import NUMBER, Medium, plain
from knapfast._files.headings import best_match
from knapfast._files.tables import Table

PLOT_SUFFIXES = (".png", ".svg", ".pdf", ".jpg", ".jpeg")
# Not 007, which may be a code, nor 1.234, which may have a point between thousands.
PLAIN_NUMERAL = re.compile(r"-?(?![1-9][0-9]{0,2}\.[0-9]{3}$)(?:0|[1-9][0-9]*)(?:\.[0-9]+)?")
Columns = dict[str, list[Any]]


def check_targets(output: str | None, plot: str | None, source: str) -> None:
    """Refuse files that could not be made."""
    if output is not None:
        writers.check_target("--output", output, (".csv", ".json", ".xlsx"), source)
        if writers.suffix_of(output) == ".xlsx":
            writers.require("openpyxl", "workbooks of results", "excel")
    if plot is not None:
        writers.check_target("--plot", plot, PLOT_SUFFIXES, source)
        writers.require("matplotlib", "plots", "plot")


def json_object(found: Found, is_one_of_several: bool) -> dict[str, Any]:
    """What `--json` prints."""
    title = {"instance": found.table.body.grid.title} if is_one_of_several else {}
    if isinstance(found, Matched):
        matches = [{**_lists(one), "total": one.result.total} for one in found.ranked()]
        status = {"status": found.result.status.value, "complete": found.result.complete}
        return title | status | {"matches": matches}
    return title | (_answer_object(found) if isinstance(found, Solved) else _curve_object(found))


def write_output(path: str, results: Sequence[Found], are_several: bool) -> None:
    """Write the chosen rows, or the steps, of each instance."""
    if writers.suffix_of(path) == ".json":
        objects = [json_object(found, are_several) for found in results]
        content = (json.dumps(objects if are_several else objects[0]) + "\n").encode()
    else:
        encode = writers.csv_bytes if writers.suffix_of(path) == ".csv" else writers.xlsx_bytes
        content = encode(_rows(results, are_several))
    writers.write_whole(path, content)


def write_plot(path: str, found: Tradeoff) -> None:
    """Draw a curve in the format that the path's suffix names, with no display."""
    from matplotlib.figure import Figure

    figure, picture = Figure(figsize=(7, 4), layout="constrained"), io.BytesIO()
    axes = found.curve.plot(figure.add_subplot())
    for role, set_label in ("weight", axes.set_xlabel), ("profit", axes.set_ylabel):
        if heading := found.table.body.heading(role):
            set_label(printable(" ".join(heading.split())), parse_math=False)
    figure.savefig(picture, format=writers.suffix_of(path)[1:], dpi=150)
    writers.write_whole(path, picture.getvalue())


def _answer_object(answer: Solved) -> dict[str, Any]:
    terms, result = answer.terms, answer.result
    others = [] if answer.runners_up is None else list(map(_answer_object, answer.ranked()[1:]))
    return {
        "status": result.status.value,
        terms.value: answer.value,
        "weight": result.weight,
        terms.limit: _json_number(answer.limit),
        terms.bound: _json_number(answer.bound),
        "gap": _json_number(result.gap),
        **_lists(answer),
        **({} if answer.runners_up is None else {"runners_up": others}),
    }


def _lists(answer: Solved) -> Columns:
    columns = answer.columns()
    lists = {"items": "index", "copies": "copies", "names": "name", "groups": "group"}
    return {key: columns[heading] for key, heading in lists.items() if heading in columns}


def _curve_object(found: Tradeoff) -> dict[str, Any]:
    ends = ["max_capacity"] if found.terms == KNAPSACK_TERMS else ["min_capacity", "max_capacity"]
    return {
        "eps": found.curve.eps,
        **{end: _json_number(getattr(found.curve, end)) for end in ends},
        **{f"{heading}s": values for heading, values in found.columns().items()},
    }


def _json_number(number: Any) -> int | float | None:
    if number is None or type(number) is int:
        return number
    return float(number) if math.isfinite(number) else None


def _rows(results: Sequence[Found], are_several: bool) -> list[list[Any]]:
    """One table for all the instances: the result's columns, then those of the user's file."""
    parts = [part for found in results for part in _parts(found, are_several)]
    tables = [_result_columns(found, marks) for found, marks in parts]
    headings = list(dict.fromkeys(chain(*tables))) or ["match", "index", "amount"]
    for (found, _), table in zip(parts, tables, strict=True):
        if isinstance(found, Solved) and found.table.body.grid.medium is not Medium.LAYOUT:
            _add_own_columns(table, found, reserved={*headings, "row"})
    headings = list(dict.fromkeys(chain(headings, *tables)))
    rows: list[list[Any]] = [list(headings)]
    for table in tables:
        blank = [""] * max(map(len, table.values()))
        columns = [table.get(heading, blank) for heading in headings]
        rows += map(list, zip(*columns, strict=True))
    return rows


def _parts(found: Found, are_several: bool) -> list[tuple[Solved | Tradeoff, dict[str, Any]]]:
    """Each plan, match or curve in a result, with the cells that tell its rows from the others."""
    marks = {"instance": found.table.body.grid.title} if are_several else {}
    if isinstance(found, Tradeoff) or (isinstance(found, Solved) and found.runners_up is None):
        return [(found, marks)]
    heading = "rank" if isinstance(found, Solved) else "match"
    return [(part, marks | {heading: rank}) for rank, part in enumerate(found.ranked(), 1)]


def _result_columns(found: Solved | Tradeoff, marks: dict[str, Any]) -> Columns:
    """Names come under "name" only if the file or an option calls them so."""
    columns = found.columns()
    body = found.table.body
    if not best_match(body.headings, "name", body.request).is_usual:
        columns.pop("name", None)
    size = len(columns[found.terms.value])
    return {heading: [mark] * size for heading, mark in marks.items()} | columns


def _add_own_columns(columns: Columns, answer: Solved, reserved: set[str]) -> None:
    """Add the row numbers, and each column of the file that is not there already."""
    table = answer.table
    indices = [table.body.rows[item] for item in answer.result.items.tolist()]
    columns["row"] = [table.body.grid.numbers[index] for index in indices]
    rows = zip_longest(table.body.headings, *map(table.body.grid.cells, indices), fillvalue="")
    for position, (heading, *cells) in enumerate(rows):
        texts = [plain(cell).strip() for cell in cells]
        if heading in columns and texts == list(map(str, columns[heading])):
            continue
        if heading or any(texts):
            title = heading or f"column {position + 1}"
            while title in reserved or title in columns:
                title += f" (column {position + 1})"
            columns[title] = _typed(cells, table, position)


def _typed(cells: list[str], table: Table, position: int) -> list[str]:
    """A column of a text file is one of numbers if all its cells are plain numerals."""
    is_label = position in (table.body.roles.get("name"), table.body.roles.get("group"))
    if table.body.grid.medium is not Medium.TEXT or is_label:
        return cells
    if all(map(PLAIN_NUMERAL.fullmatch, filter(None, cells))):
        return [cell and NUMBER + cell for cell in cells]
    return cells
