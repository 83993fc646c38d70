"""The command line's grammar and help."""

import argparse
import re
from collections.abc import Sequence
from typing import Any, NoReturn

from knapfast import __version__
from knapfast._files.request import CHOICES
from knapfast._runtime.limits import DEFAULT_MEMORY_LIMIT

EXAMPLES = {
    "solve": """\
  knapfast solve projects.csv --capacity 500000
  knapfast solve projects.xlsx --capacity 2.5M --weight-column Hours --output chosen.xlsx
  knapfast solve instance.txt --eps 0 --time-limit 10 --json
""",
    "choose": """\
  knapfast choose layers.csv --capacity 4e9 --minimize
  knapfast choose players.csv --capacity 50000 --picks QB=1 RB=2-3 WR=3
""",
    "cover": """\
  knapfast cover offers.csv --demand 1200
  knapfast cover packs.csv --demand 75 --counts inf
""",
    "curve": """\
  knapfast curve projects.csv --plot curve.png
  knapfast curve projects.csv --max-capacity 1000000 --output curve.csv
  knapfast curve layers.csv --minimize --plot loss.png
""",
}
EXIT_STATUS = "\nexit status: 0 within eps, 2 bad input or infeasible, 3 limit met, 130 interrupted"


class Parser(argparse.ArgumentParser):
    """A parser that leaves its errors to `main`, which prints them on one line."""

    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see {self.prog} --help)")


def parse_arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    """The command and its options. Raises ValueError if they are faulty."""
    about = "Choose the best items for a capacity or a demand, with a proof of their quality."
    firsts = "".join(examples.splitlines(keepends=True)[0] for examples in EXAMPLES.values())
    parser = Parser(prog="knapfast", **_page(about, firsts))
    parser.add_argument("--version", action="version", version=f"knapfast {__version__}")
    parser.set_defaults(method="auto", picks=None, plot=None, minimize=False)
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, about: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=about, **_page(about, EXAMPLES[name]))

    solve = command("solve", "take the most profitable items that fit a capacity")
    choose = command("choose", "take options from every group, within a capacity")
    cover = command("cover", "take the cheapest items that reach a demand")
    curve = command("curve", "find the best profit or value at every capacity")
    for each in solve, choose:
        each.add_argument("--capacity", metavar="C", help="the budget (default: the file's)")
    cover.add_argument("--demand", metavar="D", required=True, help="the weight to reach")
    curve.add_argument("--max-capacity", metavar="C", help="where to end (default: all items fit)")
    curve.add_argument("--plot", metavar="FILE", help="draw the curve in a .png, .svg or .pdf file")
    for each in choose, curve:
        _add_choice(each)
    for each in solve, curve:
        methods = ("auto", "mao")
        each.add_argument(
            "--method", choices=methods, default="auto", help="mao: Mao's scheme alone"
        )
    for each in solve, choose, cover:
        _add_common(each, eps=1e-4, result="the chosen rows")
    _add_common(curve, eps=1e-3, result="the curve's steps")
    return parser.parse_args(argv)


def _page(description: str, examples: str) -> dict[str, Any]:
    return {
        "description": description,
        "epilog": f"examples:\n{examples}{EXIT_STATUS}",
        "formatter_class": argparse.RawDescriptionHelpFormatter,
        "allow_abbrev": False,
    }


def _add_choice(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--minimize", action="store_true", help="seek the least total value")
    parser.add_argument(
        "--picks",
        nargs="+",
        action="extend",
        metavar="K",
        help="how many options to take from each group: K, A-B, or LABEL=K for one group (1)",
    )


def _add_common(parser: argparse.ArgumentParser, eps: float, result: str) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a table, JSON or a benchmark file; - for standard input")
    add("--eps", type=float, default=eps, metavar="E", help=f"permitted gap, 0 for none ({eps:g})")
    add(
        "--counts", metavar="N", help="the copies of every item, or inf (default: the file's, or 1)"
    )
    add("--time-limit", type=float, metavar="S", help="in seconds, for each instance")
    add(
        "--memory-limit",
        type=size,
        default=DEFAULT_MEMORY_LIMIT,
        metavar="B",
        help="in bytes, or as 500M or 8G (2G)",
    )
    add("--json", action="store_true", help="print one JSON object for each instance")
    add("--output", metavar="FILE", help=f"write {result} to a .csv, .xlsx or .json file")
    _add_reading(parser)


def _add_reading(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "reading the file (by default its content decides)"
    ).add_argument
    add("--format", choices=CHOICES["format"], metavar="F", help=", ".join(CHOICES["format"]))
    add("--profit-column", "--value-column", metavar="NAME", help="a heading, or a position from 1")
    add("--weight-column", metavar="NAME", help="likewise")
    add("--count-column", metavar="NAME", help="the copies available; '' for one of each")
    add("--name-column", metavar="NAME", help="what to call the items")
    add("--group-column", metavar="NAME", help="the group of each option, for choose and curve")
    add("--decimal", choices=CHOICES["decimal"], metavar="MARK", help="the decimal mark: . or ,")
    add("--delimiter", metavar="CHAR", help="what separates the cells")
    add("--encoding", metavar="NAME", help="such as cp1251 or shift_jis")
    add("--sheet", metavar="NAME", help="one sheet of a workbook, or one key of JSON")
    add("--last-row", choices=CHOICES["last_row"], help="what a row that looks like a total is")


def size(text: str) -> int:
    """Bytes, from a number with an optional K, M, G or T."""
    found = re.fullmatch(r"([0-9]{1,20}(?:\.[0-9]+)?) ?([KMGT]?)(?:I?B)?", text.upper())
    if found is None:
        raise ValueError(text)
    return int(float(found[1]) * 1024 ** " KMGT".index(found[2] or " "))
