"""Exact arithmetic on the caller's numbers, for what a rounded problem cannot tell."""
