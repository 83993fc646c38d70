"""Looks for a spacing whose multiples the free weights are all near, for the cut to count in.

One weight must be near k spacings, so each k is tried in turn, and the spacing is fitted anew as
further weights agree with it. A wrong k fails after a weight or two. Nothing here bears on the
truth of a bound, only on its strength.
"""

from libc.math cimport fabs

from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._runtime.run cimport tick
from knapfast._runtime.sorting cimport Keyed, sort_keyed

cdef enum:
    SAMPLE = 24  # few enough to be sorted in place
    LEAST_SPACING = 4  # smaller ones are common divisors, or nothing
    MOST_MULTIPLE = 4096

cdef double BLUR = 0.125  # spacings by which a weight may be off
cdef double MOST_UNITS = 2.0 ** 40

# The weights that have agreed so far, and their units.
cdef struct Fit:
    double weight
    double units


cdef inline bint agrees(Fit* fit, i64 weight) noexcept nogil:
    cdef double multiple = min(weight * fit.units / fit.weight, MOST_UNITS)
    cdef double units = <i64>(multiple + 0.5)
    if units:
        fit.weight += weight
        fit.units += units
    return fabs(multiple - units) <= BLUR and fit.units < MOST_UNITS


cdef int draw_sample(const Search* search, i64* weights) noexcept nogil:
    """Some weights: from their lower quartile downwards, and then upwards. Returns how many."""
    cdef Keyed order[SAMPLE]
    cdef int k, count = min(search.count, <i64>SAMPLE), start = count // 4
    for k in range(count):
        order[k] = Keyed(search.items[k * search.count // count].weight, 0)
    sort_keyed(search.run, order, count)
    for k in range(count):
        weights[k] = order[start - k if k <= start else k].key
    return count


cdef i64 agreeing(Fit* fit, const Item* items, i64 count) noexcept nogil:
    cdef i64 i = 0
    while i < count and agrees(fit, items[i].weight):
        i += 1
    return i


cdef double find_density(const Search* search) noexcept nogil:
    """The reciprocal of the widest spacing found in linear time, or 0.

    One that suits all the weights is preferred to one that suits only most of the sample.
    """
    cdef i64 sample[SAMPLE]
    cdef int k, count = draw_sample(search, sample)
    cdef i64 multiple, checked, allowance = 4 * search.count
    cdef double density = 0
    cdef Fit fit
    for multiple in range(1, min(sample[0] // LEAST_SPACING, MOST_MULTIPLE) + 1 if count else 0):
        fit, k = Fit(sample[0], multiple), 1
        while k < count and agrees(&fit, sample[k]):
            k += 1
        if not density and k > count - count // 4:
            density = fit.units / fit.weight
        checked = agreeing(&fit, search.items, search.count) if k == count else 0
        if checked == search.count:
            return fit.units / fit.weight
        allowance -= checked
        if tick(search.run, k + checked) < 0 or allowance < 0:
            break
    return density
