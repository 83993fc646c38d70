"""The pitch cover: a few pitches such that every profit is just above a multiple of one of them.

The candidates run from a least pitch over a span in which every profit has a multiple, so close
together that each multiple moves by at most its slack from one to the next. Every profit is then
covered by a share of about slack / pitch of them, and greedy set cover needs
O(pitch / slack * log(profits)) pitches.
"""

from knapfast._runtime.arithmetic cimport i64, scale_down, scale_up
from knapfast._runtime.arrays cimport int64_data
from knapfast._runtime.native cimport Limits, Run, allocate, mark, tick, unwind

cdef enum:
    NARROWEST = 64  # the span is at least the least pitch over this; a wider one finds little more

cdef struct Candidates:  # candidate k is the pitch least + k * spacing
    i64 least
    i64 span
    i64 spacing
    i64 count
    i64* votes  # how many uncovered profits each would cover


cdef int vote(
    Run* run, const Candidates* candidates, i64 profit, i64 slack, i64 change
) noexcept nogil:
    """Add `change` to the votes of every candidate that covers the profit."""
    cdef i64 least = candidates.least, spacing = candidates.spacing, multiple, k, remainder
    cdef double quotient = <double>profit / spacing, lowest = <double>least / spacing
    for multiple in range(max(profit // (least + candidates.span), 1), profit // least + 1):
        # Doubles divide faster. With fewer candidates than memory holds, they are off by under 1.
        k = min(<i64>(quotient / multiple - lowest) + 1, candidates.count - 1)
        remainder = profit - (least + k * spacing) * multiple
        while k >= 0 and remainder <= slack:
            candidates.votes[k] += change if remainder >= 0 else 0
            remainder += spacing * multiple
            k -= 1
        if tick(run, 4) < 0:
            return -1
    return 0


cdef i64 most_voted(Run* run, const Candidates* candidates) noexcept nogil:
    """The largest candidate among those with most votes, or -1."""
    cdef i64 k, best = 0
    for k in range(candidates.count):
        if candidates.votes[k] >= candidates.votes[best]:
            best = k
        if tick(run, 1) < 0:
            return -1
    return best


cdef int cover(
    Run* run, Candidates* candidates, const i64* profits, const i64* slacks, i64 count,
    i64 allowance, i64* pitches,
) noexcept nogil:
    """Give each profit its pitch; return 1 if the pitches would add up to over `allowance`."""
    cdef i64 i, best, more, pitch, uncovered = count
    candidates.votes = <i64*>allocate(run, candidates.count, sizeof(i64))
    if candidates.votes == NULL:
        return -1
    for i in range(candidates.count):
        candidates.votes[i] = 0
        if tick(run, 1) < 0:
            return -1
    for i in range(count):
        pitches[i] = 0
        if vote(run, candidates, profits[i], slacks[i], 1) < 0:
            return -1
    while uncovered:
        best = most_voted(run, candidates)
        if best < 0:
            return -1
        pitch = candidates.least + best * candidates.spacing
        allowance -= pitch
        # No later pitch will cover more than this one.
        more = (uncovered - 1) // max(candidates.votes[best], 1)
        if allowance < 0 or allowance // candidates.least < more:
            return 1
        for i in range(count):
            if not pitches[i] and profits[i] >= pitch and profits[i] % pitch <= slacks[i]:
                pitches[i] = pitch
                uncovered -= 1
                if vote(run, candidates, profits[i], slacks[i], -1) < 0:
                    return -1
        if tick(run, 2 * count) < 0:
            return -1
    return 0


def cover_profits(profits, slacks, i64 least, i64 allowance, Limits limits not None):
    """For each of some ascending profits, a pitch in [least, 2 * least] that leaves a remainder of
    at most its slack; or None if the distinct pitches add up to more than `allowance`.

    Needs slack < least <= profit <= slack * least for each.
    """
    cdef const i64* profit = int64_data(profits)
    cdef const i64* slack = int64_data(slacks)
    cdef i64 i, count = len(profits), since
    cdef Candidates candidates
    candidates.least = candidates.spacing = least
    for i in range(count):
        candidates.spacing = min(candidates.spacing, scale_down(slack[i], least, profit[i]))
        if not (slack[i] < least <= profit[i] and candidates.spacing > 0):
            raise ValueError("no pitches of this size can cover these profits")
        limits.finish(tick(&limits.run, 4))
    candidates.span = min(max(least // NARROWEST, scale_up(2 * least, least, profit[0])), least)
    candidates.count = candidates.span // candidates.spacing + 1
    pitches = limits.empty(count)
    cdef i64* pitch = int64_data(pitches)
    cdef int outcome
    with nogil:
        since = mark(&limits.run)
        outcome = cover(&limits.run, &candidates, profit, slack, count, allowance, pitch)
        unwind(&limits.run, since)
    limits.finish(outcome)
    return None if outcome else pitches
