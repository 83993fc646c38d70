"""Chan's algorithm for items with few distinct profits."""
