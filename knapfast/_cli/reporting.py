"""The order in which results go out: files first, as a closed pipe ends the printing."""

import json
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from knapfast._cli import export, summary
from knapfast._cli.answers import Found, Tradeoff


@contextmanager
def reporting(arguments: Namespace, are_several: bool) -> Iterator[Callable[[Found], None]]:
    """A function that takes each instance's result. With no file to write, it prints at once."""
    results: list[Found] = []
    has_files = arguments.output is not None or arguments.plot is not None

    def show(found: Found) -> None:
        if arguments.json:
            lines = [json.dumps(export.json_object(found, are_several))]
        else:
            title = f"== {summary.printable(found.table.body.grid.title or '')} =="
            lines = [""] * (found is not results[0]) + [title] * are_several
            lines += summary.of(found)
        print("\n".join(lines), flush=True)

    def report(found: Found) -> None:
        results.append(found)
        if not has_files:
            show(found)

    try:
        yield report
        if arguments.output is not None:
            export.write_output(arguments.output, results, are_several)
        if arguments.plot is not None and isinstance(results[0], Tradeoff):
            export.write_plot(arguments.plot, results[0])
    finally:
        for found in results if has_files else ():
            show(found)
