"""The caller's numbers to the integer problem, and its answer back: one compiled path."""
