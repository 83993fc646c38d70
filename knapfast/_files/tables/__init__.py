"""The second step: finds the table in a grid, and says what it chose, skipped or assumed."""

from typing import NamedTuple

from knapfast._files.grid import RULE, Grid, Medium, plain
from knapfast._files.header import Header
from knapfast._files.instance import Instance
from knapfast._files.messages import Note, ReadError, quoted
from knapfast._files.numerals import Parsed, parse_columns
from knapfast._files.tables import asides, capacities, groups, roles, totals
from knapfast._files.tables.body import Body
from knapfast._files.units import Units, power_in, states_scale

NUMERIC_ROLES = ("profit", "weight", "count", "required")


class Table(NamedTuple):
    """An instance, the rows and columns in which it was found, and the units of its weights."""

    instance: Instance
    body: Body
    units: Units


def find_table(grid: Grid, header: Header) -> Table:
    """The table under a header."""
    body = _body(grid, header)
    titles = _take_titles(body, header)
    if grid.medium is not Medium.LAYOUT:
        asides.set_aside(body)
    numbers = _numbers_without_totals(body)
    columns = numbers.columns
    if "count" in columns and (columns["count"] != 1).any():
        roles.check_counts(body)
    body.notes[:0] = [*grid.notes, *roles.column_notes(body)]
    units = _units(body, numbers, titles)
    capacities.take_margin(body, header)
    capacity = capacities.capacity_of(body, units)
    texts = {role: _labels(body.texts[role]) for role in ("name", "group") if role in body.roles}
    labels = groups.group_labels(body, texts["group"]) if "group" in texts else None
    body.notes += numbers.notes
    if grid.hidden and (hidden := [at for at in body.rows if grid.numbers[at] in grid.hidden]):
        text = f"Read the hidden or filtered {grid.rows_named(hidden)} too"
        body.notes.append(Note(f"{text}; delete a row to leave it out"))
    instance = Instance(
        columns["profit"],
        columns["weight"],
        capacity,
        columns.get("count"),
        texts.get("name"),
        groups=labels,
        required=columns.get("required"),
        notes=[note.worded(command_line=False) for note in body.notes],
    )
    return Table(instance, body, units)


def _body(grid: Grid, header: Header) -> Body:
    """Everything under the header."""
    is_free_form, place = grid.medium.is_free_form, grid.row_name(header.row)
    headless = is_free_form and header.is_item
    try:
        positions = roles.assign_roles(header, grid)
    except ReadError as error:
        raise (error.within(place) if is_free_form else error) from None
    headings = [""] * len(header.headings) if headless else header.headings
    body = Body.under(grid, headings, positions, header.row + (not headless), header.request)
    if len(headings) == 1 and not body.request.vocabulary.is_list:
        body.notes.append(Note("Read the only column as both the profit and the weight"))
    if header.top < header.row:
        body.notes.append(Note(f"Read {grid.rows_named([header.row])} as part of the header"))
    if headless and header.headings[0] == str(len(grid.filled(len(grid.rows), header.row + 1))):
        doubt = "though it begins with the number of rows after it, as a benchmark file does"
        body.notes.append(Note(f"Took {place} for an item, {doubt}", "format", ["classic"]))
    return body


def _take_titles(body: Body, header: Header) -> list[str]:
    """The texts above the header. Rows that give a capacity are not titles."""
    grid, titles = body.grid, []
    for index in grid.filled(header.top):
        if index < header.top and not RULE.fullmatch(grid.rows[index]):
            found = list(capacities.labelled_in(grid.cells(index), grid.row_name(index)))
            grid.labelled += found
            titles += [] if found else [index]
    if titles:
        body.notes.append(Note(f"Skipped {grid.rows_named(titles)} above the table"))
    return [text for index in titles for text in grid.texts(index)]


def _numbers_without_totals(body: Body) -> Parsed:
    """Totals are found from the numbers, yet have no say in how the items' numbers are read."""

    def parse(wanted: tuple[str, ...]) -> Parsed:
        columns = [body.cells(role) for role in wanted if role in body.roles]
        columns += capacities.stated_cells(body)
        return parse_columns(columns, body.request.options.decimal, body.grid.point_is_usual)

    body.request.progress("reading numbers", None)
    try:
        numbers, is_whole = parse(NUMERIC_ROLES), True
    except ReadError:
        numbers, is_whole = parse(NUMERIC_ROLES[:2]), False
    last = body.rows[-1:]
    if totals.drop_totals(body, numbers) or not is_whole:
        numbers = parse(NUMERIC_ROLES)
    if body.rows[-1:] == last:  # or else a total under them vouches for the last items
        asides.note_last_block(body)
    return numbers


def _units(body: Body, numbers: Parsed, titles: list[str]) -> Units:
    heading = body.heading("weight")
    caption = heading if power_in(heading) else next(filter(states_scale, titles), heading)
    units = Units(numbers.mark, numbers.forms["weight"], caption, numbers.columns["weight"])
    if units.power:
        text = f"Kept the numbers under {quoted(caption)} as written"
        body.notes.append(Note(f"{text}; a capacity with no suffix is in that unit too"))
    return units


def _labels(cells: list[str]) -> list[str]:
    return list(map(str.strip, cells if "".join(cells).isascii() else map(plain, cells)))
