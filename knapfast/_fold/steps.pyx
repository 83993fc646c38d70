"""The steps of a profit curve, read off the folded U and the greedy prefixes past it."""

from knapfast._runtime.run cimport reserve, tick
from knapfast._runtime.trail cimport node_of
from knapfast._fold.envelope cimport Piece, top

cdef double ROUND_UP = 1 + 1.0 / 1099511627776.0


cdef i64 inflated(i64 profit, double height, Rise excess) noexcept nogil:
    """An integer bound on profit + height + the excess at that sum."""
    cdef double total = <double>(profit + excess.origin) + height
    return profit + <i64>((height + max(excess.floor, excess.share * total)) * ROUND_UP)


cdef int add_step(Run* run, Steps* steps, Step step) noexcept nogil:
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
