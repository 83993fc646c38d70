"""Curves: built in whole units, and looked up and merged in the caller's numbers."""
