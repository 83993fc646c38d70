"""Mutants for tests/mutants.py."""

MUTANTS = {
    "reduction fixes one unit early": (
        "_search/search.pxd", "product(search.cutoff + 1,",
        "product(search.cutoff + 2,", "search",
    ),
    "dropped states leave the bound": (
        "_search/states.pyx", "discard(search, project(slope, x, z, room))",
        "pass", "search",
    ),
    "the other half is forgotten": (
        "_search/core.pyx", "tighten(search, core.floor)",
        "tighten(search, 0)", "search",
    ),
    "table bounds a range by its low gain": (
        "_search/dense.pyx", "low, cell(&dense.row, high)[0])",
        "low, cell(&dense.row, low)[0])", "search",
    ),
}  # fmt: skip
