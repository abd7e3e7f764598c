#!/usr/bin/env bash
# Installs the checkout's last commit from a git URL into a new environment, and checks that it runs compiled.
set -euo pipefail
cd "$(dirname "$0")/.."
source=git+file://$PWD
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
.venv/bin/python -m venv "$folder"
cd "$folder"
bin/pip --disable-pip-version-check --quiet install --find-links "${XDG_CACHE_HOME:-$HOME/.cache}/venue/wheels" "$source"
bin/venue --version | grep ', compiled$'
bin/python -c '
from venue.testing import Exchange
with Exchange() as exchange:
    assert exchange.client("ALFA1").buy(1, "FIBXF7", 10000)[150] == "0"'
