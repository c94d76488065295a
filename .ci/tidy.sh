#!/bin/bash
# Runs clang-tidy on every C and C++ source. Most of its time goes on the standard headers, so it
# takes each target as the one file that the build compiles.
#
# Usage: .ci/tidy.sh BUILD-FOLDER
set -euo pipefail
build=$1

# Several targets may be made of the same sources.
units=$(find "$build" -name '*-unity*.c' -o -name '*-unity*.cpp' | sort | xargs md5sum |
    sort -s -u -k 1,1 | cut -d ' ' -f 3)
covered=$(xargs cat <<<"$units" | sed 's|.*/\.\./||; s|>$||' | sort -u)
# The rest are compiled by themselves, or by the tests that use them.
others=$(git ls-files '*.c' '*.cpp' | sort | comm -23 - <(echo "$covered"))

printf '%s\n' "$units" "$others" |
    xargs -P "$(nproc)" -n 1 clang-tidy --quiet -p "$build" --config-file=.clang-tidy \
        2> >(grep -v ' warnings\? generated\.$' >&2)
