#!/bin/sh
# Builds tclshim and runs its tests. Arguments go to `meson test`, as in: --suite strings
set -eu
cd "$(dirname "$0")/.."

tools/setup/configure.sh test build -Dtests=true -Dwerror=true -Dother_tcls=
ninja -C build
meson test -C build --print-errorlogs "$@"
