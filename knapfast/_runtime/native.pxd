"""What the other extensions may cimport from the runtime. Each file below explains its part."""

from libc.stdint cimport uint32_t

from knapfast._runtime.arithmetic cimport Item, i64, u64

include "run.pxd"
include "limits.pxd"
include "sorting.pxd"
include "trail.pxd"
