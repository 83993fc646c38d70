"""Builds extensions that embed knapfast, as another project would."""

from Cython.Build import cythonize
from setuptools import Extension, setup

import knapfast

include_dirs = [knapfast.get_include()]
setup(
    ext_modules=[
        Extension("solve_c", ["solve_c.c"], include_dirs=include_dirs),
        Extension("select_c", ["select_c.c"], include_dirs=include_dirs),
        *cythonize([Extension("from_cython", ["from_cython.pyx"], include_dirs=include_dirs)]),
        # As it was built before version 2. That copy of the header must never change.
        Extension("version_1.solve_c", ["solve_c.c"], include_dirs=["version_1"]),
    ]
)
