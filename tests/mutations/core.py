"""Mutants for tests/mutants.py."""

MUTANTS = {
    "reduction fixes one unit early": (
        "_search/search.pxd", "slope, search.cutoff + 1,",
        "slope, search.cutoff + 2,", "search",
    ),
    "dropped states leave the bound": (
        "_search/search.pxd", "    discard(search, bound)\n    bar",
        "    bar", "search",
    ),
    "the other half is forgotten": (
        "_search/core.pyx", "tighten(search, core.floor)",
        "tighten(search, 0)", "search",
    ),
    "the dense row bounds a range by its low gain": (
        "_search/dense.pyx", "low, cell(&dense.row, high)[0])",
        "low, cell(&dense.row, low)[0])", "search",
    ),
    "branching cuts off one unit early": (
        "_search/branching.pyx", "-search.cutoff - 1)",
        "-search.cutoff - 2)", "search",
    ),
    "branching forgets what it cut off": (
        "_search/branching.pyx", "if wide_less(product(tree.least_cut, tree.unit), gap):",
        "if False:", "search",
    ),
    "too few copies are in doubt by profit": (
        "_search/doubts.pyx", "2 * copies + 1, wide_add",
        "copies + 1, wide_add", "search",
    ),
    "too few copies are in doubt by number": (
        "_search/doubts.pyx", "2 * load.heaviest",
        "load.heaviest // 4", "search",
    ),
    "bundles forget the offset": (
        "_search/copies.pyx", "min(problem.offset + fixed,",
        "min(LIMIT // 2,", "search",
    ),
    "culling drops the last item that fits": (
        "_search/culling.pyx", "if lightest.weight > capacity:",
        "if lightest.weight > capacity - item.weight:", "search",
    ),
    "the strays' bound is that of the last branch": (
        "_search/strays.pxd", "bound[0] = max(bound[0], gain + most)",
        "bound[0] = gain + most", "search",
    ),
    "merged kinds keep the first weight": (
        "_search/kinds/lists.pyx", "min(batch.entries[position].key, <u64>weight)",
        "batch.entries[position].key", "search",
    ),
    "a tally's members are fixed too early": (
        "_search/kinds/leaf.pyx", "if leaf.losses[member.index] > most_loss:",
        "if leaf.losses[member.index] > most_loss / 8:", "search",
    ),
    "the kinds' credit leaves out rounding": (
        "_search/kinds/table.pyx", "weights, -52",
        "weights, -152", "search",
    ),
}  # fmt: skip
