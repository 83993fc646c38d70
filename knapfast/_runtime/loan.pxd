"""Lends a native run, which may have come from C, to a step that is written in Python."""

from cpython.ref cimport PyObject

from knapfast._runtime.native cimport Limits, Run


cdef inline Limits lend(const Run* run):
    """Limits that continue the run. Their buffers stay apart, as a traceback can hold them."""
    cdef Limits limits = Limits()
    limits.run = run[0]
    limits.run.newest = NULL
    return limits


cdef inline int take_back(Run* run, Limits limits, PyObject* notes) except -1:
    """Continue the run. An error that `limits` recorded goes to notes["error"].

    Without notes, an error other than Ctrl-C is raised, to be printed as unraisable.
    """
    cdef Run before = run[0]
    run[0] = limits.run
    run.newest, run.memory = before.newest, before.memory
    if limits.error is not None and notes != NULL:
        (<dict>notes)["error"] = limits.error
    elif limits.error is not None and not isinstance(limits.error, KeyboardInterrupt):
        raise limits.error
    return 0
