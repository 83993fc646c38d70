"""What `knapfast solve` and `knapfast curve` do."""

import json
import math
import sys
from argparse import Namespace
from typing import Any

from knapfast._api.curve import profit_curve
from knapfast._api.options import check_options, make_limits
from knapfast._api.solution import Solution
from knapfast._api.solve import solve
from knapfast._cli import export, summary
from knapfast._cli.progress import progress_bar
from knapfast._files import read_all
from knapfast._files.instance import Instance, ReadError, ReadOptions
from knapfast._files.numerals import Cells, only_number, parse_columns
from knapfast._numbers.columns import Number

WITHIN_EPS, BAD_INPUT, LIMIT_MET, INTERRUPTED = 0, 2, 3, 130


def run_solve(arguments: Namespace) -> int:
    """Solve each instance of the file, and return the exit status."""
    given = _amount(arguments.capacity, "--capacity", arguments.decimal)
    instances = _prepare(arguments)
    if given is None and any(instance.capacity is None for instance in instances):
        raise ValueError(f"{arguments.file}: the file gives no capacity; add --capacity")
    solved, status = [], WITHIN_EPS
    for instance in instances:
        capacity = instance.capacity if given is None else given
        solution, interrupted = _solve(instance, capacity, arguments)
        solved.append((instance, capacity, solution))
        status = max(status, INTERRUPTED if interrupted else 0 if solution.success else LIMIT_MET)
        if arguments.json:
            print(json.dumps(export.solution_object(instance, capacity, solution)), flush=True)
        else:
            _print_summary(summary.of_solution(instance, capacity, solution), instance, instances)
        if interrupted:
            break
    if arguments.output is not None:
        export.write_solutions(arguments.output, solved)
    return status


def run_curve(arguments: Namespace) -> int:
    """Build the curve of each instance of the file, and return the exit status."""
    given = _amount(arguments.max_capacity, "--max-capacity", arguments.decimal)
    if arguments.plot is not None:
        export.check_plot_target(arguments.plot, arguments.file)
    instances = _prepare(arguments)
    if arguments.plot is not None and len(instances) > 1:
        raise ValueError(f"--plot draws one curve, but the file holds {len(instances)} instances")
    built = []
    for instance in instances:
        end = _default_end(instance) if given is None else given
        with progress_bar(arguments.time_limit, shows_gap=False) as progress:
            options = _options(instance, arguments, progress)
            curve = profit_curve(instance.profits, instance.weights, max_capacity=end, **options)
        built.append((instance, curve))
        if arguments.json:
            print(json.dumps(export.curve_object(curve)), flush=True)
        else:
            _print_summary(summary.of_curve(curve), instance, instances)
    if arguments.output is not None:
        export.write_curves(arguments.output, built)
    if arguments.plot is not None:
        export.write_plot(arguments.plot, built[0][1])
    return WITHIN_EPS


def _prepare(arguments: Namespace) -> list[Instance]:
    """Refuse faulty options before any long work, then read the file."""
    check_options(arguments.eps, arguments.method)
    make_limits(arguments.time_limit, arguments.memory_limit, None)
    if arguments.output is not None:
        export.check_target("--output", arguments.output, (".csv", ".json"), arguments.file)
    options = {name: getattr(arguments, name) for name in ReadOptions._fields}
    if options["delimiter"] == "\\t":
        options["delimiter"] = "\t"
    if arguments.file != "-":
        return read_all(arguments.file, **options)
    if sys.stdin is None:
        raise ValueError("standard input is closed")
    return read_all(sys.stdin.buffer, **options)


def _amount(text: str | None, flag: str, decimal: str | None) -> "Number | None":
    """A capacity as typed, read like a cell. `--decimal` matters only if it could be either."""
    if text is None:
        return None
    cells = [Cells("capacity", [text], lambda _: flag)]
    # Nobody types 300.000 for 300.
    point_is_usual = decimal == "." or (decimal is None and not text.endswith("0"))
    try:
        return only_number(parse_columns(cells, None, point_is_usual)[0])
    except ReadError as error:
        if decimal is None and "decimal" in error.args:
            raise ValueError(f"{error.args[0]}; leave out the mark, or give --decimal") from None
        return only_number(parse_columns(cells, decimal, point_is_usual=True)[0])


def _default_end(instance: Instance) -> "Number | None":
    """Where a curve ends by itself: with unbounded items, at the file's capacity."""
    if instance.counts is None or not (instance.counts == math.inf).any():
        return None
    if instance.capacity is None:
        raise ValueError("some items are unbounded, so the curve has no end; add --max-capacity")
    return instance.capacity


def _options(instance: Instance, arguments: Namespace, progress: Any) -> dict[str, Any]:
    names = ("eps", "method", "time_limit", "memory_limit")
    given = {name: getattr(arguments, name) for name in names}
    return {**given, "counts": instance.counts, "progress": progress}


def _solve(instance: Instance, capacity: Any, arguments: Namespace) -> tuple[Solution, bool]:
    """The best set found, and whether Ctrl-C ended the search."""
    with progress_bar(arguments.time_limit, shows_gap=True) as progress:
        options = _options(instance, arguments, progress)
        try:
            return solve(instance.profits, instance.weights, capacity, **options), False
        except KeyboardInterrupt as interrupt:
            if not hasattr(interrupt, "_solution"):
                raise
            return interrupt._solution, True


def _print_summary(lines: list[str], instance: Instance, instances: list[Instance]) -> None:
    lines = [*summary.of_columns(instance), *lines]
    if len(instances) > 1:
        space = [] if instance is instances[0] else [""]
        lines = [*space, f"== {summary.printable(instance._title or '')} ==", *lines]
    print("\n".join(lines), flush=True)
