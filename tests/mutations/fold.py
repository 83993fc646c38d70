"""Mutants for tests/mutants.py."""

MUTANTS = {
    "the fold forgets what it pruned": (
        "_fold/capacity.pyx", "max(bound, search.dropped)",
        "bound", "fold",
    ),
    "the curve forgets its thinning": (
        "_fold/curve.pyx", "shortfall = folding.lost *",
        "shortfall = 0 *", "fold",
    ),
}  # fmt: skip
