import importlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import knapfast

MODULES = ("solve_c", "select_c", "from_cython", "version_1.solve_c")


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The downstream project's extensions, built against the knapfast that is imported."""
    folder = tmp_path_factory.mktemp("downstream")
    shutil.copytree(Path(__file__).with_name("downstream"), folder, dirs_exist_ok=True)
    # Cython looks for knapfast/capi.pxd on sys.path, where an editable install may not be.
    environment = {**os.environ, "PYTHONPATH": str(Path(knapfast.__file__).parents[1])}
    command = [sys.executable, "setup.py", "--quiet", "build_ext", "--inplace"]
    environment["CFLAGS"] = "-O0"
    subprocess.run(command, cwd=folder, env=environment, check=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder)
        return {name: importlib.import_module(name) for name in MODULES}


@pytest.fixture(scope="session")
def header():
    return Path(knapfast.get_include(), "knapfast.h").read_text()


@pytest.fixture(scope="session")
def codes(header):
    """The header's constants, without their prefix."""
    return {name: int(code) for name, code in re.findall(r"KNAPFAST_(\w+) = (-?\d+)", header)}
