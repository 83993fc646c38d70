"""Gives each role a column, and notes every choice that could have gone another way."""

import re
from collections.abc import Iterator

from knapfast._files.grid import Grid, Medium, plain
from knapfast._files.header import Header, missing_column
from knapfast._files.headings import (
    EXACT,
    REQUIRED,
    Match,
    best_match,
    has_scale,
    ranks,
    squeezed,
    words_of,
)
from knapfast._files.messages import Note, ReadError, listing, quoted
from knapfast._files.request import Request
from knapfast._files.shapes import is_number

NAME_ORDER = ("name", "item", "project")
WHOLE_LINE = re.compile(r"total|\bsum|\bline|extended|gesamt", re.IGNORECASE)


def assign_roles(header: Header, grid: Grid, request: Request) -> tuple[dict[str, int], list[Note]]:
    """The position of the profit and the weight, and of the other roles that have a column."""
    if grid.medium is Medium.LAYOUT:
        request = _with_swap(header, request)
    cast = _Cast(header.headings, request)
    matches = {
        role: best_match(header.headings, role, request) for role in request.vocabulary.tiers
    }
    given = [role for role in matches if request.options.column(role)]
    # A price may be a profit or a weight, so the role with the surer heading chooses first.
    required = sorted(REQUIRED, key=lambda role: (not matches[role].is_usual, matches[role].tier))
    for role in dict.fromkeys([*given, *required, *matches]):
        cast.assign(role)
    if "name" not in cast.roles and request.options.name_column is None:
        cast.name_by_first_column(grid, header)
    notes = [*cast.doubts, *cast.of_choices(), *cast.of_counts()]
    roles = {role: cast.roles[role] for role in matches if role in cast.roles}
    return roles, notes


def _with_swap(header: Header, request: Request) -> Request:
    """A layout has two columns to choose from, so giving one the other's place swaps them."""
    if header.profit_at != header.weight_at or all(map(request.options.column, REQUIRED)):
        return request
    if request.options.profit_column:
        return request._replace(options=request.options._replace(weight_column="profit"))
    return request._replace(options=request.options._replace(profit_column="weight"))


class _Cast:
    """The roles given out so far."""

    def __init__(self, headings: list[str], request: Request) -> None:
        self.headings, self.request = headings, request
        self.roles: dict[str, int] = {}
        self.matches: dict[str, Match] = {}
        self.doubts: list[Note] = []

    def assign(self, role: str) -> None:
        """Give a role its best free column. One that an option names need not be free."""
        is_given = bool(self.request.options.column(role))
        match = best_match(self.headings if is_given else self._free(role), role, self.request)
        if not match.rank:
            if role in REQUIRED or is_given:
                raise missing_column(self.headings, role, self.request)
            return
        is_needed = self.request.needs(role) or (role == "count" and match.is_usual)
        if len(match.positions) > 1 and is_needed and role != "name":
            raise self._tie(role, match.positions)
        if role == "name":
            self.roles[role] = min(match.positions, key=self._name_rank)
        elif is_needed or (len(match.positions) == 1 and not self._is_doubtful(role, match)):
            self.roles[role] = match.positions[0]
        else:
            named = [self.headings[position] for position in match.positions]
            text = f"Did not read {listing(named, quoted)} as the {role}"
            self.doubts.append(Note(text, f"{role}_column", named[:1]))
        self.matches[role] = match

    def name_by_first_column(self, grid: Grid, header: Header) -> None:
        """pandas and R leave the column of row names without a heading."""
        rows = [grid.cells(index) for index in grid.filled(3, header.row + 1)]
        is_unheaded = not self.headings[0] and 0 not in self.roles.values()
        if (
            is_unheaded
            and rows
            and all(plain(row[0]).strip() and not is_number(row[0]) for row in rows)
        ):
            self.roles["name"] = 0

    def of_choices(self) -> Iterator[Note]:
        """A note for each column that has an unusual heading, or a rival."""
        for role, position in self.roles.items():
            if self.request.options.column(role) or role not in self.matches:
                continue
            heading, match = self.headings[position], self.matches[role]
            scores = ranks(self._free(role), role, self.request) if role != "name" else []
            rivals = [
                self.headings[at] for at, score in enumerate(scores) if score and at != position
            ]
            text = f"Read {quoted(heading)} as the {role}"
            if rivals:
                yield Note(f"{text}, not {listing(rivals, quoted)}", f"{role}_column", rivals[:1])
            elif match.rank < EXACT and not (role == "name" and match.is_usual):
                yield Note(text, f"{role}_column")
        if has_scale(heading := self.headings[self.roles["weight"]]):
            yield Note(
                f"Kept the numbers under {quoted(heading)} as written; the capacity needs that unit"
            )

    def of_counts(self) -> Iterator[Note]:
        """Counts multiply profits and weights, which is wrong if those are for all the copies."""
        if "count" not in self.roles or self.request.options.count_column:
            return
        count = self.headings[self.roles["count"]]
        used = [self.headings[self.roles[role]] for role in REQUIRED]
        if whole := [heading for heading in used if WHOLE_LINE.search(heading)]:
            text = f"Read {quoted(count)} as the copies available, and {listing(whole, quoted)}"
            yield Note(f"{text} as that of one copy, not of the whole row", "count_column", [""])

    def _free(self, role: str) -> list[str]:
        """The headings less those that other roles have. Groups may also be names."""
        shared = {role} | ({"name", "group"} if role in ("name", "group") else set())
        taken = [position for other, position in self.roles.items() if other not in shared]
        return ["" if at in taken else heading for at, heading in enumerate(self.headings)]

    def _is_doubtful(self, role: str, match: Match) -> bool:
        """Counts change the answer, so a foreign word is taken only in a foreign header."""
        is_foreign = not all(self.matches[other].is_usual for other in REQUIRED)
        return role == "count" and (match.tier > 1 or not is_foreign)

    def _name_rank(self, position: int) -> int:
        last = "".join(words_of(self.headings[position])[-1:]).removesuffix("s")
        return NAME_ORDER.index(last) if last in NAME_ORDER else len(NAME_ORDER)

    def _tie(self, role: str, positions: list[int]) -> ReadError:
        named = [self.headings[position] for position in positions[:4]]
        distinct = len(set(map(squeezed, named))) == len(named)
        choices = named if distinct else [str(position + 1) for position in positions[:4]]
        fault = f"the {role} could be column {' or '.join(map(quoted, named))}"
        return ReadError(fault, f"{role}_column", *choices)
