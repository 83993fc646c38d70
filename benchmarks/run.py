"""Runs the benchmarks, and prints their tables or puts them in a page. See docs/benchmarks.md."""

import argparse
import contextlib
import os
import platform
import re
import time
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

import alone
import cliffs
import climb
import comparisons
import drawn
import everyday
import public
import pytorch
import reading
import scheme
import selections

SECTIONS = {
    section.__name__: section
    for section in (
        comparisons.peers, selections.choose, selections.cover, drawn.drawn, everyday.everyday,
        public.files, climb.slowest, comparisons.growth, scheme.scheme, alone.curves,
        cliffs.cliffs, alone.calls, alone.pointset, reading.reading, pytorch.pytorch, alone.steps,
    )
}  # fmt: skip
ONLY_PRINTED = ("cliffs", "pointset", "reading", "pytorch")  # the page leaves these out


def processor() -> str:
    with contextlib.suppress(OSError):
        if found := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            return found[1]
    return platform.processor() or platform.machine()


def setting() -> str:
    """The machine and the versions in use."""
    parts = [f"{processor()} with {os.cpu_count()} logical cores", platform.system()]
    parts.append(f"Python {platform.python_version()}")
    for package in ("numpy", "scipy", "ortools"):
        try:
            parts.append(f"{package} {version(package)}")
        except PackageNotFoundError:
            parts.append(f"no {package}")
    return f"Measured on {', '.join(parts)}.\n"


def rewrite(page: Path, name: str, blocks: list[str]) -> None:
    """Put the blocks, in order, between the page's lines `<!-- NAME -->` and `<!-- end -->`."""
    place = re.compile(rf"(<!-- {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    text, waiting = page.read_text(encoding="utf-8"), iter(blocks)
    places = len(place.findall(text))
    if places != len(blocks):
        print(f"{page} is left as it was: {places} places for {len(blocks)} tables of {name}")
        return
    text = place.sub(lambda found: f"{found[1]}\n{next(waiting)}\n{found[2]}", text)
    page.write_text(text, encoding="utf-8")


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--only", nargs="+", choices=SECTIONS, help="sections to run")
    add("--page", type=Path, help="a page whose tables, and the plots beside it, are replaced")
    add("--output", type=Path, default=Path("build/benchmarks"), help="for plots, without --page")
    add("--files", type=Path, help="a folder of instance files")
    add("--optima", type=Path, help="a CSV of their names and optima; by default FILES/optima.csv")
    add("--gaps", type=float, nargs="+", default=[1e-4, 1e-6, 0], help="for the section files")
    add("--sample", type=int, default=15, help="how many of the files the peers get")
    add("--eps", type=float, default=1e-4, help="the gap for all solvers")
    add("--time-limit", type=float, default=1, help="seconds for each run beside the peers")
    add("--long-limit", type=float, default=10, help="seconds for each run on files and hard input")
    add("--sizes", type=int, nargs="+", default=[100, 1000, 10_000], help="numbers of items")
    add("--seed", type=int, default=0)
    options = parser.parse_args()
    if options.only is None:
        options.only = [name for name in SECTIONS if not (options.page and name in ONLY_PRINTED)]
    if options.files and not options.files.is_dir():
        parser.error(f"{options.files} is not a folder")
    for path in (options.page, options.optima):
        if path and not path.is_file():
            parser.error(f"{path} is not a file")
    if options.page:
        if "peers" in options.only and not options.files:
            parser.error("the page's comparison with the peers needs --files")
        options.output = options.page.parent
    return options


def main() -> None:
    options = parse()
    options.output.mkdir(parents=True, exist_ok=True)
    print(setting())
    if options.page:
        rewrite(options.page, "setting", [setting()])
    for name in options.only:
        began = time.perf_counter()
        blocks = list(SECTIONS[name](options))
        print(f"## {name} ({time.perf_counter() - began:.0f} s)\n", *blocks, sep="\n", flush=True)
        if options.page:
            rewrite(options.page, name, blocks)


if __name__ == "__main__":
    main()
