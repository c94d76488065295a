#!/bin/sh
# Installs the Debian packages that a purpose needs and that are missing. Only this uses sudo.
#
# Usage: tools/setup/packages.sh build|demo|test|ci
set -eu

list=$(dirname "$0")/packages.txt
if [ $# -ne 1 ] || ! grep -qxF "[$1]" "$list"; then
    echo "usage: $0 build|demo|test|ci" >&2
    exit 2
fi
wanted=$(awk -v last="[$1]" '/^\[/ { if (done) exit; done = ($0 == last) } /^[a-z]/' "$list")

if ! command -v apt-get >/dev/null; then
    printf 'This is not Debian. Assuming that it has the equivalents of:\n%s\n' "$wanted" >&2
    exit 0
fi

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

missing=
for package in $wanted; do
    if [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" != installed ]; then
        missing="$missing $package"
    fi
done
if [ -n "$missing" ]; then
    echo "Installing:$missing" >&2
    as_root apt-get -qq update
    # shellcheck disable=SC2086 # One word for each package.
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get -qq -o Acquire::Retries=3 install --no-install-recommends $missing >/dev/null
fi
