"""Builds every .pyx file under knapfast/ that no other includes as an extension module.

Switches, as environment variables set to 1:
    KNAPFAST_CHECKED   bounds checks and assertions on
    KNAPFAST_PORTABLE  wide arithmetic in plain C99, as on a compiler with no 128-bit type

An -O level in CFLAGS replaces the default of -O3 without debugging information.
CYTHON_CACHE_DIR names a folder in which several checkouts share Cython's output.
"""

import multiprocessing
import os
import re
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("KNAPFAST_CHECKED") == "1"
PORTABLE = os.environ.get("KNAPFAST_PORTABLE") == "1"
WINDOWS = sys.platform == "win32"
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
    "freethreading_compatible": True,
}


def compiler_flags(source: Path) -> list[str]:
    """Optimise, but never fuse multiply-adds: a heuristic could choose otherwise on another CPU."""
    if WINDOWS:
        return ["/O2", "/fp:precise"]
    chosen = any(flag.startswith("-O") for flag in os.environ.get("CFLAGS", "").split())
    level = "-O1" if source.stem == "_capi" else "-O3"  # that module only checks arguments
    return ["-ffp-contract=off", "-Wno-unused-function", *([] if chosen else [level, "-g0"])]


def extension_sources() -> list[Path]:
    """The .pyx files that are modules of their own, and not parts of one."""
    sources = set(Path("knapfast").rglob("*.pyx"))
    included = {
        source.parent / name
        for source in sources
        for name in re.findall(r'^include "(.+)"', source.read_text("utf-8"), re.MULTILINE)
    }
    return sorted(sources - included)


def extension(source: Path) -> Extension:
    """The module built from one .pyx file."""
    return Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        include_dirs=["csrc", "knapfast/include"],
        define_macros=[("KNAPFAST_PORTABLE", "1")] if PORTABLE else [],
        undef_macros=["NDEBUG"] if CHECKED else [],
        extra_compile_args=compiler_flags(source),
    )


if __name__ == "__main__":
    jobs = min(os.cpu_count() or 1, 8)
    setup(
        ext_modules=cythonize(
            [extension(source) for source in extension_sources()],
            build_dir="build/checked" if CHECKED else "build/cython",
            compiler_directives=DIRECTIVES,
            cache="CYTHON_CACHE_DIR" in os.environ,
            # Cython's worker processes are dependable in a build backend only where they fork.
            nthreads=jobs if multiprocessing.get_all_start_methods()[0] == "fork" else 0,
        ),
        options={"build_ext": {"parallel": 1 if WINDOWS else jobs}},
    )
