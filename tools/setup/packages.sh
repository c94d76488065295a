#!/bin/sh
# Installs the Debian packages that a purpose needs and that are missing. Only this uses sudo.
#
# Usage: tools/setup/packages.sh build|demo|test|ci
set -eu
# shellcheck source=tools/setup/debian.sh
. "$(dirname "$0")/debian.sh"

list=$(dirname "$0")/packages.txt
if [ $# -ne 1 ] || ! grep -qxF "[$1]" "$list"; then
    echo "usage: $0 build|demo|test|ci" >&2
    exit 2
fi
wanted=$(awk -v last="[$1]" '/^\[/ { if (done) exit; done = ($0 == last) } /^\??[a-z]/' "$list")

if ! command -v apt-get >/dev/null; then
    printf 'This is not Debian. Assuming that it has the equivalents of:\n%s\n' "$wanted" >&2
    exit 0
fi

has_lists() {
    # shellcheck disable=SC2016 # apt expands the field.
    [ -n "$(apt-get indextargets --format '$(FILENAME)' 'Identifier: Packages')" ]
}

# Without apt's lists, nothing shows whether the release has a package, so it counts as missing.
list_missing() {
    set -f
    for entry in $wanted; do
        package=${entry#\?}
        if ! is_installed "$package" &&
            { [ "$package" = "$entry" ] || ! has_lists || is_offered "$package"; }; then
            printf ' %s' "$package"
        fi
    done
}

if [ -n "$(list_missing)" ]; then
    as_root apt-get -qq update
fi
missing=$(list_missing)
if [ -n "$missing" ]; then
    echo "Installing:$missing" >&2
    # shellcheck disable=SC2086 # One word for each package.
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get -qq -o Acquire::Retries=3 install --no-install-recommends $missing >/dev/null
fi
