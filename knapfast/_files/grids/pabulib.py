"""Pabulib's participatory budgets: the sections META, PROJECTS and VOTES, each a table."""

import csv
import io
import re
from decimal import Decimal

from knapfast._files.grid import NUMBER, SEPARATOR, Grid, Labelled, Medium
from knapfast._files.messages import Note, ReadError, quoted

START = re.compile(r"\s*+META[; ]*+\n\s*+key *;", re.IGNORECASE)
POINTS = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]{1,9})?")
Section = dict[int, list[str]]  # the cells on each line, of which the first is a header


def pabulib_grid(text: str) -> Grid:
    """The projects, each worth its score, or else its votes. Ballots are counted if need be."""
    sections = _sections(text)
    meta = {row[0]: (line, row[1]) for line, row in sections["META"].items() if len(row) > 1}

    def table(name: str, count_key: str) -> list[list[str]]:
        rows, (line, stated) = list(sections[name].values()), meta.get(count_key, (0, ""))
        if not rows:
            raise ReadError(f"has no section {name}")
        if stated.isdecimal() and stated != str(len(rows) - 1):
            raise ReadError(f"line {line}: {count_key} is {stated}, but {name} has {len(rows) - 1}")
        return rows

    header, *projects = table("PROJECTS", "num_projects")
    profit = next((key for key in ("score", "votes") if key in header), "")
    text = f"Read the layout pabulib, with each project's {profit or 'support in VOTES'} as profit"
    if not profit:
        profit = "score" if "points" in table("VOTES", "num_votes")[0] else "votes"
        support = _support(sections["VOTES"], [row[0] for row in projects])
        projects = [[row[0], f"{NUMBER}{support[row[0]]}", *row[1:]] for row in projects]
        header = [header[0], profit, *header[1:]]
    rows = list(map(SEPARATOR.join, [header, *projects]))
    grid = Grid(Medium.TEXT, rows, list(sections["PROJECTS"]), notes=[Note(text, "profit_column")])
    grid.options = {"profit_column": profit, "weight_column": "cost", "last_row": "item"}
    if "budget" in meta:
        grid.labelled.append(Labelled("budget", meta["budget"][1], f"line {meta['budget'][0]}"))
    return grid


def _sections(text: str) -> dict[str, Section]:
    sections: dict[str, Section] = {"META": {}, "PROJECTS": {}, "VOTES": {}}
    section, reader = sections["META"], csv.reader(io.StringIO(text), delimiter=";")
    try:
        for row in reader:
            name = "".join(row).strip().upper()
            if name in sections:
                section = sections[name]
            elif name:
                section[reader.line_num] = list(map(str.strip, row))
    except csv.Error as error:
        raise ReadError(f"line {reader.line_num}: {error}") from None
    return sections


def _support(votes: Section, ids: list[str]) -> dict[str, Decimal]:
    """Each project's points on all the ballots, or the number of those that name it."""
    support, ((_, header), *ballots) = dict.fromkeys(ids, Decimal()), votes.items()
    for line, row in ballots:
        ballot = dict(zip(header, row, strict=False))
        if "vote" not in ballot:
            raise ReadError(f"line {line}: the vote is missing")
        named = re.findall(r"[^,\s][^,]*", ballot["vote"])
        points = re.findall(r"[^,\s]+", ballot.get("points", "1," * len(named)))
        if len(points) != len(named) or not all(map(POINTS.fullmatch, points)):
            raise ReadError(f"line {line}: the points are not one number for each project")
        for project, given in zip(map(str.strip, named), points, strict=True):
            if project not in support:
                raise ReadError(f"line {line}: no project has the id {quoted(project)}")
            support[project] += Decimal(given)
    return support
