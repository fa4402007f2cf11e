#!/bin/sh
# Sets up whatever is missing, then runs fleetdesk with these arguments. Try --demo.
set -eu
checkout=$(dirname "$0")/..
sh "$checkout/installer/setup.sh" >&2
exec "$checkout/.venv/bin/fleetdesk" "$@"
