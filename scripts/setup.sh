#!/usr/bin/env bash
# Installs the venue and its development tools into .venv. `make` runs this whenever pyproject.toml changes.
set -euo pipefail
cd "$(dirname "$0")/.."

python=${PYTHON:-python3}
wheels=${XDG_CACHE_HOME:-$HOME/.cache}/venue/wheels
quickfix=$(grep -o 'quickfix==[0-9.]*' pyproject.toml)

fail() {
    echo "Cannot set up: $*" >&2
    exit 1
}

pip() {
    .venv/bin/python -m pip --disable-pip-version-check --quiet "$@"
}

create_environment() {
    command -v "$python" >/dev/null ||
        fail "$python was not found. Install Python 3.11 or later (Debian: apt install python3)."
    "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' ||
        fail "$("$python" --version 2>&1) is too old. Name 3.11 or later, as in: make run PYTHON=python3.11"
    "$python" -c 'import ensurepip, venv' 2>/dev/null ||
        fail "Python's venv module is missing (Debian: apt install python3-venv)."
    "$python" -m venv .venv
}

install_cached_quickfix() {
    pip install --no-index --find-links "$wheels" --only-binary :all: "$quickfix"
}

build_quickfix() {
    local compiler headers flags=${QUICKFIX_FLAGS:--O1 -g0}
    compiler=${CXX:-$(.venv/bin/python -c 'import sysconfig; print(sysconfig.get_config_var("CXX"))')}
    headers=$(.venv/bin/python -c 'import sysconfig; print(sysconfig.get_path("include"))')
    command -v "${compiler%% *}" >/dev/null ||
        fail "QuickFIX needs a C++ compiler, and ${compiler%% *} was not found (Debian: apt install g++)."
    [ -f "$headers/Python.h" ] ||
        fail "QuickFIX needs the Python headers, and $headers has no Python.h (Debian: apt install python3-dev)."
    echo "Compiling $quickfix, once. It takes about 5 minutes and up to 3 GB of memory, and prints nothing meanwhile."
    echo "The result is kept in $wheels for every later set-up."
    # These replace Python's own flags, so without an -O the build is unoptimised and several times slower to run.
    CFLAGS=$flags CXXFLAGS=$flags pip wheel --no-deps --no-cache-dir --wheel-dir "$wheels" "$quickfix"
}

[ "$(uname -s)" = Linux ] || fail "the venue runs on Linux only, and this is $(uname -s)."
pip --version >/dev/null 2>&1 || create_environment
if ! install_cached_quickfix >/dev/null 2>&1; then
    build_quickfix
    install_cached_quickfix
fi
echo "Installing the venue and its tools into .venv"
pip install --editable '.[dev]'
