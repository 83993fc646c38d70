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
        "_fold/lookout.pxd", "margin = lookout.intercept -",
        "margin = min(lookout.intercept, 0) -", "fold",
    ),
    "a change leaves a probe's mark": (
        "_fold/cells.pxd", "cell.reach = cell.lightest = INT64_MAX",
        "cell.reach = INT64_MAX", "fold",
    ),
    "a probe has its first item's weight": (
        "_fold/probing.pxd", "cell.lightest, cell.richest = item.weight, item.profit",
        "cell.lightest, cell.richest = 0, 2 * item.profit", "fold",
    ),
    "a chain's bundles leave gaps": (
        "_fold/folding.pyx", "<= missing - move.weight:",
        "<= missing - move.weight // 2:", "fold",
    ),
    "an idle unit stands for its multiples": (
        "_fold/folding.pyx", "copies = items[end - 1].weight == unit.weight",
        "copies = True", "fold",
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
