# Rules out gains for several similar items at once, where a survey cannot.
#
# A *probe* has the least weight and the greatest profit of some items. Where it gains nothing, U
# already bounds every set with one of them added, and does so until U rises in that cell.

cdef enum:
    SIMILAR = 20  # a probe is worth its sweep if its efficiency is within one in so many


cdef inline int probe_stretch(
    Run* run, Overlay* sweep, Cell* cell, const Cell* stop
) noexcept nogil:
    cdef Item item = sweep.item
    cdef i64 steps
    cdef bint found
    while cell < stop:
        sweep.at, found = max(sweep.at, cell.start + item.weight), False
        sweep_to(sweep, stop.start)
        while sweep.at < sweep.end and not found:
            found = seek_gain(sweep, &steps)
            if tick(run, 2 + steps) < 0:
                return -1
        while cell < stop and not (found and sweep.at - item.weight < cell[1].start):
            cell.lightest, cell.richest = item.weight, item.profit
            cell += 1
        cell += 1
    return 0


cdef inline int probe(
    Run* run, Survey* survey, const Envelope* envelope, const Item* items, i64 count
) noexcept nogil:
    """Mark the cells from which none of these items gains."""
    cdef Item item = items[0]
    cdef i64 begin, k
    for k in range(count):
        item = Item(min(item.weight, items[k].weight), max(item.profit, items[k].profit), 0)
    if <double>item.profit * items.weight * (SIMILAR - 1) > (
        <double>items.profit * item.weight * SIMILAR
    ):
        return 0
    cdef Overlay sweep = sweep_of(envelope, envelope, item, envelope.noise / 2)
    cdef Cell* cells = survey.cells
    k = 0
    while k < survey.count:
        begin = k
        while k < survey.count and not is_safe(cells + k, item.weight, item.profit):
            k += 1
        if k > begin and probe_stretch(run, &sweep, cells + begin, cells + k) < 0:
            return -1
        k += 1
    return tick(run, survey.count // 8)
