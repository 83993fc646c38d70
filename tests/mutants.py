"""Breaks a rounding or a bound on purpose, to see that the tests notice: `python tests/mutants.py`.

It works on a copy of the checkout, so it needs Cython and setuptools beside the test tools.
"""

import argparse
import os
import runpy
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

# Name: (file under knapfast/, the right text, the wrong text, the tests that should fail).
MUTANTS = {
    name: mutant
    for path in sorted(Path(__file__).with_name("mutations").glob("*.py"))
    for name, mutant in runpy.run_path(str(path))["MUTANTS"].items()
}


def succeeds(folder, *command):
    environment = {**os.environ, "PYTHONPATH": str(folder), "PYTHONDONTWRITEBYTECODE": "1"}
    environment["CFLAGS"] = "-O1"
    command = sys.executable, *command
    return not subprocess.run(command, cwd=folder, env=environment, capture_output=True).returncode


def passes(folder, *suites):
    if not succeeds(folder, "setup.py", "build_ext", "--inplace"):
        sys.exit("the copy does not build")
    return succeeds(folder, "-m", "pytest", "-x", *(f"tests/{suite}" for suite in suites))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="by default, every mutant")
    chosen = {name: MUTANTS[name] for name in parser.parse_args().names or MUTANTS}
    survivors = 0
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "copy")
        shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "build", "__pycache__"))
        if not passes(folder, *{mutant[3] for mutant in chosen.values()}):
            sys.exit("the tests fail before anything is broken")
        for name, (file, right, wrong, suite) in chosen.items():
            path = folder / "knapfast" / file
            source = path.read_text(encoding="utf-8")
            path.write_text(source.replace(right, wrong), encoding="utf-8")
            survived = passes(folder, suite)
            path.write_text(source, encoding="utf-8")
            survivors += survived
            print(f"{'SURVIVED' if survived else 'caught':8} {name}", flush=True)
    sys.exit(survivors)


if __name__ == "__main__":
    main()
