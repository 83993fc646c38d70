"""Public instance files, and the section that solves them all and checks the published optima."""

import csv
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from families import Case
from harness import knapfast_seconds
from tables import SUMMARY, summary, table

import knapfast


def name_of(path: Path) -> str:
    """Jooken et al. keep each instance as NAME/test.in. A copy may be NAME.in."""
    return path.parent.name if path.name == "test.in" else path.name.removesuffix(".in")


def read_cases(folder: Path) -> list[Case]:
    """The integer instances in the .in files under a folder, or else in all the files in it."""
    paths = sorted(folder.rglob("*.in")) or sorted(folder.iterdir())
    cases = [
        Case(name_of(path), *np.array([found.profits, found.weights], np.int64), found.capacity)
        for path in paths
        if path.is_file() and path.name != "optima.csv"
        for found in knapfast.read_all(path)
        if isinstance(found.capacity, int)
        and np.asarray([found.profits, found.weights]).dtype.kind == "i"
    ]
    if not cases:
        raise SystemExit(f"{folder} holds no instance in integers")
    return cases


def read_optima(path: Path) -> dict[str, int]:
    """From rows that begin with a name and an optimum. That is -1 or empty where none is known."""
    with path.open(encoding="utf-8", newline="") as file:
        rows = [row[:2] for row in csv.reader(file) if len(row) >= 2]
    return {name_of(Path(name)): int(optimum) for name, optimum in rows if optimum.isdigit()}


def files(options: Namespace) -> Iterator[str]:
    """The default method on every file. A result that contradicts an optimum ends the run."""
    if not options.files:
        return
    cases, limit = read_cases(options.files), options.long_limit
    listing = options.optima or options.files / "optima.csv"
    optima = read_optima(listing) if options.optima or listing.exists() else {}
    checked = sum(case.name in optima for case in cases)
    rows = []
    for eps in options.gaps:
        times = [knapfast_seconds(case, eps, limit, optima.get(case.name)) for case in cases]
        rows.append([f"{eps:g}", *summary(times, limit), checked])
    yield table(["eps", *SUMMARY, "optima checked"], rows)
