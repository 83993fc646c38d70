"""Results as JSON, CSV and pictures. A file is written whole or not at all."""

import csv
import io
import json
import math
import os
import re
import shutil
from pathlib import Path
from typing import Any

from knapfast._api.curve import ProfitCurve
from knapfast._api.plot import require_matplotlib
from knapfast._api.solution import Solution
from knapfast._files.instance import Instance
from knapfast._numbers.scaling import as_float
from knapfast._runtime.results import Integers

PLOT_SUFFIXES = (".png", ".svg", ".pdf", ".jpg", ".jpeg")
# Where a spreadsheet may start a formula: it may also split cells at semicolons and tabs.
FORMULA_START = re.compile(r'(?:^|(?<=[;\t\r\n]))(?=[ "]*+[-+=@＝＋－＠])')


def solution_object(instance: Instance, capacity: Any, solution: Solution) -> dict[str, Any]:
    """What `solve --json` prints."""
    found = {
        "status": solution.status.value,
        "profit": solution.profit,
        "weight": solution.weight,
        "capacity": _json_number(capacity),
        "upper_bound": solution.upper_bound,
        "gap": solution.gap,
        "items": solution.items.tolist(),
    }
    if instance.counts is not None:
        found["copies"] = solution.x[solution.items].tolist()
    return found


def curve_object(curve: ProfitCurve) -> dict[str, Any]:
    """What `curve --json` prints."""
    steps = {f"{name}s": values for name, values in _step_columns(curve).items()}
    return {"eps": curve.eps, "max_capacity": _json_number(curve.max_capacity), **steps}


def chosen_columns(instance: Instance, solution: Solution, items: Integers) -> dict[str, list[Any]]:
    """A table of some of the chosen items. Profit and weight are those of one copy."""
    columns = {"index": items.tolist()}
    if instance.names is not None:
        columns["name"] = [instance.names[index] for index in columns["index"]]
    columns["profit"] = instance.profits[items].tolist()
    columns["weight"] = instance.weights[items].tolist()
    if instance.counts is not None:
        columns["copies"] = solution.x[items].tolist()
    return columns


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


def check_plot_target(path: str, source: str) -> None:
    """Refuse a picture that could not be made."""
    check_target("--plot", path, PLOT_SUFFIXES, source)
    require_matplotlib()


def write_solutions(path: str, solved: list[tuple[Instance, Any, Solution]]) -> None:
    """Write the chosen items of each (instance, capacity, solution)."""
    tables = [(one, chosen_columns(one, found, found.items)) for one, _, found in solved]
    if not _is_json(path):
        return _write_csv(path, tables)
    objects = [solution_object(*entry) for entry in solved]
    for found, (_, table) in zip(objects, tables, strict=True):
        if "name" in table:
            found["names"] = table["name"]
    return _write_json(path, [entry[0] for entry in solved], objects)


def write_curves(path: str, built: list[tuple[Instance, ProfitCurve]]) -> None:
    """Write the steps of each (instance, curve)."""
    if _is_json(path):
        _write_json(path, [one for one, _ in built], [curve_object(curve) for _, curve in built])
    else:
        _write_csv(path, [(one, _step_columns(curve)) for one, curve in built])


def write_plot(path: str, curve: ProfitCurve) -> None:
    """Draw a curve in the format that the path's suffix names, with no display."""
    from matplotlib.figure import Figure

    figure, picture = Figure(figsize=(7, 4), layout="constrained"), io.BytesIO()
    curve.plot(figure.add_subplot())
    figure.savefig(picture, format=Path(path).suffix[1:].lower(), dpi=150)
    _write_whole(path, picture.getvalue())


def _step_columns(curve: ProfitCurve) -> dict[str, list[Any]]:
    return {
        "weight": curve.weights.tolist(),
        "profit": curve.profits.tolist(),
        "upper_bound": curve.upper_bound(curve.weights).tolist(),
    }


def _json_number(number: Any) -> int | float | None:
    if number is None or type(number) is int:
        return number
    return None if as_float(number) == math.inf else float(number)


def _is_json(path: str) -> bool:
    return Path(path).suffix.lower() == ".json"


def _write_json(path: str, instances: list[Instance], objects: list[dict[str, Any]]) -> None:
    titled = [{"instance": i._title, **found} for i, found in zip(instances, objects, strict=True)]
    _write_whole(path, (json.dumps(titled if len(titled) > 1 else objects[0]) + "\n").encode())


def _write_csv(path: str, tables: list[tuple[Instance, dict[str, list[Any]]]]) -> None:
    several = len(tables) > 1
    headings = list(dict.fromkeys(heading for _, table in tables for heading in table))
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["instance"] * several + headings)
    for instance, table in tables:
        size = len(table["profit"])
        columns = [table.get(heading, [""] * size) for heading in headings]
        for row in zip(*[[instance._title] * size] * several, *columns, strict=True):
            writer.writerow(map(_as_text, row))
    content = text.getvalue()
    # Without a byte-order mark Excel reads UTF-8 in the local code page.
    encoding = "ascii" if content.isascii() else "utf-8-sig"
    _write_whole(path, content.encode(encoding, "backslashreplace"))


def _as_text(cell: Any) -> Any:
    return FORMULA_START.sub("'", cell) if isinstance(cell, str) else cell


def _write_whole(path: str, content: bytes) -> None:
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
