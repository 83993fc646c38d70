"""Mao's scheme: for one capacity, and for all at once. See docs/internals/algorithm.md."""

from knapfast._scheme.curve import curve_scheme
from knapfast._scheme.solve import solve_scheme

__all__ = ["curve_scheme", "solve_scheme"]
