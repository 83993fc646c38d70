"""The fold. Each file uses only those above it. docs/internals/fold.md has the proofs."""

from libc.math cimport INFINITY, fabs, floor, ldexp, sqrt
from libc.string cimport memcmp, memcpy, memmove, memset

from knapfast._runtime.arithmetic cimport (
    INT64_MAX, Item, Wide, i64, more_efficient, product, rounded_down, scale_down, share_of, u64,
    u8, wide_less, wide_subtract,
)
from knapfast._runtime.arithmetic cimport height as height_over
from knapfast._runtime.arrays cimport data_of, int64_data
from knapfast._runtime.native cimport (
    OUT_OF_WORK, PAGE, Field, Keyed, Limits, Node, Reader, Run, Tags, Trail, allocate, check, clear,
    collect, copy_by_weight, grant_work, halt, mark, node_of, open_move, read_choice, reader_of,
    record, release, report, reserve, resize, sort_by_efficiency, sort_keyed, sum_by_node, tick,
    turn_page, unwind, width_of,
)
from knapfast._runtime.problem cimport Group, Problem
from knapfast._runtime.tolerance cimport allowed_gap

import numpy as np

from knapfast._fold.front import FoldedFront, GroupFront

# The envelope, and one step on it
include "envelope/rays.pxi"  # its pieces and their rise
include "envelope/chords.pxi"  # Operation 3
include "envelope/sweep.pxi"  # the greater of two envelopes
include "envelope/splicing.pxi"  # edits in place
include "envelope/shifting.pxi"  # one step of the fold
include "envelope/thinning.pxi"  # fewer pieces, at a price
include "envelope/state.pxi"  # a fold under way, and its losses

# What all curves share
include "curves/steps.pxi"  # steps and their bounds
include "curves/tracing.pxi"  # from anchors to their items
include "curves/export.pxi"  # a curve as arrays
include "curves/reading.pxi"  # the items of an exported step

# A curve of items
include "items/lineup.pxi"  # the order of efficiency
include "items/greedy.pxi"  # the capacities that need no fold
include "items/lookout.pxi"  # a survey's arithmetic
include "items/survey.pxi"  # where an item can still gain
include "items/cells.pxi"  # a survey's upkeep
include "items/probing.pxi"  # one test for several items
include "items/folding.pxi"  # the loop over the items
include "items/entry.pxi"  # fold_front

# A curve of groups
include "groups/normal.pxi"  # ordered and undominated options
include "groups/relaxation.pxi"  # the linear relaxation
include "groups/reduced_costs.pxi"  # what each option loses against it
include "groups/core.pxi"  # the options that a window needs
include "groups/seed.pxi"  # the start of their fold
include "groups/layers.pxi"  # an envelope for each number of picks
include "groups/curve.pxi"  # open and closed steps
include "groups/windows.pxi"  # better steps from one fold
include "groups/rounds.pxi"  # the loop over the windows
include "groups/budget.pxi"  # when chords give way to the grid
include "groups/entry.pxi"  # fold_group_front

# One capacity
include "capacity/picking.pxi"  # one step with a group
include "capacity/parts.pxi"  # items or groups alike
include "capacity/completion.pxi"  # bounds on the parts still to come, and pruning
include "capacity/passes.pxi"  # from coarse to fine
include "capacity/entry.pxi"  # fold_capacity and fold_groups
