"""The geometry of Mao's scheme, as one extension. Each file uses only those above it."""

include "plane.pxi"
include "unions.pxi"  # which items make up each point

# The paper's two tools
include "operation_3.pyx"
include "block_convolution.pyx"

# The scheme's use of them, on staircases and to within an allowance
include "sieve.pxi"  # keeps one sum for each cell of profit
include "band.pxi"  # skips the pairs of blocks that cannot matter
include "convolution.pyx"  # of two staircases
include "tree.pyx"  # of many

# Their exact form, for any monotone point set
include "polyline.pxi"
include "segments.pxi"  # which of many are on top
include "boundary.pxi"  # of a Minkowski sum
include "point_set.pyx"  # the public type
