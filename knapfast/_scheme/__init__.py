"""Mao's scheme: its passes, its ledger, and the merging of fronts. See docs/algorithm.md."""

from knapfast._scheme.curve import curve_scheme
from knapfast._scheme.merge import merge_fronts
from knapfast._scheme.solve import solve_scheme

__all__ = ["curve_scheme", "merge_fronts", "solve_scheme"]
