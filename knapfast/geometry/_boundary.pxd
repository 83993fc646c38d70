from knapfast.geometry._polyline cimport Polyline


cdef list upper_boundary(Polyline first, Polyline second)
