#!/bin/sh
# Unpacks Debian 13's Tk 9 into FOLDER, for the tests of a process that is offered both Tks. It is not
# installed, because `package require Tk` would then find it in every other test.
#
# Usage: tools/setup/tk9.sh FOLDER
#
# With FOLDER on auto_path, a Tcl 9 from tcl9.sh finds it. It uses the system's X libraries.
set -eu
# shellcheck source=tools/setup/debian.sh
. "$(dirname "$0")/debian.sh"

[ $# -eq 1 ] || { echo "usage: $0 FOLDER" >&2; exit 2; }
mkdir -p "$1"
folder=$(cd "$1" && pwd -P)
if is_ready "$folder"; then
    exit 0
fi

unpack_packages "$folder/root" libtk9.0/trixie
libraries=/usr/lib/$(gcc -print-multiarch)
cp "$folder/root$libraries/libtcl9tk9.0.so" "$folder"
ln -sfn root/usr/lib/tk9.0 "$folder/tk9.0"
# Debian's index names the system's folder.
# shellcheck disable=SC2016 # Tcl expands the variable.
find "$folder/root" -name pkgIndex.tcl -exec sed "s|$libraries|"'$dir|' {} + >"$folder/pkgIndex.tcl"
mark_ready "$folder"
