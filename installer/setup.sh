#!/bin/sh
# Makes .venv in the checkout and installs what Qt needs of the system. Quick if nothing changed.
# Usage: setup.sh [test]      PYTHON chooses the interpreter of a new .venv.
set -eu
cd "$(dirname "$0")/.."
extra=${1:-}

say() { echo "$*" >&2; }
fail() { say "$*"; exit 1; }
has() { command -v "$1" >/dev/null 2>&1; }
is_debian() { [ "$(uname)" = Linux ] && has apt-get && has dpkg-query; }

apt_install() {
    say "Installing system packages: $*"
    as_root=
    if [ "$(id -u)" -ne 0 ]; then
        has sudo || return 1
        as_root=sudo
    fi
    # One unreachable source fails the update, though the others may have all that we need.
    $as_root apt-get update -qq || true
    $as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "$@"
}

# The list holds what the wheels link to: Qt's libraries, its xcb and offscreen plugins, osmium.
missing_libraries() {
    known=$(PATH="$PATH:/sbin:/usr/sbin" ldconfig -p 2>/dev/null) || return 0
    while read -r library package; do
        case $known in
            *"/$library"*) ;;
            *) printf '%s ' "$package" ;;
        esac
    done <installer/debian-libraries.txt
}

missing_fonts() {
    for package in fonts-inter fonts-dejavu-core; do
        dpkg-query -W -f '${Status}' $package 2>/dev/null | grep -q 'ok installed' ||
            printf '%s ' $package
    done
}

# shellcheck disable=SC2086 # The lists are meant to be split into words.
set_up_system() {
    [ "$(uname)" = Linux ] || return 0
    libraries=$(missing_libraries)
    if ! is_debian; then
        [ -z "$libraries" ] || say "The window may need what Debian calls: $libraries"
        return 0
    fi
    if [ -n "$libraries" ]; then
        apt_install $libraries || fail "As root, run: apt-get install $libraries"
    fi
    # The desk works without the fonts, so a refusal is not met with the same question each day.
    fonts=$(missing_fonts)
    if [ -n "$fonts" ] && [ ! -e .venv/without-fonts ] && ! apt_install $fonts; then
        say "Going on without these fonts: $fonts"
        touch .venv/without-fonts
    fi
}

# The tests of the phone pages skip without it.
set_up_browser() {
    [ "$extra" = test ] && is_debian || return 0
    has chromium || has chromium-browser || has google-chrome || apt_install chromium ||
        say "Going on without chromium, so the phone pages will not be tested"
}

find_python() {
    for python in ${PYTHON:-python3.11 python3.12 python3.13 python3}; do
        if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$python"
            return 0
        fi
    done
    return 1
}

make_venv() {
    python=$(find_python) || fail "Fleetdesk needs Python 3.11 or later. Install it, or set PYTHON."
    if is_debian && ! "$python" -c 'import ensurepip' 2>/dev/null; then
        package=$("$python" -c 'import sys; print("python3.%d-venv" % sys.version_info.minor)')
        apt_install "$package" || fail "As root, run: apt-get install $package"
    fi
    say "Making .venv"
    "$python" -m venv --clear .venv
}

# A .venv works only where it was made, and only while its interpreter is there.
venv_works() {
    [ -x .venv/bin/python ] && [ -x .venv/bin/pip ] && grep -qF "$(pwd -P)/.venv" .venv/bin/pip
}

install_fleetdesk() {
    wanted=$(cat pyproject.toml constraints.txt | cksum)
    stamp=.venv/installed${extra:+-$extra}
    if [ -x .venv/bin/fleetdesk ] && [ "$(cat "$stamp" 2>/dev/null)" = "$wanted" ]; then
        return 0
    fi
    say "Installing Fleetdesk into .venv; the first time, this takes a few minutes"
    .venv/bin/python -m pip install --quiet --disable-pip-version-check \
        --constraint constraints.txt --editable ".${extra:+[$extra]}"
    echo "$wanted" | tee .venv/installed >"$stamp"
}

venv_works || make_venv
set_up_system
set_up_browser
install_fleetdesk
