"""What the package looks like from outside, whether a wheel or an editable install."""

import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

import pytest

import knapfast

PACKAGE = Path(knapfast.__file__).parent


def python(code, *flags, folder=PACKAGE.parent):
    command = [sys.executable, *flags, "-c", code]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def test_an_unbuilt_checkout_says_how_to_build_it(tmp_path):
    binaries = shutil.ignore_patterns("*.so", "*.pyd", "__pycache__")
    shutil.copytree(PACKAGE, tmp_path / "knapfast", ignore=binaries)
    message = python("import knapfast", "-E", "-S", folder=tmp_path).stderr.splitlines()[-1]
    assert message.startswith("ImportError")
    assert "pip install -e ." in message


def test_importing_loads_no_other_library_nor_the_parts_that_few_calls_need():
    code = "import sys, numpy; old = {*sys.modules}; import knapfast; print(*{*sys.modules} - old)"
    loaded = set(python(code).stdout.split())
    assert "knapfast" in loaded
    libraries = {name.split(".")[0] for name in loaded if "cython" not in name}
    assert libraries - sys.stdlib_module_names <= {"knapfast", "numpy"}
    assert not loaded & {"concurrent.futures", "decimal", "knapfast._cli", "knapfast._scheme"}


def test_types_and_the_c_interface_are_shipped():
    for name in ("py.typed", "_model/native.pyi", "capi.pxd"):
        assert (PACKAGE / name).is_file()
    assert Path(knapfast.get_include(), "knapfast.h").is_file()


def test_the_version_is_that_of_the_distribution():
    try:
        assert metadata.version("knapfast") == knapfast.__version__
    except metadata.PackageNotFoundError:
        pytest.skip("built in place and not installed")


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="not free-threaded")
def test_no_module_turns_the_gil_back_on():
    code = """
import importlib, pkgutil, sys, knapfast
for module in pkgutil.walk_packages(knapfast.__path__, "knapfast."):
    if not module.name.startswith(("knapfast._cli", "knapfast._files", "knapfast.__main__")):
        importlib.import_module(module.name)
print(sys._is_gil_enabled())
"""
    assert python(code).stdout.strip() == "False"
