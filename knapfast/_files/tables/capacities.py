"""The capacity that a file gives above, under or beside its table.

One called "capacity" must be sound. One called "budget" or the like may be something else, so a
fault in it is only noted.
"""

import re
from collections.abc import Iterator
from itertools import groupby, takewhile

from knapfast._files.grid import FORMULA, SEPARATOR, Grid, Labelled, Medium, plain
from knapfast._files.header import HEADER_WITHIN, Header, find_header
from knapfast._files.headings import EXACT, LOOSE, capacity_rank
from knapfast._files.messages import Note, ReadError, listing, quoted
from knapfast._files.numerals import Cells
from knapfast._files.request import Request
from knapfast._files.shapes import YEAR, is_number
from knapfast._files.tables.body import Body
from knapfast._files.units import Units
from knapfast._model.input.columns import Number


def labelled_in(cells: list[str], place: str) -> Iterator[Labelled]:
    """The values in a row like `capacity,50`, `Budget: 50` or `Draft,,Approved budget,50,EUR`."""
    filled = [cell for cell in cells if cell.strip()]
    if len(filled) == 1:
        filled = re.split("[:=]", filled[0], maxsplit=1)
    for at, label in enumerate(filled[:-1]):
        value = filled[at + 1]
        is_amount = is_number(value) and not YEAR.fullmatch(plain(value).strip())
        # Only a plain label that opens its row may be followed by anything, such as "unlimited".
        if capacity_rank(label) >= (1 if is_amount else LOOSE if at == 0 else EXACT + 1):
            values = [value, *takewhile(is_number, filled[at + 2 :])]
            yield from (Labelled(label.strip(), text, place) for text in values)


def take_panel(grid: Grid, request: Request) -> None:
    """Take out a block of cells that gives a capacity, if an empty column sets it off."""
    rows = {index: grid.cells(index) for index in grid.filled(HEADER_WITHIN)}
    used = sorted({at for row in rows.values() for at, cell in enumerate(row) if cell.strip()})
    blocks = [[at for _, at in run] for _, run in groupby(enumerate(used), lambda p: p[1] - p[0])]
    for block in blocks if grid.medium.is_free_form and 1 < len(blocks) <= HEADER_WITHIN else ():
        span = slice(block[0], block[-1] + 1)
        found = [one for at in rows for one in labelled_in(rows[at][span], grid.row_name(at))]
        lines = [SEPARATOR.join(row[span]) for row in rows.values()]
        is_panel = any(is_number(one.text) for one in found)
        if is_panel and not find_header(Grid(grid.medium, lines, range(len(lines))), request):
            grid.labelled += found
            for index, row in rows.items():
                row[span] = [""] * len(row[span])
                grid.rows[index] = SEPARATOR.join(row)
            text = f"Skipped the block of cells beside the table, from column {span.start + 1}"
            grid.notes.append(Note(text))


def take_margin(body: Body, header: Header) -> None:
    """Failing other labels, look right of the items: in the header, and under no heading."""
    grid, start = body.grid, max(body.roles.values()) + 1
    headed = max((at + 1 for at, heading in enumerate(body.headings) if heading), default=0)
    rows = {header.row: start} | dict.fromkeys(body.rows[:HEADER_WITHIN], max(start, headed))
    for index, first in rows.items() if grid.medium.is_free_form and not grid.labelled else ():
        found = labelled_in(grid.cells(index)[first:], grid.row_name(index))
        grid.labelled += [one for one in found if is_number(one.text) and _rank(one) < EXACT]


def stated_cells(body: Body) -> list[Cells]:
    """The cell called "capacity", if there is one, to be read with the columns."""
    stated = [found for found in body.grid.labelled if _rank(found) == EXACT]
    if len(stated) > 1:
        raise ReadError(f"{stated[1].place}: gives more than one capacity, with {stated[0].place}")
    return [_cells(found, body) for found in stated]


def capacity_of(body: Body, units: Units) -> "Number | None":
    """The value with the plainest label, if there is just one."""
    labelled, capacity = body.grid.labelled, None
    best = max(map(_rank, labelled), default=0)
    chosen = [found for found in labelled if _rank(found) == best]
    if others := [found for found in labelled if [found] != chosen]:
        named = listing(others, lambda found: _described(found, body))
        body.notes.append(Note(f"Did not take the capacity from {named}"))
    if len(chosen) != 1:
        return None
    found = chosen[0]
    try:
        capacity, notes = units.amount(_cells(found, body), body.grid.point_is_usual, found.label)
    except ReadError as error:
        if best == EXACT:
            raise
        notes = [Note(f"Did not take a capacity from {error.fault}")]
    if capacity is not None and best < EXACT:
        body.notes.append(Note(f"Took {_described(found, body)} for the capacity, {capacity}"))
    body.notes += notes
    return capacity


def _rank(found: Labelled) -> int:
    return min(capacity_rank(found.label), LOOSE if found.text.startswith(FORMULA) else EXACT)


def _described(found: Labelled, body: Body) -> str:
    is_key = body.grid.medium is Medium.RECORDS
    return f"the key {found.place}" if is_key else f"{found.place} ({quoted(plain(found.label))})"


def _cells(found: Labelled, body: Body) -> Cells:
    return Cells("capacity", [found.text], lambda _: found.place, body.is_signed)
