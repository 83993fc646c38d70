"""What the user gave: the file with its notes, and typed amounts."""

import sys
from argparse import Namespace
from collections.abc import Iterable

from knapfast._cli.progress import reading_progress
from knapfast._cli.summary import printable
from knapfast._files.messages import Note, ReadError
from knapfast._files.numerals import Cells, parse_columns
from knapfast._files.reader import read_tables
from knapfast._files.request import ReadOptions, Request
from knapfast._files.tables import Table
from knapfast._files.vocabulary import Vocabulary
from knapfast._numbers.columns import Number


def read_file(arguments: Namespace, vocabulary: Vocabulary) -> list[Table]:
    """The tables of the file, or of standard input."""
    given = {name: getattr(arguments, name) for name in ReadOptions._fields}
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
        return read_tables(source, Request(ReadOptions.checked(given), vocabulary, progress))


def print_notes(notes: Iterable[Note], title: str | None) -> None:
    """Print notes on standard error, under the name of their instance if there are several."""
    for note in notes if sys.stderr is not None else ():
        text = f"{title}: " * bool(title) + note.worded(command_line=True)
        print(f"knapfast: note: {printable(text)}", file=sys.stderr)


def amount(arguments: Namespace, name: str, role: str, signed: bool = False) -> "Number | None":
    """A number as typed, read like a cell. `--decimal` matters only if it could be either."""
    text, decimal = getattr(arguments, name), arguments.decimal
    if text is None:
        return None
    cells = [Cells(role, [text], lambda _: "--" + name.replace("_", "-"), signed)]
    # Nobody types 300.000 for 300.
    point_is_usual = decimal == "." or (decimal is None and not text.endswith("0"))
    try:
        parsed = parse_columns(cells, None, point_is_usual)
        if decimal is None or not any(note.option == "decimal" for note in parsed.notes):
            return parsed.only(role)
    except ReadError as error:
        if decimal is None and "decimal" in error.args:
            raise ValueError(f"{error.fault}; leave out the mark, or give --decimal") from None
    return parse_columns(cells, decimal, point_is_usual=True).only(role)
