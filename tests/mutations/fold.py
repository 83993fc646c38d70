"""Mutants for tests/mutants.py."""

MUTANTS = {
    "the fold forgets what it pruned": (
        "_fold/passes.pyx", "max(bound, descent.dropped)",
        "bound", "fold",
    ),
    "the curve forgets its thinning": (
        "_fold/tracing.pyx", "rises = fold.lost /",
        "rises = 0 /", "fold",
    ),
    "the grid loses nothing": (
        "_fold/state.pyx", "fold.lost += 1\n",
        "pass\n", "fold",
    ),
    "a loss is measured from the lightest choice": (
        "_fold/choices.pyx", "-(first + last.end)",
        "-first", "fold",
    ),
    "a survey of losses looks forward": (
        "_fold/window.pyx", "window.losses = tracing.survey.backward =",
        "window.losses =", "fold",
    ),
    "a survey forgets its line's intercept": (
        "_fold/survey.pyx", "margin = line.intercept -",
        "margin = min(line.intercept, 0) -", "fold",
    ),
    "a seed takes groups of any size": (
        "_fold/window.pyx", "largest <= small",
        "largest <= 8 * small", "fold",
    ),
    "a pick leaves the origin where it was": (
        "_fold/picking.pyx", "origin += part.profits[layers.high] - part.nearest",
        "origin -= part.nearest", "fold",
    ),
}  # fmt: skip
