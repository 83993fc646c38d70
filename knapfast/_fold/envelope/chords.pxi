# Operation 3 on the envelope: a chord replaces the pieces between two real points.

cdef extern from *:
    """
    #define KF_CHORD_PAD (1 + 1.0 / 4398046511104.0)
    #define KF_SAME_SLOPE (1 + 1.0 / 17592186044416.0)
    #define KF_ROUND_UP (1 + 1.0 / 281474976710656.0)
    """
    const double CHORD_PAD "KF_CHORD_PAD"  # 1 + 2**-42: collinear points come out under a chord
    const double SAME_SLOPE "KF_SAME_SLOPE"  # 1 + 2**-44
    const double ROUND_UP "KF_ROUND_UP"  # 1 + 2**-48: more than the rounding of a few operations


cdef inline bint passes_over(
    const Ray* left, double slope, const Ray* piece, i64 weight
) noexcept nogil:
    """Whether a ray from `left` is surely over the piece at this weight. No term is negative."""
    cdef i64 base = piece.y - left.y
    return (<double>max(base, 0) + height(piece, weight)) * ROUND_UP <= (
        <double>max(-base, 0) + slope * <double>(weight - left.x)
    )


cdef inline bint covers(
    const Ray* left, const Ray* last, i64 end, double slope
) noexcept nogil:
    """Whether the ray from `left` passes over the later pieces, which stop at `end`."""
    while last != left:
        if not (
            passes_over(left, slope, last, end - 1) and passes_over(left, slope, last, last.start)
        ):
            return False
        end = last.start
        last -= 1
    return True


cdef inline Ray* join(
    Ray* first, Ray* last, const Ray* right, Rise rise, Interval* raised
) noexcept nogil:
    """Operation 3: draw the longest chord to the real point `right`. Returns the last piece."""
    cdef Ray* left = last
    cdef double climb, reached, slope
    while left >= first:
        if is_real(left):
            climb, reached = <double>(right.y - left.y), height(left, right.x)
            if climb > rise_at(rise, left.y) or reached > climb * CHORD_PAD * SAME_SLOPE:
                break
            if left != last or reached < climb:
                slope = climb * CHORD_PAD / <double>(right.x - left.x)
                if not covers(left, last, right.x, slope):
                    break
                raised[0] = Interval(min(raised.begin, left.x), max(raised.end, right.x))
                left.slope = max(left.slope, slope)
                last = left
        left -= 1
    return last
