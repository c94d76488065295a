#!/bin/sh
# Provides a real Tcl 9.0 in FOLDER, without changing the system's own packages. tcl.sh describes
# the folder.
#
# Usage: tools/setup/tcl9.sh FOLDER
#
# A system that has its own Tcl 9.0, with its headers, is linked to. Debian 12 has none, so Debian
# 13's packages are unpacked there, with the newer C library that they need.
set -eu

[ $# -eq 1 ] || { echo "usage: $0 FOLDER" >&2; exit 2; }
source=trixie
if [ -x /usr/bin/tclsh9.0 ] &&
    grep -qs 'define[[:space:]]*TCL_VERSION[[:space:]]*"9\.0"' /usr/include/tcl9.0/tcl.h /usr/include/tcl.h; then
    source=system
fi
exec "$(dirname "$0")/tcl.sh" 9.0 "$source" "$1"
