"""The steps of a profit curve, read off the folded U and the greedy prefixes past it."""

from knapfast._runtime.run cimport reserve, tick
from knapfast._runtime.trail cimport node_of
from knapfast._fold.envelope cimport Piece, pace, rise_at, top

cdef double ROUND_UP = 1 + 1.0 / 1099511627776.0
cdef double GREEDY = 0.99  # of the gap allowed; the rest covers rounding


cdef inline i64 inflated(i64 profit, double height, Rise excess) noexcept nogil:
    """An integer bound on profit + height + the excess at that sum."""
    cdef double total = <double>(profit + excess.origin) + height
    return profit + <i64>((height + max(excess.floor, excess.share * total)) * ROUND_UP)


cdef inline int add_step(Run* run, Steps* steps, Step step) noexcept nogil:
    """Add a set that serves the next capacities, unless it is dominated; its bound always stays."""
    if reserve(run, <void**>&steps.steps, &steps.room, steps.count + 1, sizeof(Step)) < 0:
        return -1
    cdef Step* last
    step.bound = min(step.bound, steps.total_profit)
    if steps.count > 0:
        last = steps.steps + steps.count - 1
        step.bound = max(step.bound, last.bound)
        if step.profit <= last.profit:
            last.bound = step.bound
            return tick(run, 1)
    while steps.count > 0 and steps.steps[steps.count - 1].weight >= step.weight:
        steps.count -= 1
    steps.steps[steps.count] = step
    steps.count += 1
    return tick(run, 1)


cdef int add_steps(Run* run, Steps* steps, const Steps* heavier) noexcept nogil:
    cdef i64 k
    for k in range(heavier.count):
        if add_step(run, steps, heavier.steps[k]) < 0:
            return -1
    return 0


cdef inline int end_at(Run* run, Steps* greedy, Step step, Step prefix) noexcept nogil:
    """Add the pending step, and a prefix that serves its own weight or is the last of all."""
    step.bound = prefix.profit - (step.source != prefix.source)
    return add_step(run, greedy, step) or add_step(run, greedy, prefix)


cdef int find_greedy_steps(
    Run* run, Steps* greedy, const Item* items, i64 count, i64 capacity, Rise gap, double disorder
) noexcept nogil:
    """Greedy prefixes at most the gap apart, as far as the items are small enough for that.

    They serve all capacities from the first one's weight on, and there may be none. If the totals
    are negative, they serve those from 0 on instead, and 1 is returned if that ends at the last
    one's weight. By the linear relaxation, a set lighter than a prefix is worth less than
    1 + disorder times as much.
    """
    cdef Step step = Step(0, 0, 0, 0), prefix = step
    cdef Rise rise = Rise(GREEDY * gap.floor, GREEDY * gap.share, gap.origin)
    cdef Rise excess = Rise(0, disorder, 0)
    cdef i64 k, weight, following, margin = disorder == 0
    for k in range(count):
        if pace(run, k) < 0:
            return -1
        weight, following = items[k].weight, prefix.profit + items[k].profit
        if <double>(following - step.profit) > rise_at(rise, step.profit):
            step.bound = inflated(prefix.profit - margin, 0, excess)
            if <double>(following - prefix.profit) <= rise_at(rise, prefix.profit):
                if add_step(run, greedy, step) < 0:
                    return -1
                step = prefix
            elif rise.share < 0:
                return end_at(run, greedy, step, prefix) or 1
            else:
                greedy.count = 0  # the next item is too large: start afresh after it
                step = Step(prefix.weight + weight, following, 0, -k - 1)
        if weight > capacity - prefix.weight:
            step.bound = inflated(following - margin, 0, excess)
            return add_step(run, greedy, step) if step.weight <= capacity else 0
        prefix = Step(prefix.weight + weight, following, following, -k - 1)
    return end_at(run, greedy, step, prefix)


cdef int add_folded_steps(
    Run* run, Steps* steps, const Envelope* envelope, Item base, const i64* hidden, Rise excess
) noexcept nogil:
    """Add the anchors of U, which bounds all sets once raised by `excess`. The page is turned.

    Every anchor is joined by `base`. `hidden`, unless NULL, is for each node the profit that
    rounding hid from the fold.
    """
    cdef const Piece* piece
    cdef Step step
    cdef i64 k
    for k in range(envelope.size):
        piece = envelope.pieces + k
        step = Step(
            base.weight + piece.x, base.profit + piece.y,
            base.profit + inflated(piece.y, top(piece), excess), node_of(piece.tag),
        )
        if hidden != NULL:
            step.profit += hidden[step.source]
        if add_step(run, steps, step) < 0:
            return -1
    return 0
