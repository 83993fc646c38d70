"""The sections that race solvers: beside the peers, and as input grows."""

import math
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
import plots
from families import ADVERSE, STANDARD, Case, generate
from harness import Outcome, knapfast_seconds, race
from public import read_cases
from solvers import SOLVERS
from tables import SUMMARY, duration, plain, summary, table

GROWTH_FAMILIES = ("uncorrelated", "almost strongly", "circle", "halving", "blurred lattice")


def seconds_of(outcomes: Sequence[Outcome]) -> list[float]:
    return [outcome.seconds for outcome in outcomes]


def standings(races: dict[str, dict[str, list[Outcome]]], limit: float) -> str:
    """For each solver, what it finished and its geometric mean in each race."""
    header, rows = ["solver"], {solver: [solver] for solver in SOLVERS}
    for title, results in races.items():
        header += [f"{title} finished", SUMMARY[1]]
        for solver, runs in results.items():
            rows[solver] += summary(seconds_of(runs), limit)[:2]
    wrong = Counter(
        solver for results in races.values() for solver in results for run in results[solver]
        if run.wrong
    )  # fmt: skip
    return table([*header, "wrong"], ([*row, wrong[solver]] for solver, row in rows.items()))


def defeats(results: dict[str, list[Outcome]], cases: Sequence[Case]) -> Iterator[list[str]]:
    for k, case in enumerate(cases):
        winner = min(results, key=lambda solver: results[solver][k].seconds)
        ours, theirs = results["knapfast"][k].seconds, results[winner][k].seconds
        if theirs < ours / 1.2 or math.isinf(ours):
            name = winner if math.isfinite(theirs) else "none"
            yield [plain(case.name), duration(ours), name, duration(theirs)]


def peers(options: Namespace) -> Iterator[str]:
    """All solvers on the generated families, and on a sample of the files."""
    families, limit, sizes = [*STANDARD, *ADVERSE], options.time_limit, options.sizes[:2]
    cases = [generate(family, n, seed=options.seed) for n in sizes for family in families]
    results = race(list(SOLVERS), cases, options.eps, limit)
    races = {"generated": results}
    by_family = [
        [case.name, *(duration(runs[k].seconds) for runs in results.values())]
        for k, case in enumerate(cases)
    ][-len(families) :]
    if options.files:
        every = read_cases(options.files)
        sample = every[:: math.ceil(len(every) / options.sample)]
        races["files"] = race(list(SOLVERS), sample, options.eps, limit)
        cases, results = (
            cases + sample,
            {key: results[key] + races["files"][key] for key in results},
        )
    yield standings(races, limit)
    yield table(["instance", *results], by_family)
    lost = list(defeats(results, cases))
    yield table(["instance", "knapfast", "fastest", "its time"], lost) if lost else "None.\n"
    times = {solver: seconds_of(runs) for solver, runs in results.items()}
    plots.performance_profile(times, options.output / "profile.png")


def grow(solver: str, points: Sequence[tuple[int, float]], options: Namespace) -> list[list[float]]:
    """For each of GROWTH_FAMILIES, the time at each (n, eps)."""
    cases = [
        # These steps keep the LP bound 7.5 eps over the blurred lattice's optimum.
        (generate(family, count, seed=options.seed, steps=round(0.1 / eps)), eps)
        for family in GROWTH_FAMILIES
        for count, eps in points
    ]
    times = [knapfast_seconds(case, eps, options.long_limit, solver=solver) for case, eps in cases]
    return np.reshape(times, (len(GROWTH_FAMILIES), -1)).tolist()


def growth(options: Namespace) -> Iterator[str]:
    """Time against 1/eps, with n = 1/eps, and against n at ten times the gap, for both methods."""
    reciprocals = [round(share / options.eps) for share in (0.01, 0.03, 0.1, 0.3, 1)]
    counts = [max(1, max(options.sizes) * 10**k // 100) for k in range(5)]
    panels = {}
    for variable, sizes, points in (
        ("1/eps", reciprocals, [(size, 1 / max(size, 2)) for size in reciprocals]),
        ("n", counts, [(size, 10 * options.eps) for size in counts]),
    ):
        rows = []
        for solver in ("knapfast", "knapfast mao"):
            times = grow(solver, points, options)
            series = zip(GROWTH_FAMILIES, times, strict=True)
            panels[solver, variable] = {family: (sizes, row) for family, row in series}
            rows.append([solver, *(duration(max(column)) for column in zip(*times, strict=True))])
        yield table([f"slowest family at {variable} =", *(f"{size:,}" for size in sizes)], rows)
    plots.growth(panels, options.output / "growth.png")
