"""Mutants for tests/mutants.py."""

MUTANTS = {
    "chords are twice as tall": (
        "geometry/operation_3.pyx", ".profit <= delta:",
        ".profit <= 2 * delta:", "geometry",
    ),
    "the tree's loss is not charged": (
        "_scheme/approximate.py", 'charge("tree", loss)',
        'charge("tree", 0)', "scheme",
    ),
    "rounded profits are not charged": (
        "_scheme/table/plan.py", '"table", (loss + thinned)',
        '"table", thinned', "scheme",
    ),
    "prepaid remainders are not charged": (
        "_scheme/table/plan.py", "loss, pitch = [], prepaid, 0",
        "loss, pitch = [], 0, 0", "scheme",
    ),
    "an item misses the changes of the one before": (
        "_scheme/table/classes.pxi", "end = target + 2",
        "end = target + 1", "scheme",
    ),
    "a lot is capped too low": (
        "_scheme/greedy.pxi", "slack = product(focus[2], break_item.weight)",
        "slack = product(focus[2] // 2, break_item.weight)", "scheme",
    ),
    "a change of pitch is not charged": (
        "_scheme/table/pitches.py", "first) + sum(others)",
        "first)", "scheme",
    ),
    "a change of pitch rounds up": (
        "_scheme/table/entries.pxi", "weights[source], excess < part",
        "weights[source], excess + old_pitch // 2 < part", "scheme",
    ),
    "the exchange counts too few pairs": (
        "_scheme/exchange.py", "reach += found.number",
        "reach += 3 * found.number", "scheme",
    ),
    "the exchange forgets that a solution spoils pairs": (
        "_scheme/exchange.py", "needed = terms.most_items + 2",
        "needed = 2", "scheme",
    ),
}  # fmt: skip
