#!/bin/sh
# Builds the self-contained app for this platform into dist/.
set -eu
cd "$(dirname "$0")/.."
sh installer/setup.sh build
exec .venv/bin/python -m installer.package "$@"
