"""Checks the options that all calls share."""

from numbers import Number

from knapfast._model.input.columns import as_float

cdef struct CallOptions:
    double eps
    bint scheme_only
    double time_limit
    i64 memory_limit  # negative for the default


cdef double option_value(str name, value) except? -1:
    if type(value) is float:
        return value
    if type(value) is not int and (
        isinstance(value, bool | complex) or not isinstance(value, Number)
    ):
        raise TypeError(f"{name} must be a number, not {type(value).__name__}")
    return 0 if type(value) is int and value == 0 else as_float(value)


cdef int read_options(
    eps, method, time_limit, memory_limit, progress, CallOptions* options
) except -1:
    options.eps = option_value("eps", eps)
    if not 0 <= options.eps < 1:
        raise ValueError(f"eps must be at least 0 and less than 1, not {options.eps}")
    options.scheme_only = method != "auto"
    if options.scheme_only and method != "mao":
        raise ValueError(f"method must be 'auto' or 'mao', not {method!r}")
    if options.scheme_only and options.eps == 0:
        raise ValueError("method='mao' needs eps > 0")
    if progress is not None and not callable(progress):
        raise TypeError(f"progress must be callable, not {type(progress).__name__}")
    options.time_limit = INFINITY if time_limit is None else option_value("time_limit", time_limit)
    if not options.time_limit >= 0:
        raise ValueError(f"time_limit must be at least 0 seconds, not {options.time_limit}")
    options.memory_limit = -1
    if memory_limit is not None:
        if not option_value("memory_limit", memory_limit) > 0:
            raise ValueError(f"memory_limit must be a positive number of bytes, not {memory_limit}")
        options.memory_limit = int(min(memory_limit, 2**62 - 1))
    return 0


def check_options(eps, method="auto", time_limit=None, memory_limit=None, progress=None):
    """Raise the error that a call would for these options, if any."""
    cdef CallOptions options
    read_options(eps, method, time_limit, memory_limit, progress, &options)
