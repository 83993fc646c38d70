"""Floats as whole units of a grid, and totals of units as floats. Units are rounded down."""

cdef enum:
    BINARY = 2  # the flag of an entry in use that is known to be no decimal

cdef struct FloatEntries:
    const double* floats
    i64 size
    u8* flags  # before placing: whether each is in use. After: whether it lay between two units
    double reach  # about the largest magnitude of a total that matters
    int bits  # that the reach may take up

cdef i64 FIVES[MOST_PLACES + 1]
FIVES = [5**places for places in tuple(range(MOST_PLACES + 1))]


cdef int typed_places(const FloatEntries* entries, int digits) noexcept nogil:
    """The most places among the values in use, if all are decimals; otherwise -1."""
    cdef int places, most = 0
    cdef i64 index
    for index in range(entries.size):
        if entries.flags[index] and not is_decimal(fabs(entries.floats[index]), most, digits):
            places = places_of(fabs(entries.floats[index]), digits)
            if places < 0:
                return -1
            most = max(most, places)
    return most


cdef int mixed_places(const FloatEntries* entries, int digits) noexcept nogil:
    """The most places among the decimals in use. The others are flagged as BINARY."""
    cdef const double* floats = entries.floats
    cdef u8* flags = entries.flags
    cdef int places, most = 0
    cdef i64 index
    for index in range(entries.size):
        if flags[index]:
            places = places_of(fabs(floats[index]), digits)
            most, flags[index] = max(most, places), BINARY if places < 0 else 1
    return most


cdef bint were_short(const FloatEntries* entries) noexcept nogil:
    """Whether all in use are float32 values, some of them long decimals: that is by chance."""
    cdef i64 index
    cdef double value
    for index in range(entries.size):
        value = fabs(entries.floats[index])
        if entries.flags[index] and (value > FLT_MAX or <double>(<float>value) != value):
            return False
    return typed_places(entries, MIXED_DIGITS) < 0


cdef FloatGrid choose_grid(const FloatEntries* entries, int digits) noexcept nogil:
    """The coarsest grid that holds every value, or else the finest on which the reach fits.

    If `digits` is 0, the values decide what they mean.
    """
    cdef FloatGrid grid = FloatGrid(0, 0, digits or ALL_DIGITS, False)
    cdef double room = <double>((<i64>1) << entries.bits)
    cdef int exponent
    grid.places = typed_places(entries, grid.digits)
    cdef bint typed = grid.places == 0 or grid.places > 0 and (digits or not were_short(entries))
    if not typed:
        grid.digits = digits or MIXED_DIGITS
        grid.places = mixed_places(entries, grid.digits)
    grid.has_decimals = grid.places > 0
    if typed and entries.reach * TENS[grid.places] < room:
        return grid
    while grid.places > 0 and entries.reach * TENS[grid.places] >= room:
        grid.places -= 1
    frexp(entries.reach * TENS[grid.places], &exponent)
    grid.shift = entries.bits - exponent
    return grid


cdef Rounded divide(i64 a, i64 b, int tens, int twos) noexcept nogil:
    """a * b / (10**tens * 2**twos), where `twos` may be negative.

    Divisions that round down compose without further error.
    """
    cdef Rounded units = Rounded(a << max(-twos, 0), False)
    cdef i64 divisor, high
    cdef int step
    twos = max(twos, 0)
    while True:
        step = min(twos, 62) if twos else min(tens, 18)
        divisor = (<i64>1) << step if twos else <i64>TENS[step]
        high, units.floor = scale_up(units.floor, b, divisor), scale_down(units.floor, b, divisor)
        units.inexact |= high != units.floor
        b, tens, twos = 1, tens - (0 if twos else step), max(twos - step, 0)
        if not (tens or twos):
            return units


cdef inline i64 last_bits(i64 value, int count) noexcept nogil:
    return value & (((<i64>1) << count) - 1)


cdef inline Rounded place_binary(double value, const FloatGrid* grid) noexcept nogil:
    """A positive float's binary value on a grid: 53 bits times 5**places times a power of two."""
    cdef i64 bits
    memcpy(&bits, &value, sizeof(double))
    cdef int exponent = <int>(bits >> 52)
    cdef i64 mantissa = last_bits(bits, 52) | <i64>(exponent > 0) << 52, fives = FIVES[grid.places]
    cdef int twos = 1075 - max(exponent, 1) - grid.places - grid.shift
    if fives >= 1 << 30 or not 0 < twos <= 90:
        return divide(mantissa, fives, 0, twos)
    # The usual case needs no wide division: the product is taken in two parts.
    cdef int first = min(twos, 30), rest = twos - first
    cdef i64 low = last_bits(mantissa, first) * fives
    cdef i64 high = (mantissa >> first) * fives + (low >> first)
    return Rounded(high >> rest, (last_bits(low, first) | last_bits(high, rest)) != 0)


