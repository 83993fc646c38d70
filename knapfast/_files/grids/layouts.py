"""The layouts of the public benchmark files, which state their number of items.

classic   `n capacity`; n lines of `profit weight`; perhaps a line of n marks, 0 or 1
kplib     `n`; `capacity`; n lines of `profit weight`; perhaps the marks
jooken    `n`; n lines of `id profit weight`; `capacity`
pisinger  for each instance a name; `n 20`; `c 970`; perhaps `z` and `time`; n lines of
          `id,profit,weight,taken`; a line of dashes
sukp      `n`; `capacity`; n lines of `weight profit`. Unbounded.
ukp       `n: 20`; `c: 970`; `begin data`; n lines of `weight profit`; `end data`. Unbounded.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from knapfast._files.grid import SEPARATOR, Grid, Labelled, Medium, widths_of
from knapfast._files.messages import Note, ReadError, quoted
from knapfast._files.request import Request
from knapfast._files.shapes import is_number

PISINGER_START = re.compile(r"\s*[^\n]*\n\s*n[ \t]+[0-9]+[ \t,;]*\n\s*c[ \t]", re.IGNORECASE)
UKP_START = re.compile(r"^[ \t]*begin data[ \t]*$", re.IGNORECASE | re.MULTILINE)
OPENING_CHARACTERS = 4096


class Lines(NamedTuple):
    """The lines of a text that are neither blank nor comments, and their numbers."""

    texts: Sequence[str]
    numbers: Sequence[int]

    @classmethod
    def of(cls, text: str) -> "Lines":
        """The lines of a whole file."""
        texts = list(map(str.strip, text.split("\n")))
        numbers = [number for number, line in enumerate(texts, 1) if line and line[0] != "#"]
        return cls([texts[number - 1] for number in numbers], numbers)

    def part(self, start: int, stop: int | None = None) -> "Lines":
        """A slice of the lines."""
        return Lines(self.texts[start:stop], self.numbers[start:stop])

    def rows(self, form: str) -> list[str]:
        """The lines as rows of a grid, given the names of their fields."""
        rows, width = list(map(SEPARATOR.join, map(str.split, self.texts))), len(form.split())
        widths = widths_of(rows)
        if widths.count(width) != len(widths):
            index = next(index for index, found in enumerate(widths) if found != width)
            found = quoted(self.texts[index])
            raise ReadError(f"line {self.numbers[index]}: expected `{form}`, found {found}")
        return rows

    def field(self, index: int, form: str, name: str) -> Labelled:
        """One field of one line, given the names of its fields."""
        if index >= len(self.texts):
            raise ReadError(f"line {self.numbers[-1]}: the {name} should follow, but the file ends")
        at = form.split().index(name)
        text = self.part(index, index + 1).rows(form)[0].split(SEPARATOR)[at]
        return Labelled(name, text, f"line {self.numbers[index]}, column {at + 1}")


def layout_of(text: str) -> str | None:
    """The layout that a text opens like, if any."""
    opening = text[:OPENING_CHARACTERS]
    if PISINGER_START.match(opening.lstrip()):
        return "pisinger"
    if UKP_START.search(opening):
        return "ukp"
    rows = [line.split() for line in Lines.of(opening).texts[:2]]
    if not rows or len(rows[0]) > 2 or not rows[0][0].isdecimal() or not is_number(rows[0][-1]):
        return None
    if len(rows[0]) == 2:
        return "classic"
    return "jooken" if len(rows[-1]) == 3 else "kplib"


def layout_grids(text: str, layout: str, request: Request) -> list[Grid]:
    """A grid for each instance of a text in one of the layouts."""
    separators = {"pisinger": "[,;]", "ukp": ":"}.get(layout)
    lines = Lines.of(re.sub(separators, " ", text) if separators else text)
    request.progress("reading", None)
    if not lines.texts:
        raise ReadError("holds nothing but comments")
    if layout == "pisinger":
        return _pisinger(lines)
    return [_ukp(lines) if layout == "ukp" else _counted(lines, layout)]


def _counted(lines: Lines, layout: str) -> Grid:
    """A layout that has only its items, their number and the capacity."""
    if layout == "classic":
        size, capacity = (lines.field(0, "n capacity", name) for name in ("n", "capacity"))
    else:
        at = max(len(lines.texts) - 1, 1) if layout == "jooken" else 1
        size, capacity = lines.field(0, "n", "n"), lines.field(at, "capacity", "capacity")
    if layout == "jooken":
        return _grid(size, capacity, lines.part(1, -1), "number profit weight")
    if layout == "sukp":
        return _unbounded(size, capacity, lines.part(2), layout)
    items = _without_marks(lines.part(1 if layout == "classic" else 2), size)
    return _grid(size, capacity, items, "profit weight")


def _ukp(lines: Lines) -> Grid:
    keys = [" ".join(line.lower().split()) for line in lines.texts[:3]]
    firsts = [key.split()[0] for key in keys]
    if keys[2:] != ["begin data"] or sorted(firsts[:2]) not in (["c", "m"], ["c", "n"]):
        raise ReadError(f"line {lines.numbers[0]}: expected `n: ...`, `c: ...` and `begin data`")
    at = firsts.index("c")
    size, capacity = lines.field(1 - at, "key n", "n"), lines.field(at, "key capacity", "capacity")
    ends = (index for index, line in enumerate(lines.texts) if line.lower().startswith("end"))
    return _unbounded(size, capacity, lines.part(3, next(ends, None)), "ukp")


def _unbounded(size: Labelled, capacity: Labelled, items: Lines, layout: str) -> Grid:
    grid = _grid(size, capacity, items, "weight profit")
    grid.rows = [row + SEPARATOR + ("inf" if at else "count") for at, row in enumerate(grid.rows)]
    grid.notes.append(Note(f"Read the layout {layout}: a weight, a profit, and unbounded copies"))
    return grid


def _pisinger(lines: Lines) -> list[Grid]:
    ends = [index for index, line in enumerate(lines.texts) if line.startswith("---")]
    starts = [0] + [end + 1 for end in ends]
    blocks = [lines.part(start, end) for start, end in zip(starts, [*ends, None], strict=True)]
    grids = [_pisinger_block(block) for block in blocks if block.texts]
    if not grids:
        raise ReadError("holds no instance")
    return grids


def _pisinger_block(lines: Lines) -> Grid:
    keys = [line.split()[0].lower() for line in lines.texts[1:5]]
    if keys[:2] != ["n", "c"]:
        raise ReadError(f"line {lines.numbers[0]}: expected a name, then lines `n ...` and `c ...`")
    size, capacity = lines.field(1, "key n", "n"), lines.field(2, "key capacity", "capacity")
    items = lines.part(3 + sum(key in ("z", "time") for key in keys))
    grid = _grid(size, capacity, items, "number profit weight taken")
    grid.title = lines.texts[0]
    return grid


def _without_marks(items: Lines, size: Labelled) -> Lines:
    """The lines less a last one that marks a solution. With two items it looks like a third."""
    marks = items.texts[-1].split() if items.texts else []
    is_marks = len(marks) == _announced(size) > 0 and set(marks) <= {"0", "1"}
    return items.part(0, -1) if is_marks and (len(marks) != 2 or len(items.texts) == 3) else items


def _announced(size: Labelled) -> int:
    if not re.fullmatch("[0-9]{1,18}", size.text):
        fault = f"the number of items {quoted(size.text)} is not a whole number"
        raise ReadError(f"{size.place}: {fault}")
    return int(size.text)


def _grid(size: Labelled, capacity: Labelled, items: Lines, form: str) -> Grid:
    announced, rows = _announced(size), items.rows(form)
    if announced != len(rows):
        raise ReadError(f"{size.place}: announces {announced} items, but {len(rows)} follow")
    header = form.replace(" ", SEPARATOR)
    return Grid(Medium.LAYOUT, [header, *rows], [0, *items.numbers], labelled=[capacity])
