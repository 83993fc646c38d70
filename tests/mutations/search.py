"""Mutants for tests/mutants.py."""

MUTANTS = {
    "reduction fixes one unit early": (
        "_search/search.pxi", "slope, search.cutoff + 1,", "slope, search.cutoff + 2,", "search",
    ),
    "dropped states leave the bound": (
        "_search/search.pxi", "    discard(search, bound)\n    bar", "    bar", "search",
    ),
    "lattice loses a line too many": (
        "_search/bounds/lattice.pxi", "slope.profit), product(line, lattice",
        "slope.profit), product(line + 1, lattice", "search",
    ),
    "a split skips a count": (
        "_search/bounds/counts/tree.pxi", "= most, most + 1", "= most, most + 2", "search",
    ),
    "the Lagrangian bound takes a column's worse end": (
        "_search/bounds/counts/lagrangian.pxi", "column.low if is_negative(cost) else column.high",
        "column.low if is_negative(cost) else min(column.high, 1)", "search",
    ),
    "fixed columns leave the bound": (
        "_search/bounds/counts/lagrangian.pxi", "    discard_costly(search, columns, least)\n",
        "", "search",
    ),
    "a leaf forgets what its core search set aside": (
        "_search/bounds/counts/leaf.pxi", "        discard(search, part.set_aside)\n", "", "search",
    ),
    "the picks cease to bind a blank too soon": (
        "_search/bounds/counts/leaf.pxi", "if blanks[DROP] >= steps[ADD]",
        "if blanks[DROP] + 1 >= steps[ADD]", "search",
    ),
    "the depth-first search cuts off one unit early": (
        "_search/exact/depth_first.pxi", "-search.cutoff - 1)", "-search.cutoff - 2)", "search",
    ),
    "the depth-first search forgets what it cut off": (
        "_search/exact/depth_first.pxi", "if wide_less(product(tree.least_cut, tree.unit), gap):",
        "if False:", "search",
    ),
    "too few copies are free by profit": (
        "_search/reduce/copies.pxi", "(copies + 1) * flip.weight, (copies + 1) * flip.profit",
        "(copies + 2) * flip.weight, (copies + 2) * flip.profit", "search",
    ),
    "too few copies are free by number": (
        "_search/reduce/copies.pxi", "2 * heaviest", "heaviest // 4", "search",
    ),
    "merged count vectors keep the first weight": (
        "_search/exact/classes/lists.pxi", "min(batch.entries[position].key, <u64>weight)",
        "batch.entries[position].key", "search",
    ),
    "a count vector's members are fixed too early": (
        "_search/exact/classes/members.pxi", "if leaf.costs[member.index] > most_cost:",
        "if leaf.costs[member.index] > most_cost / 8:", "search",
    ),
    "the classes' credit leaves out rounding": (
        "_search/exact/classes/table.pxi", "weights, -52", "weights, -152", "search",
    ),
    "the kernels take 33-bit numbers": (
        "_search/bounds/heights.pxi", "if bits > 31 or", "if bits > 32 or", "search",
    ),
    "the kernels' keys overflow": (
        "_search/bounds/heights.pxi", "min(31, 60 - bits - shift)", "min(31, 66 - bits - shift)",
        "search",
    ),
    "a shortened slope ends the pricing": (
        "_search/bounds/pricing.pxi", "elif slope.weight == chord.weight:", "elif True:", "search",
    ),
    "the listing passes a group one unit early": (
        "_search/reduce/changes.pxi", "-search.room, -known - 1)",
        "-search.room, -min(known + 2, search.bound))", "search",
    ),
    "an option one unit over the record is not listed": (
        "_search/reduce/changes.pxi", "search.set_aside) + 1,", "search.set_aside) + 2,", "search",
    ),
    "an item that is not costly is taken": (
        "_search/driver/rest.pxi", "rest.costly += search.items[i].profit",
        "rest.costly += search.items[i].profit * (i > 0)", "search",
    ),
    "a cover ends with its first round": (
        "_search/driver/handover.pxi", "if outcome < 0 or search.offset >= 0 or proven(search):",
        "if True:", "search",
    ),
}  # fmt: skip
