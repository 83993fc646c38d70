"""The two steps of a read, and which of a file's grids are its instances."""

from typing import Any

from knapfast._files.grid import Grid, Medium
from knapfast._files.grids import grids_of
from knapfast._files.grids.content import label_of, load
from knapfast._files.header import Header, find_header, no_header
from knapfast._files.messages import Note, ReadError, listing, quoted
from knapfast._files.request import Request
from knapfast._files.tables import Table, find_table
from knapfast._files.tables.capacities import take_panel


def read_tables(source: Any, request: Request, only_one: bool = False) -> list[Table]:
    """The tables of a path or an open file: one at least."""
    if ".sukp" in label_of(source).lower()[-9:]:  # by content it is a kplib file
        request = request.with_defaults(format="sukp")
    try:
        tables = _tables(grids_of(load(source, request), request), request)
        if only_one and len(tables) > 1:
            raise ReadError(
                f"holds {len(tables)} instances; use read_all, or the option `sheet` for a workbook"
            )
    except ReadError as error:
        raise error.within(label_of(source)) from None
    return tables


def _tables(grids: list[Grid], request: Request) -> list[Table]:
    for grid in grids:
        take_panel(grid, request)
    headed = [(grid, header) for grid in grids if (header := find_header(grid, request))]
    if not headed:
        raise _placed(no_header(grids[0], request), grids[0])
    # A sheet with the usual headings is the data, and one with others more likely a summary.
    chosen = [(grid, header) for grid, header in headed if header.merit.is_usual] or headed
    others = [
        grid for grid, header in headed if chosen[0][1].merit.is_usual > header.merit.is_usual
    ]
    seen = {id(grid) for grid, _ in headed}
    unheaded = [grid for grid in grids if id(grid) not in seen]
    notes = [
        *_skipped(others, "whose headings are less usual"),
        *_skipped(unheaded, "where no header names a profit and a weight"),
    ]
    return [_table(grid, header, notes) for grid, header in chosen]


def _table(grid: Grid, header: Header, notes: list[Note]) -> Table:
    grid.notes += notes
    try:
        return find_table(grid, header)
    except ReadError as error:
        raise _placed(error, grid) from None


def _skipped(grids: list[Grid], reason: str) -> list[Note]:
    if not grids:
        return []
    word = "sheet" if grids[0].medium is Medium.SHEET else "key"
    titles = [grid.title or "" for grid in grids]
    named = listing(titles, lambda title: f"{word} {quoted(title)}")
    return [Note(f"Skipped {named}, {reason}", "sheet", titles[:1])]


def _placed(error: ReadError, grid: Grid) -> ReadError:
    is_sheet = grid.medium is Medium.SHEET
    return error.within(f"sheet {quoted(grid.title or '')}") if is_sheet else error
