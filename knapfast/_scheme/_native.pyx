# distutils: sources = csrc/lighten.c
"""The compiled parts of the scheme. Each file uses only those above it."""

include "greedy.pxi"  # linear passes over items

# Chan's table of least weight by profit
include "table/cover.pxi"  # a few pitches that suit all profits
include "table/entries.pxi"  # the table, and a change of its pitch
include "table/halving.pxi"  # many items of one profit, all at once
include "table/classes.pxi"  # items of one profit, one by one for as long as that is faster
include "table/paths.pxi"  # from entries back to their items
include "table/filling.pxi"  # all classes, within the memory limit
