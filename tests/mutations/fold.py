"""Mutants for tests/mutants.py."""

MUTANTS = {
    "the fold forgets what it pruned": (
        "_fold/capacity/passes.pxi", "max(bound, descent.dropped)",
        "bound", "fold",
    ),
    "the curve forgets its thinning": (
        "_fold/curves/tracing.pxi", "rises = fold.lost /",
        "rises = 0 /", "fold",
    ),
    "the grid loses nothing": (
        "_fold/envelope/state.pxi", "fold.lost += 1\n",
        "pass\n", "fold",
    ),
    "a loss is measured from the lightest step": (
        "_fold/groups/windows.pxi", "curve.steps.steps[steps.end - 1].bound, -share",
        "nearest, -share", "fold",
    ),
    "a sample counts as a complete core": (
        "_fold/groups/windows.pxi", "min(core.gap, core.excluded)",
        "core.gap", "fold",
    ),
    "a reduced cost forgets the other groups": (
        "_fold/groups/reduced_costs.pxi", "border = widened(corner.borders[g], group, common)",
        "border = corner.borders[g]", "fold",
    ),
    "a detour's bound ends at its step": (
        "_fold/items/greedy.pxi", "= items[k].index, reached",
        "= items[k].index, step.profit", "fold",
    ),
    "a survey forgets its line's intercept": (
        "_fold/items/lookout.pxi", "margin = lookout.line.intercept",
        "margin = min(lookout.line.intercept, 0)", "fold",
    ),
    "a change leaves a probe's mark": (
        "_fold/items/cells.pxi", "cell.reach = cell.lightest = INT64_MAX",
        "cell.reach = INT64_MAX", "fold",
    ),
    "a probe has its first item's weight": (
        "_fold/items/probing.pxi", "cell.lightest, cell.richest = item.weight, item.profit",
        "cell.lightest, cell.richest = 0, 2 * item.profit", "fold",
    ),
    "a chain's bundles leave gaps": (
        "_fold/items/folding.pxi", "<= missing - move.weight:",
        "<= missing - move.weight // 2:", "fold",
    ),
    "an idle unit stands for its multiples": (
        "_fold/items/folding.pxi", "copies = items[end - 1].weight == unit.weight",
        "copies = True", "fold",
    ),
    "a group is relaxed whatever its swaps": (
        "_fold/groups/core.pxi", ".profit > rise:",
        ".profit > 8 * rise:", "fold",
    ),
    "a pick leaves the origin where it was": (
        "_fold/groups/layers.pxi", "layer.rise.origin -= nearest",
        "pass", "fold",
    ),
    "the normal form drops an option that just fits": (
        "_fold/groups/normal.pxi", "builder.weights[k] > heaviest",
        "builder.weights[k] > heaviest - (spare > 0)", "fold",
    ),
}  # fmt: skip
