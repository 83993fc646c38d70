"""The fold: add one item at a time to a bound made of chords, and forget none of them."""

from knapfast._fold.front import fold_front

__all__ = ["fold_front"]
