#!/bin/sh
# Gets a build folder ready, with the packages and the Tcl 9 that it needs. Run it from the top.
#
# Usage: tools/setup/configure.sh PURPOSE FOLDER [MESON-OPTION...]
set -eu

purpose=$1
folder=$2
shift 2
tools/setup/packages.sh "$purpose"
tools/setup/tcl9.sh .tcl9
case $purpose in
test | ci) tools/setup/tk9.sh .tcl9/tk ;;
esac

# Configuring takes seconds, so it is repeated only for other options.
options="-Dtcl9=.tcl9 $*"
if [ "$(cat "$folder/options.txt" 2>/dev/null)" != "$options" ]; then
    if [ -e "$folder/build.ninja" ]; then
        set -- --reconfigure "$@"
    fi
    meson setup -Dtcl9=.tcl9 "$@" "$folder"
    echo "$options" >"$folder/options.txt"
fi
