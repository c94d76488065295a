#!/bin/sh
# Provides a real Tcl in FOLDER, without changing the system's own packages.
#
# Usage: tools/setup/tcl.sh VERSION SOURCE FOLDER [C-LIBRARY-RELEASE]
#
# VERSION is one such as 8.6 or 9.1. SOURCE is "system", to link to the Tcl that is installed, or the
# Debian release whose packages are unpacked. Those come with that release's C library, or with a
# later release's if one is named.
#
#   FOLDER/bin/tclshVERSION  the shell
#   FOLDER/exec              runs a program with the C library that this Tcl needs
#   FOLDER/lib/tclVERSION    Tcl's script library
#   FOLDER/libtclVERSION.so, FOLDER/libtclstub.a, FOLDER/include
set -eu
# shellcheck source=tools/setup/debian.sh
. "$(dirname "$0")/debian.sh"

if [ $# -lt 3 ] || [ $# -gt 4 ]; then
    echo "usage: $0 VERSION SOURCE FOLDER [C-LIBRARY-RELEASE]" >&2
    exit 2
fi
version=$1
source=$2
libc_release=${4:-$2}
mkdir -p "$3/bin" "$3/lib"
folder=$(cd "$3" && pwd -P)
if is_ready "$folder"; then
    exit 0
fi
triplet=$(gcc -print-multiarch)
shell=$folder/bin/tclsh$version

link_parts() { # PREFIX
    libraries=$1/lib/$triplet
    [ -e "$libraries/libtcl$version.so" ] || libraries=$1/lib64
    headers=$1/include/tcl$version
    [ -d "$headers" ] || headers=$1/include
    stub_library=$libraries/libtclstub$version.a
    [ -e "$stub_library" ] || stub_library=$libraries/libtclstub.a
    ln -sfn "$1/bin/tclsh$version" "$shell"
    ln -sfn "$libraries/libtcl$version.so" "$folder/libtcl$version.so"
    ln -sfn "$stub_library" "$folder/libtclstub.a"
    ln -sfn "$headers" "$folder/include"
}

link_to_system() {
    link_parts /usr
    ln -sfn "$(echo 'puts [info library]' | "$shell")" "$folder/lib/tcl$version"
    printf '#!/bin/sh\nexec "$@"\n' >"$folder/exec"
}

# `tclshim exec` opens the library in programs that have the system's C library. Debian 13's needs
# only one thing from its own: a newer fmod, which gives the same answers as the old one. So that
# symbol loses its version, and the need for the version becomes weak (VER_FLG_WEAK).
let_older_libc_load() { # LIBRARY
    patchelf --clear-symbol-version fmod "$1"
    LC_ALL=C readelf --version-info --wide "$1" | awk '
        /^Version needs/ { getline; section = $4 }
        /File:/ { file = $5 }
        file == "libm.so.6" && /Name: GLIBC_2.38/ { sub(":", "", $1); print section, $1 }' |
        while read -r section entry; do
            printf '\002' | dd of="$1" bs=1 seek=$((section + entry + 4)) conv=notrunc status=none
        done
}

unpack() {
    if ! command -v patchelf >/dev/null; then
        echo "$0: unpacking a Tcl needs patchelf. Run: tools/setup/packages.sh demo" >&2
        exit 1
    fi
    echo "Unpacking Tcl $version of Debian $source into $folder" >&2
    prefix=$folder/root/usr
    rm -rf "$folder/root"
    unpack_packages "$folder/root" "libc6/$libc_release" "libtommath1/$source" "zlib1g/$source" \
        "libtcl$version/$source" "tcl$version/$source" "tcl$version-dev/$source"
    link_parts "$prefix"
    linker=$(find "$libraries" -maxdepth 1 -name 'ld-linux*')
    patchelf --set-interpreter "$linker" --force-rpath --set-rpath "$libraries" \
        "$prefix/bin/tclsh$version"
    [ "$version" = 8.6 ] || let_older_libc_load "$libraries/libtcl$version.so"
    # Tcl looks for its scripts in ../lib/tclVERSION beside its shell, so no variable has to name
    # them. TCL_LIBRARY would also reach every other tclsh that a script starts, and break it.
    [ -e "$prefix/lib/tcl$version/init.tcl" ] ||
        { rm -rf "$prefix/lib/tcl$version" && ln -s "../share/tcltk/tcl$version" "$prefix/lib/"; }
    ln -sfn "../root/usr/lib/tcl$version" "$folder/lib/tcl$version"
    # Debian builds the absolute path of Tcl's own modules (tcltest, msgcat, http) into tm.tcl.
    sed -i 's|{/usr/[^ ]*/\(tcl[89]\)}|[list [file join [info library] \1]]|' \
        "$folder/lib/tcl$version/tm.tcl"
    # Tcl 9.1 finds its encodings only in the library whose path Debian has built in.
    cat >>"$folder/lib/tcl$version/init.tcl" <<'SCRIPT'
if {![interp issafe] && [encoding dirs] eq ""} {encoding dirs [list [info library]/encoding]}
SCRIPT
    cat >"$folder/exec" <<SCRIPT
#!/bin/sh
exec "$linker" --library-path "$libraries\${LD_LIBRARY_PATH:+:\$LD_LIBRARY_PATH}" "\$@"
SCRIPT
}

if [ "$source" = system ]; then link_to_system; else unpack; fi
chmod +x "$folder/exec"
echo "exit [catch {package require Tcl $version; package require msgcat}]" | "$shell"
mark_ready "$folder"
