# Sourced by every stage. Enters the checkout and a fresh virtual environment, unless the calling
# script has made one to share. PYTHON names the interpreter.
set -euo pipefail

# A background job starts with SIGINT ignored, and the tests of Ctrl-C need it.
if [[ $(trap -p INT) ]]; then
    exec env --default-signal=INT bash "$0" "$@"
fi

cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD
unset PYTHONPATH PYTHONDONTWRITEBYTECODE KNAPFAST_CHECKED KNAPFAST_PORTABLE
export PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_RETRIES=8 PIP_PROGRESS_BAR=off PIP_COMPILE=0

if [[ -z ${CI_SCRATCH:-} ]]; then
    CI_SCRATCH=$(mktemp -d)
    export CI_SCRATCH
    trap 'rm -rf "$CI_SCRATCH"' EXIT
    "${PYTHON:-python3}" -m venv "$CI_SCRATCH/venv"
fi
source "$CI_SCRATCH/venv/bin/activate"
scratch=$(mktemp -d -p "$CI_SCRATCH")
export CYTHON_CACHE_DIR=${CYTHON_CACHE_DIR:-$CI_SCRATCH/cython}

# copy_source FOLDER: the checkout as it stands, without anything built.
copy_source() {
    mkdir -p "$1"
    git -C "$root" ls-files -z --cached --others --exclude-standard |
        tar -C "$root" --null --files-from=- --ignore-failed-read -c | tar -C "$1" -x
}

# install_requirements EXTRA: what knapfast and one of its extras need, without building it.
install_requirements() {
    pip install --quiet --requirement <(python "$root/.ci/requirements.py" "$1")
}

# enter_tests: enter a copy of the checkout that lacks the package, so that only an installed one
# can be imported.
enter_tests() {
    copy_source "$scratch/tests"
    cd "$scratch/tests"
    rm -r knapfast
}

# solve_example FOLDER: run the command that this environment has, on the bundled table.
solve_example() {
    "$1/bin/knapfast" solve examples/budget.csv --capacity 300000 | tee "$scratch/output"
    grep -q "LED lighting" "$scratch/output"
}

# test_with PYTHON ARGUMENT...: build a wheel for this interpreter, and run pytest on it with the
# newest libraries. Dask lacks wheels for some interpreters, and its tests skip.
test_with() {
    local python=$scratch/user/bin/python
    "$1" -m venv --without-pip "$scratch/user"
    shift
    copy_source "$scratch/source"
    pip install --quiet --upgrade pip
    pip --python "$python" install --quiet --only-binary :all: "$scratch/source[excel,plot]" \
        pytest hypothesis scipy pandas Cython setuptools
    enter_tests
    "$python" -c 'import sys, numpy; print("Python", sys.version, "numpy", numpy.__version__)'
    "$python" -m pytest --quiet "$@"
}

# enter_build: build and install a copy of the checkout with the switches in force, and enter it.
enter_build() {
    copy_source "$scratch/source"
    cd "$scratch/source"
    pip install --quiet --editable ".[test]"
}

# until_deadline COMMAND...: run pytest so that it skips the tests that are left at CI_DEADLINE.
until_deadline() {
    PYTHONPATH=$root/.ci PYTEST_PLUGINS=budget "$@"
}

# The arguments for pytest that leave out what exercises no native code of its own.
native_tests=(
    --ignore=tests/{cli,examples,packaging}
    --ignore-glob='*/test_'{executors,memory,guide,released,rows,tables,reports}.py
)
