#!/bin/sh
# Prints, for each function in the given registry files, the name of its field in a stubs struct.
set -eu
sed -n 's/^TCLSHIM_[A-Z0-9_]*([a-z0-9, ]*, T\([A-Za-z0-9_]*\).*/#define TCLSHIM_FIELD_OF_T\1 t\1/p' "$@" |
    sort -u
