"""The second step: finds the table in a grid, and says what it chose, skipped or assumed."""

from typing import NamedTuple

from knapfast._files.grid import Grid, Medium, plain
from knapfast._files.header import Header
from knapfast._files.headings import best_match, is_item
from knapfast._files.instance import Instance
from knapfast._files.messages import Note, ReadError
from knapfast._files.numerals import Cells, Parsed, parse_columns
from knapfast._files.request import Request
from knapfast._files.tables import asides, capacities, groups, totals
from knapfast._files.tables.body import Body
from knapfast._files.tables.roles import assign_roles


class Table(NamedTuple):
    """An instance, and where in its grid it was found."""

    instance: Instance
    grid: Grid
    headings: list[str]
    roles: dict[str, int]  # the position of each
    rows: list[int]  # the index in the grid of each item
    notes: list[Note]
    has_usual_names: bool  # whether an option or a usual heading gave the names

    def heading(self, role: str) -> str:
        """What the file calls a role; nothing if its layout has no headings."""
        named = role in self.roles and self.grid.medium is not Medium.LAYOUT
        return self.headings[self.roles[role]] if named else ""


def find_table(grid: Grid, header: Header, request: Request) -> Table:
    """The table under a header."""
    body = _body(grid, header, request)
    asides.set_aside(body, request)
    numbers = _numbers_without_totals(body, request)
    capacity = capacities.capacity_of(body, numbers, request)
    texts = {role: _labels(body.texts[role]) for role in ("name", "group") if role in body.roles}
    labels = groups.group_labels(body, texts["group"], request) if "group" in texts else None
    notes = [*grid.notes, *body.notes, *numbers.notes, *_of_hidden_rows(body)]
    instance = Instance(
        numbers.columns["profit"],
        numbers.columns["weight"],
        capacity,
        numbers.columns.get("count"),
        texts.get("name"),
        groups=labels,
        notes=[note.worded(command_line=False) for note in notes],
    )
    has_usual_names = best_match(header.headings, "name", request).is_usual
    return Table(instance, grid, body.headings, body.roles, body.rows, notes, has_usual_names)


def _body(grid: Grid, header: Header, request: Request) -> Body:
    """Everything under the header. The rows above it are titles, or give the capacity."""
    headless = grid.medium.is_free_form and is_item(header.headings, request)
    first = header.row + (not headless)
    try:
        roles, notes = assign_roles(header, grid, request)
    except ReadError as error:
        raise (
            error.within(grid.row_name(header.row)) if grid.medium.is_free_form else error
        ) from None
    headings = [""] * len(header.headings) if headless else header.headings
    body = Body.under(grid, headings, roles, first, request)
    body.notes += notes
    above = [index for index in grid.filled(header.row) if index < header.row]
    above = [index for index in above if not asides.is_rule(grid.rows[index])]
    if titles := [index for index in above if not capacities.take_row(grid, index)]:
        body.notes.append(Note(f"Skipped {grid.rows_named(titles)} above the table"))
    if headless and header.headings[0] == str(len(grid.filled(len(grid.rows), first + 1))):
        doubt = "though it begins with the number of rows after it, as a benchmark file does"
        text = f"Took {grid.row_name(first)} for an item, {doubt}"
        body.notes.append(Note(text, "format", ["classic"]))
    return body


def _numbers_without_totals(body: Body, request: Request) -> Parsed:
    """Totals are found from the numbers, yet have no say in how the items' numbers are read."""

    def parse(*roles: str) -> Parsed:
        columns: list[Cells] = [body.cells(role) for role in roles if role in body.roles]
        columns += capacities.stated_cells(body)
        return parse_columns(columns, request.options.decimal, body.grid.point_is_usual)

    request.progress("reading numbers", None)
    try:
        numbers, is_whole = parse("profit", "weight", "count"), True
    except ReadError:
        numbers, is_whole = parse("profit", "weight"), False
    if totals.drop_totals(body, numbers, request) or not is_whole:
        return parse("profit", "weight", "count")
    return numbers


def _labels(cells: list[str]) -> list[str]:
    return list(map(str.strip, cells if "".join(cells).isascii() else map(plain, cells)))


def _of_hidden_rows(body: Body) -> list[Note]:
    grid = body.grid
    if grid.hidden and (hidden := [at for at in body.rows if grid.numbers[at] in grid.hidden]):
        named = grid.rows_named(hidden)
        return [Note(f"Read the hidden or filtered {named} too; delete a row to leave it out")]
    return []
