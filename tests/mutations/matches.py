"""Mutants for tests/mutants.py."""

MUTANTS = {
    "a head and a tail may share a copy": (
        "_api/matching/join.py", "<= len(near.items)",
        "<= len(near.items) + 1", "api/test_match.py",
    ),
    "of the parts with one sum, the latest are kept": (
        "_api/matching/join.py", "np.argsort(parts.ends, kind",
        "np.argsort(-parts.ends, kind", "api/test_match.py",
    ),
    "a copy is fixed though the slack pays for it": (
        "_api/matching/ledger.py", "min(slack // loss,",
        "min(max(slack - 1, 0) // loss,", "api/test_match.py",
    ),
    "the window's low end is rounded down": (
        "_api/matching/ledger.py", "-(-low // unit)",
        "low // unit", "api/test_match.py",
    ),
}  # fmt: skip
