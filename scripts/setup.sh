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

check_tools() {
    local compiler=${CXX:-c++} headers
    headers=$(.venv/bin/python -c 'import sysconfig; print(sysconfig.get_path("include"))')
    command -v "${compiler%% *}" >/dev/null ||
        fail "QuickFIX needs a C++ compiler, and ${compiler%% *} was not found (Debian: apt install g++)."
    [ -f "$headers/Python.h" ] ||
        fail "QuickFIX needs the Python headers, and $headers has no Python.h (Debian: apt install python3-dev)."
}

install_build_tools() {
    local tools
    mapfile -t tools < <(.venv/bin/python -c '
import tomllib
print(*tomllib.load(open("pyproject.toml", "rb"))["build-system"]["requires"], sep="\n")')
    pip install "${tools[@]}"
}

[ "$(uname -s)" = Linux ] || fail "the venue runs on Linux only, and this is $(uname -s)."
pip --version >/dev/null 2>&1 || create_environment
if ! install_cached_quickfix >/dev/null 2>&1; then
    check_tools
    echo "Compiling $quickfix, once; the result is kept in $wheels."
    echo "With the venue's own modules, that takes under three minutes on two cores, and up to 4 GB of memory."
    .venv/bin/python -m scripts.build_quickfix "$quickfix" "$wheels" &
    quickfix_job=$!
fi
install_build_tools
.venv/bin/python -m scripts.compile &
venue_job=$!
[ -z "${quickfix_job:-}" ] || wait "$quickfix_job"
echo "Installing the venue and its tools into .venv"
VENUE_COMPILE=0 pip install --find-links "$wheels" --editable '.[dev]'
wait "$venue_job"
