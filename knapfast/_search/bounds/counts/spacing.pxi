"""Looks for spacings whose multiples the weights are all near, so that rows can count in them.

One weight must be near k spacings, so each k is tried in turn, and the spacing is fitted anew as
further weights are added. A wrong k fails after a few weights. Nothing here bears on the
truth of a bound, only on its strength.
"""

cdef enum:
    SPACING_SAMPLE = 24  # few enough to be sorted in place
    CHECKED_WEIGHTS = 512
    LEAST_SPACING = 2
    MOST_MULTIPLE = 4096
    WORK_PER_MULTIPLE = 16  # that the tree has done, which pays for trying another
    MOST_CHECKS = 8

cdef double MOST_BLUR = 0.125  # spacings by which a weight is off on average; 0.25 by chance
cdef double MOST_UNITS = 2.0 ** 40

# A search for ever narrower and sharper spacings.
cdef struct Spacings:
    i64 origin  # a weight from which the others are measured, or 0
    i64 sample[SPACING_SAMPLE]
    int size
    i64 multiple  # the spacings in the sample's first weight, at the last try
    int checks  # left, of a spacing against further weights
    double blur  # that the next spacing must stay under
    int count
    Row rows[MOST_CHECKS]  # for those found, the sharpest last

# Totals of the weights that a spacing has been fitted to.
cdef struct Fit:
    double weight
    double units
    double blur


cdef inline void add_weight(Fit* fit, i64 weight) noexcept nogil:
    cdef double multiple = min(weight * fit.units / fit.weight, MOST_UNITS)
    cdef double units = <i64>(multiple + 0.5)
    fit.blur += fabs(multiple - units)
    if units:
        fit.weight += weight
        fit.units += units


cdef inline i64 drawn_weight(const Columns* columns, i64 origin, i64 draw) noexcept nogil:
    cdef i64 weight = columns.data[(scramble(draw) >> 32) * columns.count >> 32].weight
    return max(weight - origin, origin - weight) if weight else 0


cdef void open_spacings(
    Run* run, const Columns* columns, i64 origin, Spacings* spacings
) noexcept nogil:
    """Draw some weights, in order from their lower quartile downwards, and then upwards."""
    cdef Keyed order[SPACING_SAMPLE]
    cdef int k, size = 0
    for k in range(SPACING_SAMPLE if columns.count else 0):
        order[size] = Keyed(drawn_weight(columns, origin, k), 0)
        size += order[size].key > 0
    sort_keyed(run, order, size)
    for k in range(size):
        spacings.sample[k] = order[size // 4 - k if k <= size // 4 else k].key
    spacings.size, spacings.multiple, spacings.blur, spacings.count = size, 0, MOST_BLUR, 0
    spacings.origin, spacings.checks = origin, MOST_CHECKS if size else 0


cdef void find_spacings(
    Run* run, const Columns* columns, Spacings* spacings, i64 spent
) noexcept nogil:
    """Add spacings that each have at most half the last one's blur. More work looks further."""
    cdef i64 k, most = min(spent // WORK_PER_MULTIPLE, <i64>MOST_MULTIPLE)
    cdef i64 checked = min(columns.count, <i64>CHECKED_WEIGHTS)
    cdef Fit fit
    while spacings.checks and spacings.multiple < min(spacings.sample[0] // LEAST_SPACING, most):
        spacings.multiple += 1
        fit, k = Fit(spacings.sample[0], spacings.multiple, 0), 1
        while k < spacings.size and fit.blur <= (k + 2) * spacings.blur:
            add_weight(&fit, spacings.sample[k])
            k += 1
        run.work += k
        if k < spacings.size or fit.blur >= k * spacings.blur:
            continue
        fit.blur, spacings.checks = 0, spacings.checks - 1
        for k in range(checked):
            add_weight(&fit, drawn_weight(columns, spacings.origin, SPACING_SAMPLE + k))
        run.work += 2 * checked
        if fit.blur < checked * spacings.blur and fit.units <= fit.weight / LEAST_SPACING:
            spacings.blur = fit.blur / (2 * checked)
            spacings.rows[spacings.count] = lattice_row(fit.units / fit.weight, spacings.origin)
            spacings.count += 1
