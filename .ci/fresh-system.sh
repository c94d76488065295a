#!/bin/bash
# Does what a new user would, in a minimal Debian that it makes: runs the README's two commands as
# a user with sudo, builds the .deb, and installs that in a second system that has nothing else.
#
# Usage: .ci/fresh-system.sh RELEASE, such as trixie. It needs root, or sudo, for chroot.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=tools/setup/debian.sh
. tools/setup/debian.sh

release=$1
mirror=$(debian_mirror)
work=$(mktemp -d /var/tmp/tclshim-XXXXXX)
trap 'as_root rm -rf --one-file-system "$work"' EXIT

# The mounts are in a namespace of their own, and so end with the command.
run_in() { # ROOT USER COMMAND
    # shellcheck disable=SC2016 # The inner shell expands these.
    as_root unshare --mount sh -ec 'mount -t proc proc "$0/proc"; mount --rbind /dev "$0/dev"
        exec chroot "$0" su --login "$1" --command "$2"' "$work/$1" "$2" "set -eu; $3"
}

as_root debootstrap --variant=minbase "$release" "$work/builder" "$mirror" >"$work/log" ||
    { cat "$work/log" && exit 1; }
# It reaches the archive as this system does.
apt-config dump | { grep -E '^Acquire::(https?::Proxy|Check-)' || true; } |
    as_root tee "$work/builder/etc/apt/apt.conf.d/50archive" >/dev/null
as_root cp -a "$work/builder" "$work/customer"

run_in builder root 'apt-get -qq update; apt-get -qq install sudo >/dev/null 2>&1
    rm -r /var/lib/apt/lists/*
    useradd --create-home newcomer
    echo "newcomer ALL=(ALL) NOPASSWD: ALL" >/etc/sudoers.d/newcomer'
git ls-files -z | tar -c --null -T - | run_in builder newcomer 'mkdir tclshim; tar -x -C tclshim'
run_in builder newcomer 'cd tclshim; tools/demo.sh; tools/test.sh; tools/deb.sh' </dev/null

# Debian 12 has no Tcl 9 for the package to depend on.
[ "$release" != bookworm ] || exit 0
# shellcheck disable=SC2016 # The inner shell expands it.
run_in builder newcomer 'test "$(readlink tclshim/.tcl9/bin/tclsh9.0)" = /usr/bin/tclsh9.0'
# shellcheck disable=SC2016 # The same.
as_root sh -c 'cp "$0"/builder/home/newcomer/tclshim/build-deb/*.deb "$1" "$0/customer/root"' \
    "$work" examples/sqlite.tcl
run_in customer root 'export DEBIAN_FRONTEND=noninteractive; apt-get -qq update
    apt-get -qq install --no-install-recommends tcl8.6 libsqlite3-tcl >/dev/null 2>&1
    apt-get -qq install --no-install-recommends ./tclshim_*.deb >/dev/null 2>&1
    tclshim run sqlite.tcl' </dev/null