cdef inline Rounded place(double value, const FloatGrid* grid) noexcept nogil:
    """A positive float's meaning on a grid."""
    if grid.shift >= 0 and is_decimal(value, grid.places, grid.digits):
        return Rounded(digits_of(value, grid.places) << grid.shift, False)
    cdef int places = places_of(value, grid.digits)
    if places < 0:
        return place_binary(value, grid)
    cdef i64 padding = <i64>TENS[max(grid.places - places, 0)]
    return divide(digits_of(value, places), padding, max(places - grid.places, 0), -grid.shift)


cdef inline Rounded signed_as(double value, Rounded size) noexcept nogil:
    return Rounded(-size.floor - size.inexact if value < 0 else size.floor, size.inexact)


cdef int place_floats(
    Run* run, FloatEntries entries, int digits, FloatGrid* grid, i64* units
) noexcept nogil:
    """Choose a grid and place the entries in use on it; the others get 0.

    Returns whether any was rounded, or -1 if the run halts; it may be NULL.
    """
    cdef FloatGrid chosen = choose_grid(&entries, digits)
    # Without decimals a multiplication is exact, unless the factor or product leaves the floats.
    cdef bint plain = not chosen.has_decimals and 0 <= chosen.shift < 1000, rounded = False
    cdef double value, scaled, factor = ldexp(1, chosen.shift if plain else 0)
    cdef Rounded placed
    cdef i64 index
    for index in range(entries.size):
        value = entries.floats[index] if entries.flags[index] else 0
        if plain or value == 0:
            scaled = fabs(value) * factor
            placed = Rounded(<i64>scaled, <double>(<i64>scaled) != scaled)
        elif entries.flags[index] == BINARY:
            placed = place_binary(fabs(value), &chosen)
        else:
            placed = place(fabs(value), &chosen)
        units[index], entries.flags[index] = signed_as(value, placed).floor, placed.inexact
        rounded |= placed.inexact
        if index % STRIDE == STRIDE - 1 and run != NULL and tick(run, STRIDE) < 0:
            return -1
    grid[0] = chosen
    return rounded


cdef bint place_amount(double amount, const FloatGrid* grid, Rounded* units) noexcept nogil:
    """A capacity on its weights' grid, within ±2**62. False where 64 bits are too few to tell."""
    cdef double value = fabs(amount), share = ldexp(value * TENS[grid.places], grid.shift - 62)
    if value == 0 or share > 0.99:
        units[0] = signed_as(amount, Rounded(<i64>(value > 0) << 62, False))
        return value == 0 or value == INFINITY or 1.01 < share < INFINITY
    cdef int places = places_of(value, grid.digits), excess = places - grid.places
    if excess <= 0 or grid.shift <= 0:
        units[0] = signed_as(amount, place(value, grid))
        return True
    # Unlike a column's own values, this one can have places to spare on a fine grid.
    if grid.shift > 62 or excess > 18:
        return False
    units[0] = signed_as(amount, divide(digits_of(value, places), <i64>1 << grid.shift, excess, 0))
    return True


cdef double float_of(i64 total, const FloatGrid* grid, int direction) noexcept nogil:
    """A total under 2**63 - 512 as the nearest float, or as a bound above (1) or below (-1) it.

    A float that means the total, as a short decimal, is such a bound.
    """
    cdef double ten = TENS[grid.places], high = <double>total, low = <double>(total - <i64>high)
    cdef double quotient = high / ten
    if low != 0:
        quotient += (fma(-quotient, ten, high) + low) / ten
    cdef double value = ldexp(quotient, -grid.shift)
    if direction == 0 or grid.shift == 0 and fabs(high) < TENS[grid.digits]:
        return value
    # Scaling back undoes ldexp exactly, even where that rounded to a subnormal number.
    cdef double shortfall = fma(-ldexp(value, grid.shift), ten, high) + low
    return nextafter(value, direction * INFINITY) if shortfall * direction > 0 else value
