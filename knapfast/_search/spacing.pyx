"""Looks for spacings whose multiples the free weights are all near, for the cut to count in.

One weight must be near k spacings, so each k is tried in turn, and the spacing is fitted anew as
further weights are added. A wrong k fails after a few weights. Nothing here bears on the
truth of a bound, only on its strength.
"""

from libc.math cimport fabs

from knapfast._runtime.run cimport tick
from knapfast._runtime.sorting cimport Keyed, sort_keyed

cdef enum:
    LEAST_SPACING = 4  # smaller ones are common divisors, or nothing
    MOST_MULTIPLE = 4096
    FIRST_MULTIPLES = 128
    WORK_PER_MULTIPLE = 64  # that the solve has done, which pays for trying another
    MOST_CHECKS = 8

cdef double MOST_BLUR = 0.125  # spacings by which a weight is off on average; 0.25 by chance
cdef double MOST_UNITS = 2.0 ** 40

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


cdef void open_spacings(const Search* search, Spacings* spacings) noexcept nogil:
    """Draw some weights, in order from their lower quartile downwards, and then upwards."""
    cdef Keyed order[SAMPLE]
    cdef int k, count = min(search.count, <i64>SAMPLE), start = count // 4
    for k in range(count):
        order[k] = Keyed(search.items[k * search.count // count].weight, 0)
    sort_keyed(search.run, order, count)
    for k in range(count):
        spacings.sample[k] = order[start - k if k <= start else k].key
    spacings.count, spacings.multiple, spacings.blur = count, 0, MOST_BLUR
    spacings.checks = MOST_CHECKS if count else 0


cdef double blur_of_all(const Search* search, Fit* fit) noexcept nogil:
    """Fit the spacing to all the free items too; their mean blur."""
    cdef i64 i
    fit.blur = 0
    for i in range(search.count):
        add_weight(fit, search.items[i].weight)
        if tick(search.run, 1) < 0:
            break
    return fit.blur / search.count


cdef double next_density(const Search* search, Spacings* spacings, i64 spent) noexcept nogil:
    """The reciprocal of a spacing with at most half the last one's blur, or 0.

    It looks further, the more work the steps have spent.
    """
    cdef double blur
    cdef Fit fit
    cdef int k
    cdef i64 most = min(FIRST_MULTIPLES + spent // WORK_PER_MULTIPLE, <i64>MOST_MULTIPLE)
    while spacings.checks and spacings.multiple < min(spacings.sample[0] // LEAST_SPACING, most):
        spacings.multiple += 1
        fit, k = Fit(spacings.sample[0], spacings.multiple, 0), 1
        while k < spacings.count and fit.blur <= (k + 2) * spacings.blur:
            add_weight(&fit, spacings.sample[k])
            k += 1
        if tick(search.run, k) < 0:
            break
        if fit.blur < spacings.count * spacings.blur and k == spacings.count:
            blur, spacings.checks = blur_of_all(search, &fit), spacings.checks - 1
            if blur < spacings.blur and fit.units < fit.weight / 2:
                spacings.blur = blur / 2
                return fit.units / fit.weight
    return 0
