"""The capacity that a file gives beside its table.

One called "capacity" must be sound. One called "budget" or the like may be something else, so a
fault in it is only noted.
"""

import re

from knapfast._files.grid import FORMULA, Grid, Labelled, Medium, plain
from knapfast._files.headings import EXACT, capacity_rank
from knapfast._files.messages import Note, ReadError, listing, quoted
from knapfast._files.numerals import Cells, Parsed, parse_columns
from knapfast._files.request import Request
from knapfast._files.tables.body import Body
from knapfast._numbers.columns import Number


def take_row(grid: Grid, index: int) -> bool:
    """Whether a row is one like `capacity,50` or `Budget: 50`. If so, the grid gains its value."""
    filled = [cell for cell in grid.cells(index) if cell.strip()]
    if len(filled) == 3 and filled[0] == "#" and filled[2].isdecimal():
        del filled[0]
    if len(filled) == 1:
        filled = re.split("[:=]", filled[0], maxsplit=1)
    if len(filled) < 2 or not capacity_rank(filled[0]):
        return False
    # A unit or a remark may follow the value.
    values = filled[1:2] + [cell for cell in filled[2:] if re.search("[0-9]", cell)]
    grid.labelled += [Labelled(filled[0].strip(), text, grid.row_name(index)) for text in values]
    return True


def stated_cells(body: Body) -> list[Cells]:
    """The cell called "capacity", if there is one, to be read with the columns."""
    stated = [found for found in body.grid.labelled if _is_stated(found)]
    if len(stated) > 1:
        if body.grid.medium is Medium.RECORDS:
            raise ReadError(
                f"the capacity could be {stated[0].place} or {stated[1].place}; remove one"
            )
        raise ReadError(f"{stated[1].place}: gives more than one capacity")
    return [_cells(found, body) for found in stated]


def capacity_of(body: Body, numbers: Parsed, request: Request) -> "Number | None":
    """The stated capacity, or else a budget."""
    others = [found for found in body.grid.labelled if not _is_stated(found)]
    is_stated = "capacity" in numbers.columns
    if others and (is_stated or len(others) > 1):
        named = listing(others, lambda found: _described(found, body))
        body.notes.append(Note(f"Did not take the capacity from {named}"))
    elif others:
        return _budget(others[0], body, request)
    return numbers.only("capacity") if is_stated else None


def _budget(found: Labelled, body: Body, request: Request) -> "Number | None":
    cells, decimal = _cells(found, body), request.options.decimal
    # The weights show how the file writes numbers, where the budget alone does not.
    for columns in [cells], [body.cells("profit"), body.cells("weight"), cells]:
        try:
            parsed = parse_columns(columns, decimal, body.grid.point_is_usual and len(columns) > 1)
        except ReadError as error:
            fault = error.fault
            continue
        capacity = parsed.only("capacity")
        body.notes.append(Note(f"Took {_described(found, body)} for the capacity, {capacity}"))
        return capacity
    body.notes.append(Note(f"Did not take a capacity from {fault}"))
    return None


def _is_stated(found: Labelled) -> bool:
    return capacity_rank(found.label) == EXACT and not found.text.startswith(FORMULA)


def _described(found: Labelled, body: Body) -> str:
    is_key = body.grid.medium is Medium.RECORDS
    return f"the key {found.place}" if is_key else f"{found.place} ({quoted(plain(found.label))})"


def _cells(found: Labelled, body: Body) -> Cells:
    return Cells("capacity", [found.text], lambda _: found.place, body.is_signed)
