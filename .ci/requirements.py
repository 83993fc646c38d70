"""Prints what knapfast and one of its extras need, or with "build" what building it needs."""

import argparse
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path

SETTINGS = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
EXTRAS = SETTINGS["project"]["optional-dependencies"]


def needs_of(extra: str) -> Iterator[str]:
    """An extra's requirements, with those of the extras that it includes."""
    for requirement in EXTRAS[extra]:
        if included := re.fullmatch(r"knapfast\[(.*)\]", requirement):
            for name in included[1].split(","):
                yield from needs_of(name)
        else:
            yield requirement


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("extra", choices=["build", *EXTRAS])
    parser.add_argument("--oldest", action="store_true", help="pin each to its lowest version")
    options = parser.parse_args()
    if options.extra == "build":
        requirements = SETTINGS["build-system"]["requires"]
    else:
        requirements = [*SETTINGS["project"]["dependencies"], *needs_of(options.extra)]
    for requirement in requirements:
        print(requirement.replace(">=", "==") if options.oldest else requirement)


if __name__ == "__main__":
    main()
