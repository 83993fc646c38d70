"""The caller's statement to the integer problem, and its answer back: see native.pyx."""

# First, as it and the modules of input/ import each other.
import knapfast._model.native  # noqa: F401
