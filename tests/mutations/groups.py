"""Mutants for tests/mutants.py."""

MUTANTS = {
    "the kernels take 33-bit numbers": (
        "_groups/heights.pyx", "if bits > 31 or", "if bits > 32 or", "groups",
    ),
    "the kernels' keys overflow": (
        "_groups/heights.pyx", "min(31, 60 - bits - shift)", "min(31, 66 - bits - shift)", "groups",
    ),
    "a shortened slope ends the pricing": (
        "_groups/pricing.pyx", "elif slope.weight == chord.weight:", "elif True:", "groups",
    ),
    "the normal form drops an option that just fits": (
        "_groups/normal.pyx", "builder.weights[k] > heaviest",
        "builder.weights[k] > heaviest - (spare > 0)", "groups",
    ),
    "the listing passes a group one unit early": (
        "_search/choosing.pyx", "-search.room, -known - 1)",
        "-search.room, -min(known + 2, search.bound))", "groups",
    ),
    "an option one unit over the record is not listed": (
        "_search/menu.pyx", "search.set_aside) + 1,", "search.set_aside) + 2,", "groups",
    ),
    "the picks cease to bind a blank too soon": (
        "_search/threshold.pyx", "if taken.blanks >= left.count and",
        "if taken.blanks + 1 >= left.count and", "groups",
    ),
    "a dealt problem's bound is believed": (
        "_search/several.pyx", "&swaps, search.bound, turns.budget", "&swaps, 0, turns.budget",
        "groups",
    ),
    "a narrowed expansion's bound is believed": (
        "_search/several.pyx", "swaps, narrowed.set_aside, TO", "swaps, 0, TO", "groups",
    ),
    "an item that is not costly is taken": (
        "_search/rest.pyx", "rest.costly += search.items[i].profit",
        "rest.costly += search.items[i].profit * (i > 0)", "groups",
    ),
    "a cover ends with its first round": (
        "_search/handover.pyx", "if outcome < 0 or search.offset >= 0 or proven(search):",
        "if True:", "groups",
    ),
}  # fmt: skip
