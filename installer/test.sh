#!/bin/sh
# Sets up whatever is missing, then runs every check, with no screen. Arguments go to pytest.
set -eu
cd "$(dirname "$0")/.."
sh installer/setup.sh test
export QT_QPA_PLATFORM=offscreen

failed=
check() {
    echo "== $*"
    tool=$1
    shift
    ".venv/bin/$tool" "$@" || failed="$failed $tool"
}

# Compiling here, beside the quick checks, spares each of pytest's processes doing it.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
.venv/bin/fleetdesk solve resources/scenarios/helsinki --seconds 1 --out "$scratch" >/dev/null &

check ruff check
check ruff format --check
check mypy
check lint-imports
wait $! || failed="$failed compiling"
check pytest --numprocesses auto --maxprocesses 4 --dist loadfile "$@"

if [ -n "$failed" ]; then
    echo "Failed:$failed" >&2
    exit 1
fi
