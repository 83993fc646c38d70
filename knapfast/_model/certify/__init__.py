"""Carries a rounded problem's answer over to the caller's own numbers."""
