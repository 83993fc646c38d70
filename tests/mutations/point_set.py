"""Mutants for tests/mutants.py."""

MUTANTS = {
    "heights are compared without their fractions": (
        "geometry/segments.pxi", "product_less(rival.rest, own.over, own.rest, rival.over)",
        "False", "geometry",
    ),
    "a strip's floor hides its own segments": (
        "geometry/segments.pxi", "floor[(segment.start.x - whole.low) >> shift]",
        "floor[1 + ((segment.start.x - whole.low) >> shift)]", "geometry",
    ),
    "a double near a tie is rounded as a double": (
        "geometry/_coordinates.py", "(3 * 2.0**-53) >= 0.5",
        "0 > 0.5", "geometry",
    ),
}  # fmt: skip
