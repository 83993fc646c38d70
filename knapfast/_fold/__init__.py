"""The fold: add one item or group at a time to a bound made of chords, and forget none of them."""

from knapfast._fold._native import fold_front, fold_group_front

__all__ = ["fold_front", "fold_group_front"]
