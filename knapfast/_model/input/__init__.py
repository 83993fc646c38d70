"""Checks of the caller's arguments, which end in a model."""
