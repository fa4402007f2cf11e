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

check ruff check
check ruff format --check
check mypy
check lint-imports
check pytest "$@"

if [ -n "$failed" ]; then
    echo "Failed:$failed" >&2
    exit 1
fi
