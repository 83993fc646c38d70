"""Many solves, on threads or an executor."""
