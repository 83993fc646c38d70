"""What the user gave: the file with its notes, and typed amounts."""

import sys
from argparse import Namespace
from collections.abc import Iterable
from contextlib import suppress

from knapfast._cli.progress import reading_progress
from knapfast._cli.summary import printable
from knapfast._files.messages import Note, ReadError
from knapfast._files.numerals import Cells
from knapfast._files.reader import read_tables
from knapfast._files.request import ReadOptions, Request
from knapfast._files.tables import Table
from knapfast._files.units import Units
from knapfast._files.vocabulary import Vocabulary
from knapfast._model.input.columns import Number


def read_file(
    arguments: Namespace, vocabulary: Vocabulary, keeps_blank_groups: bool
) -> list[Table]:
    """The tables of the file, or of standard input."""
    given = {name: getattr(arguments, name, None) for name in ReadOptions._fields}
    if vocabulary.is_list:
        given["profit_column"] = given["weight_column"] = arguments.amount_column or None
    if given["delimiter"] == "\\t":
        given["delimiter"] = "\t"
    if arguments.counts is not None:
        if given["count_column"]:
            raise ValueError("give --counts or --count-column, not both")
        given["count_column"] = ""
    if given["group_column"] and "group" not in vocabulary.tiers:
        raise ValueError(
            f"{arguments.command} takes no groups; --group-column is for choose and curve"
        )
    if arguments.file == "-" and sys.stdin is None:
        raise ValueError("standard input is closed")
    source = sys.stdin.buffer if arguments.file == "-" else arguments.file
    with reading_progress() as progress:
        request = Request(ReadOptions.checked(given), vocabulary, progress, keeps_blank_groups)
        return read_tables(source, request)


def print_notes(notes: Iterable[Note], title: str | None) -> None:
    """Print notes on standard error, under the name of their instance if there are several."""
    for note in notes if sys.stderr is not None else ():
        text = f"{title}: " * bool(title) + note.worded(command_line=True)
        with suppress(BrokenPipeError):  # the files are still to be written
            print(f"knapfast: note: {printable(text)}", file=sys.stderr)


def amount(
    arguments: Namespace, name: str, role: str, units: Units, signed: bool = False
) -> tuple["Number | None", list[Note]]:
    """A number as typed, read like a cell of a table with these units."""
    if (text := getattr(arguments, name)) is None:
        return None, []
    cells = Cells(role, [text], lambda _: "--" + name.replace("_", "-"), signed)
    try:
        # Nobody types 300.000 for 300.
        return units.amount(cells, point_is_usual=not text.endswith("0"))
    except ReadError as error:
        if "decimal" in error.args:
            raise ValueError(f"{error.fault}; leave out the mark, or give --decimal") from None
        raise
