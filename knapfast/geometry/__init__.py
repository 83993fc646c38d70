"""The monotone point sets of Mao's scheme."""

from knapfast.geometry._native import MonotonePointSet

__all__ = ["MonotonePointSet"]
