"""Gives each role a column, and says which columns were read and which were not."""

import re
from collections.abc import Iterator

from knapfast._files.grid import Grid, Labelled, Medium, columns_of, plain
from knapfast._files.header import Header, missing_column
from knapfast._files.headings import (
    EXACT,
    REQUIRED,
    best_match,
    capacity_rank,
    ranks,
    squeezed,
    word_set,
    words_of,
)
from knapfast._files.messages import Note, ReadError, listing, quoted
from knapfast._files.request import BATCH_ROWS
from knapfast._files.shapes import is_number, non_numbers
from knapfast._files.tables.body import Body
from knapfast._files.vocabulary import ANSWERS, IDENTIFIERS

NAME_ORDER = ("name", "item", "project")
WHOLE_ROW = re.compile(r"(?i)(?:total|\bsum|\bline|extended|gesamt)(?!.*(?:score|points|rating))")
MOST_UNUSED = 40


def assign_roles(header: Header, grid: Grid) -> dict[str, int]:
    """The position of the profit and the weight, and of the other roles that have a column."""
    headings, request, roles = header.headings, header.request, dict[str, int]()
    if grid.medium is Medium.LAYOUT and len(set(header.positions)) == 1:
        # A layout has two columns to choose from, so giving one the other's place swaps them.
        request = request.with_defaults(profit_column="weight", weight_column="profit")
    matches = {role: best_match(headings, role, request) for role in request.vocabulary.tiers}
    given = [role for role in matches if request.options.column(role)]
    # A price may be a profit or a weight, so the role with the surer heading chooses first.
    required = sorted(REQUIRED, key=lambda role: (not matches[role].is_usual, matches[role].tier))
    is_list = request.vocabulary.is_list
    for role in dict.fromkeys([*given, *required, *matches]):
        shared = ("name", "group") if role in ("name", "group") else REQUIRED * is_list
        taken = [at for other, at in roles.items() if other not in shared and role not in given]
        free = ["" if at in taken else heading for at, heading in enumerate(headings)]
        match = best_match(free, role, request)
        is_needed = request.needs(role) or (role == "count" and match.is_usual)
        if not match.rank and (role in REQUIRED or role in given):
            raise missing_column(headings, role, request)
        if len(match.positions) > 1 and is_needed and role != "name":
            raise _tie(request.noun(role), headings, match.positions)
        # Counts change the answer, so a foreign word is taken only in a foreign header.
        is_foreign = match.tier <= 1 and not all(matches[other].is_usual for other in REQUIRED)
        if role == "name" and match.rank:
            roles[role] = min(match.positions, key=lambda at: _name_rank(headings[at]))
        elif len(match.positions) == 1 and (is_needed or role != "count" or is_foreign):
            roles[role] = match.positions[0]
    # pandas and R leave the column of row names without a heading.
    firsts = [grid.texts(index)[0] for index in grid.filled(3, header.row + 1)]
    is_free = not headings[0] and 0 not in roles.values() and request.options.name_column is None
    if is_free and firsts and all(text and not is_number(text) for text in firsts):
        roles.setdefault("name", 0)
    return {role: roles[role] for role in matches if role in roles}


def column_notes(body: Body) -> Iterator[Note]:
    """Unless the table is plain: which columns were read, and which others might have been."""
    request, unused = body.request, {} if body.grid.medium is Medium.LAYOUT else _unused(body)
    read = {
        request.noun(role): heading
        for role in body.roles
        if (heading := body.heading(role)) and role != "name" and not request.options.column(role)
        if unused or ranks([heading], role, request)[0] < EXACT
    }
    if read:
        said = listing(list(read), lambda noun: f"{quoted(read[noun])} as the {noun}")
        yield Note(f"Read {said}", None if unused else " ".join(f"{noun}_column" for noun in read))
    if unused:
        named = listing(list(unused), quoted, MOST_UNUSED)
        text = f"Did not use the column{'s' * (len(unused) > 1)} {named}"
        rank, role, heading = max(
            (ranks([heading], role, request)[0] or role == unused[heading], role, heading)
            for role in request.vocabulary.tiers.keys() - {"name"}
            for heading in unused
        )
        either = " ".join(dict.fromkeys(f"{request.noun(role)}_column" for role in REQUIRED))
        yield Note(text, f"{request.noun(role)}_column", [heading]) if rank else Note(text, either)


def check_counts(body: Body) -> None:
    """Counts multiply profits and weights, which is wrong if those are for all the copies."""
    whole = [heading for heading in map(body.heading, REQUIRED) if WHOLE_ROW.search(heading)]
    if whole and not body.request.options.count_column:
        count = body.heading("count")
        fault = f"{quoted(whole[-1])} beside {quoted(count)} may be for one copy or the whole row"
        raise ReadError(fault, "count_column", count, "")


def _unused(body: Body) -> dict[str, str | None]:
    """The columns of numbers, of yes and no, or of groups that have no role, and any that suits.

    One that is called a budget, and holds one amount, becomes the grid's capacity if it has none.
    """
    grid, found = body.grid, dict[str, str | None]()
    spare = [at for at in range(len(body.headings)) if at not in body.roles.values()]
    rows = [grid.rows[index] for index in body.rows[:BATCH_ROWS]]
    for at, cells in zip(spare, columns_of(rows, len(body.headings), spare), strict=True):
        heading = body.headings[at]
        filled, title = [cell for cell in cells if cell.strip()], heading or str(at + 1)
        texts = [plain(cell).strip().casefold() for cell in filled]
        counts_up = any(texts == list(map(str, range(n, n + len(texts)))) for n in (0, 1))
        if filled and counts_up and word_set(IDENTIFIERS).issuperset(words_of(heading)):
            continue
        if len(set(filled)) == 1 < len(cells) and capacity_rank(heading) and not grid.labelled:
            grid.labelled.append(Labelled(f"{heading} column", filled[0], f"column {at + 1}"))
        elif 2 * sum(text in ANSWERS for text in texts) > len(texts):
            found[title] = "required"
        elif 2 * len(non_numbers(filled)) < len(filled) or "" in texts:
            found[title] = None  # a formula with no saved value has no text
        elif "group" not in body.roles and ranks([heading], "group", body.request)[0]:
            found[title] = "group"
        elif heading and not filled and len(body.rows) > BATCH_ROWS:
            found[title] = None  # its cells may come later
    return found


def _name_rank(heading: str) -> int:
    last = "".join(words_of(heading)[-1:]).removesuffix("s")
    return NAME_ORDER.index(last) if last in NAME_ORDER else len(NAME_ORDER)


def _tie(noun: str, headings: list[str], positions: list[int]) -> ReadError:
    named = [headings[position] for position in positions[:4]]
    distinct = len(set(map(squeezed, named))) == len(named)
    choices = named if distinct else [str(position + 1) for position in positions[:4]]
    fault = f"the {noun} could be column {' or '.join(map(quoted, named))}"
    return ReadError(fault, f"{noun}_column", *choices)
