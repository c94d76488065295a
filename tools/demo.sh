#!/bin/sh
# Builds tclshim, and runs Debian's SQLite extension for Tcl 8.6 in Tcl 9, without it and with it.
set -eu
cd "$(dirname "$0")/.."

if [ -e build/options.txt ]; then
    tools/setup/packages.sh demo
    tools/setup/tcl9.sh .tcl9
else
    tools/setup/configure.sh demo build
fi
ninja -C build product

printf '\nStock Tcl 9:\n'
if .tcl9/bin/tclsh9.0 examples/sqlite.tcl; then
    echo "This Tcl 9 has a SQLite extension of its own, so there is nothing to show." >&2
    exit 1
fi
printf '\nThe same script and the same file, with tclshim:\n'
build/tools/tclshim run --tcl .tcl9/bin/tclsh9.0 examples/sqlite.tcl
