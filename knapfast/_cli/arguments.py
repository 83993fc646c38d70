"""The command line's grammar and help."""

import argparse
import re
from collections.abc import Sequence
from typing import Any, NoReturn

from knapfast import __version__
from knapfast._files.request import CHOICES
from knapfast._runtime.native import DEFAULT_MEMORY_LIMIT

EXAMPLES = {
    "solve": """\
  knapfast solve projects.csv --capacity 500000
  knapfast solve projects.xlsx --capacity 2.5M --weight-column Hours --output chosen.xlsx
  knapfast solve projects.csv --capacity 500k --required-column Mandatory --runners-up 3
  knapfast solve instance.txt --eps 0 --time-limit 10 --json
""",
    "choose": """\
  knapfast choose layers.csv --capacity 4e9 --minimize
  knapfast choose players.csv --capacity 50000 --picks QB=1 RB=2-3 WR=3-4 --total-picks 7
""",
    "cover": """\
  knapfast cover offers.csv --demand 1200
  knapfast cover packs.csv --demand 75 --counts inf
""",
    "match": """\
  knapfast match invoices.csv --total 1930.45
  knapfast match ledger.xlsx --total 12,480.00 --tolerance 0.05 --max-items 6 --amount-column Open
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
    # What an option comes to for the commands that lack it.
    parser.set_defaults(method="auto", eps=0, minimize=False, lightest=False, runners_up=None)
    parser.set_defaults(picks=None, total_picks=None, plot=None, group_column=None)
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, about: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=about, **_page(about, EXAMPLES[name]))

    solve = command("solve", "take the most profitable items that fit a capacity")
    choose = command("choose", "take options from every group, within a capacity")
    cover = command("cover", "take the cheapest items that reach a demand")
    match = command("match", "find the amounts that add up to a total, with the fewest first")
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
    for each in solve, choose:
        each.add_argument("--lightest", action="store_true", help="of equal plans, the lightest")
    for each in solve, choose, cover:
        each.add_argument(
            "--runners-up", type=count, metavar="K", help="list the K next best plans"
        )
        _add_common(each, eps=1e-4, result="the chosen rows")
    _add_common(curve, eps=1e-3, result="the curve's steps")
    _add_match(match)
    _add_common(match, eps=None, result="the rows of each match")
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
    parser.add_argument("--total-picks", metavar="K", help="from all groups together: K or A-B")


def _add_match(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--total", metavar="T", required=True, help="what the amounts must add up to")
    add("--tolerance", metavar="D", default="0", help="how far a sum may be from the total (0)")
    add("--max-items", type=count, metavar="K", help="the most items in a match")
    add("--limit", type=count, default=10, metavar="N", help="the most matches to list (10)")


def _add_common(parser: argparse.ArgumentParser, eps: float | None, result: str) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a table, JSON or a benchmark file; - for standard input")
    if eps is not None:
        add("--eps", type=float, default=eps, metavar="E", help=f"permitted gap, or 0 ({eps:g})")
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
    _add_reading(parser, is_list=eps is None)


def _add_reading(parser: argparse.ArgumentParser, is_list: bool) -> None:
    add = parser.add_argument_group(
        "reading the file (by default its content decides)"
    ).add_argument
    add("--format", choices=CHOICES["format"], metavar="F", help=", ".join(CHOICES["format"]))
    column = "a heading, or a position from 1"
    if is_list:
        add("--amount-column", metavar="NAME", help=column)
    else:
        add("--profit-column", "--value-column", metavar="NAME", help=column)
        add("--weight-column", metavar="NAME", help="likewise")
        add("--required-column", metavar="NAME", help="what must be taken: yes or no, or a number")
        add("--group-column", metavar="NAME", help="the group of each option, for choose and curve")
    add("--count-column", metavar="NAME", help="the copies available; '' for one of each")
    add("--name-column", metavar="NAME", help="what to call the items")
    add("--decimal", choices=CHOICES["decimal"], metavar="MARK", help="the decimal mark: . or ,")
    add("--delimiter", metavar="CHAR", help="what separates the cells")
    add("--encoding", metavar="NAME", help="such as cp1251 or shift_jis")
    add("--sheet", metavar="NAME", help="one sheet of a workbook, or one key of JSON")
    add("--last-row", choices=CHOICES["last_row"], help="what a row that looks like a total is")


def count(text: str) -> int:
    """A whole number that is not negative."""
    if not text.isdecimal():
        raise ValueError(text)
    return int(text)


def size(text: str) -> int:
    """Bytes, from a number with an optional K, M, G or T."""
    found = re.fullmatch(r"([0-9]{1,20}(?:\.[0-9]+)?) ?([KMGT]?)(?:I?B)?", text.upper())
    if found is None:
        raise ValueError(text)
    return int(float(found[1]) * 1024 ** " KMGT".index(found[2] or " "))
