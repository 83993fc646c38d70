"""Compares many random cases with exact oracles: `python tests/soak.py [KIND ...]`.

Each kind is a module in soaks/, with its usual number of `CASES` and a `run_case(k)` that checks
case k and says what it was. A case depends on k alone, so `--first K --cases 1` repeats a failure.
"""

import argparse
import importlib
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

KINDS = sorted(path.stem for path in Path(__file__).with_name("soaks").glob("*.py"))


def module_of(kind):
    return importlib.import_module(f"soaks.{kind}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", metavar="KIND", help=", ".join(KINDS))
    parser.add_argument("--cases", type=int)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--workers", type=int)
    options = parser.parse_args()
    for kind in options.kinds or KINDS:
        module = module_of(kind)
        numbers = range(options.first, options.first + (options.cases or module.CASES))
        with ProcessPoolExecutor(options.workers) as pool:
            tally = Counter(pool.map(module.run_case, numbers, chunksize=len(numbers) // 200 + 1))
        print(f"{kind}: {len(numbers)} cases agree with the oracle: {dict(tally)}", flush=True)


if __name__ == "__main__":
    main()
