"""The rows under a header, from which those that are not items are dropped."""

from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import compress

from knapfast._files.grid import Grid, Medium, columns_of, plain
from knapfast._files.headings import REQUIRED
from knapfast._files.messages import Note
from knapfast._files.numerals import Cells
from knapfast._files.request import Request
from knapfast._files.shapes import non_numbers
from knapfast._files.vocabulary import ANSWERS


@dataclass
class Body:
    """The rows that may still be items, and their cells for each role."""

    grid: Grid
    headings: list[str]
    roles: dict[str, int]  # the position of each
    rows: list[int]  # indices into the grid
    texts: dict[str, list[str]]
    request: Request
    lacking: set[int] = field(default_factory=set)  # the places with no profit or weight, at first
    notes: list[Note] = field(default_factory=list)

    @classmethod
    def under(
        cls, grid: Grid, headings: list[str], roles: dict[str, int], first: int, request: Request
    ) -> "Body":
        """All the rows from an index on."""
        rows = list(range(first, len(grid.rows)))
        body = cls(grid, headings, roles, rows, {role: [] for role in roles}, request)
        lines, width = grid.rows[first:], len(headings)
        for batch in request.batches("finding the table", len(rows)):
            columns = columns_of(lines[batch], width, roles.values())
            for role, column in zip(roles, columns, strict=True):
                body.texts[role] += column
                if role in REQUIRED:
                    body.lacking.update(batch.start + at for at in non_numbers(column))
        return body

    @property
    def is_signed(self) -> bool:
        """Whether weights may be negative, as in a choice from groups or a list of amounts."""
        vocabulary = self.request.vocabulary
        return vocabulary.needs_groups or vocabulary.is_list or "group" in self.roles

    def heading(self, role: str) -> str:
        """What the file calls a role; nothing if its layout has no headings."""
        named = role in self.roles and self.grid.medium is not Medium.LAYOUT
        return self.headings[self.roles[role]] if named else ""

    def drop(self, places: Collection[int]) -> None:
        """Leave out the rows at some places in `rows`."""
        if not places:
            return
        kept = [True] * len(self.rows)
        for place in places:
            kept[place] = False
        self.rows = list(compress(self.rows, kept))
        self.texts = {role: list(compress(texts, kept)) for role, texts in self.texts.items()}

    def named(self, places: Collection[int]) -> str:
        """Some rows, for a note."""
        return self.grid.rows_named([self.rows[place] for place in sorted(places)])

    def row(self, place: int) -> list[str]:
        """A row's cells. On a sheet, those beside the table are no part of it."""
        cells = self.grid.cells(self.rows[place])
        return cells[: len(self.headings)] if self.grid.medium is Medium.SHEET else cells

    def numerals(self, place: int) -> list[str]:
        """A row's profit and weight cells."""
        return [self.texts[role][place] for role in REQUIRED]

    def name(self, place: int) -> str | None:
        """A row's name; None if the table has none."""
        return plain(self.texts["name"][place]).strip() if "name" in self.texts else None

    def follows_gap(self, place: int) -> bool:
        """Whether a row that is blank or was dropped stands just above this one."""
        index = self.rows[place]
        return place > 0 and (index > self.rows[place - 1] + 1 or self.grid.follows_gap(index))

    def cells(self, role: str) -> Cells:
        """A column of numbers."""
        position, rows, texts = self.roles[role], self.rows, self.texts[role]
        if role == "required":
            texts = [ANSWERS.get(text.strip().casefold() or "no", text) for text in texts]
        return Cells(
            role,
            texts,
            lambda place: self.grid.cell_name(rows[place], position, self.headings[position]),
            signed=role == "profit" or (role == "weight" and self.is_signed),
            heading=self.heading(role),
            noun="number required" if role == "required" else self.request.noun(role),
        )
