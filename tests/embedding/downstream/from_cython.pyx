# cython: language_level=3, freethreading_compatible=True
"""Calls every function of the interface without the GIL."""

from libc.stdint cimport int64_t, uint8_t, uintptr_t

from knapfast.capi cimport (
    knapfast_api, knapfast_groups, knapfast_import, knapfast_items, knapfast_options,
    knapfast_result, knapfast_selection, knapfast_settings, knapfast_status,
)

cdef const knapfast_api* api = knapfast_import()

cdef struct Reports:
    int64_t calls, stop_at
    double value, bound


def sum_of_optima(bytes profits, bytes weights, int64_t capacities):
    """The sum of the optima at each capacity below a number, for int64 items given as bytes."""
    cdef int64_t capacity, total = 0, count = len(profits) // sizeof(int64_t)
    cdef bytearray marks = bytearray(count)
    cdef uint8_t* taken = marks
    cdef const int64_t* profit = <const int64_t*><const char*>profits
    cdef const int64_t* weight = <const int64_t*><const char*>weights
    cdef knapfast_options options = api.defaults
    cdef knapfast_result result
    cdef knapfast_status status
    options.eps = 0
    with nogil:
        for capacity in range(capacities):
            status = api.solve(profit, weight, count, capacity, &options, taken, &result)
            if status < 0:
                with gil:
                    raise ValueError(api.message(status).decode())
            total += result.profit
    return total


cdef int count_reports(void* context, double value, double bound) noexcept nogil:
    cdef Reports* reports = <Reports*>context
    reports.calls, reports.value, reports.bound = reports.calls + 1, value, bound
    return reports.calls == reports.stop_at


cdef int64_t* at(uintptr_t address) noexcept:
    return <int64_t*>address


cdef knapfast_items items_of(count, values, real_values, weights, counts):
    return knapfast_items(count, at(values), <double*>at(real_values), at(weights), at(counts))


cdef knapfast_settings settings_of(dict options):
    cdef knapfast_settings settings = api.settings
    settings.eps = options.get("eps", settings.eps)
    settings.time_limit = options.get("time_limit", settings.time_limit)
    settings.method = options.get("method", settings.method)
    return settings


def call(function, item_fields, group_fields, int64_t capacity, bint minimize, x, **options):
    """Like `call` in select_c.c: arrays are given by their addresses."""
    count, values, real_values, weights, counts = item_fields
    cdef knapfast_items items = items_of(count, values, real_values, weights, counts)
    count, offsets, least, most = group_fields
    cdef knapfast_groups groups = knapfast_groups(count, at(offsets), at(least), at(most))
    cdef Reports reports = Reports(0, options.get("stop_at", 0), 0, 0)
    cdef knapfast_settings settings = settings_of(options)
    cdef knapfast_selection found
    cdef knapfast_status status
    cdef int64_t* copies = at(x)
    cdef bint packs = function == "pack", covers = function == "cover"
    settings.progress, settings.context = count_reports, &reports
    with nogil:
        if packs:
            status = api.pack(&items, capacity, &settings, copies, &found)
        elif covers:
            status = api.cover(&items, capacity, &settings, copies, &found)
        else:
            status = api.choose(&items, &groups, capacity, minimize, &settings, copies, &found)
    seen = reports.calls, reports.value, reports.bound
    return dict(<object>found, status=status, message=api.message(status).decode(), reports=seen)
