"""Mutants for tests/mutants.py."""

MUTANTS = {
    "chords are twice as tall": (
        "geometry/_reduce.pxd", ".profit <= delta:",
        ".profit <= 2 * delta:", "geometry",
    ),
    "the tree's loss is not charged": (
        "_scheme/approximate.py", 'charge("tree", loss)',
        'charge("tree", 0)', "scheme",
    ),
    "rounded profits are not charged": (
        "_scheme/groups.py", '"rounding", most_items * remainder',
        '"rounding", 0', "scheme",
    ),
    "the exchange counts too few pairs": (
        "_scheme/exchange.py", "reach += spread",
        "reach += 3 * spread", "scheme",
    ),
}  # fmt: skip
