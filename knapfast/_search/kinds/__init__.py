"""The search for items that come in a few kinds of nearly one weight: see rounds.pyx."""
