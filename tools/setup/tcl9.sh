#!/bin/sh
# Provides a real Tcl 9 in FOLDER, without changing the system's own packages.
#
# Usage: tools/setup/tcl9.sh FOLDER
#
#   FOLDER/bin/tclsh9.0  the shell
#   FOLDER/exec          runs a program with the C library that this Tcl needs
#   FOLDER/libtcl9.0.so, FOLDER/libtclstub.a, FOLDER/include
#
# A system that has its own Tcl 9 is linked to. Debian 12 has none, so Debian 13's packages are
# unpacked there, with the newer C library that they need.
set -eu

[ $# -eq 1 ] || { echo "usage: $0 FOLDER" >&2; exit 2; }
mkdir -p "$1/bin"
folder=$(cd "$1" && pwd -P)
if [ "$(cat "$folder/ready" 2>/dev/null)" = "$folder" ]; then
    exit 0
fi
triplet=$(gcc -print-multiarch)

link_parts() { # PREFIX
    libraries=$1/lib/$triplet
    [ -e "$libraries/libtcl9.0.so" ] || libraries=$1/lib64
    headers=$1/include/tcl9.0
    [ -d "$headers" ] || headers=$1/include
    ln -sfn "$libraries/libtcl9.0.so" "$folder/libtcl9.0.so"
    ln -sfn "$(find "$libraries" -maxdepth 1 -name 'libtclstub9*.a' -o -name libtclstub.a | sort | tail -n 1)" \
        "$folder/libtclstub.a"
    ln -sfn "$headers" "$folder/include"
}

use_system_tcl() { # TCLSH
    link_parts "$(dirname "$(dirname "$1")")"
    ln -sfn "$1" "$folder/bin/tclsh9.0"
    printf '#!/bin/sh\nexec "$@"\n' >"$folder/exec"
}

private_apt() {
    apt-get -qq -o "Dir::Etc::SourceList=$folder/apt/sources.list" -o Dir::Etc::SourceParts=- \
        -o "Dir::State::Lists=$folder/apt/lists" -o "Dir::Cache=$folder/apt/cache" \
        -o Dir::State::Status=/dev/null -o "APT::Sandbox::User=$(id -un)" \
        -o Acquire::Languages=none -o Acquire::Retries=3 "$@"
}

download() {
    # Without --no-release-info this would need the system's own lists, which a fresh one lacks.
    # shellcheck disable=SC2016 # apt expands the fields.
    mirror=$(apt-get indextargets --no-release-info --format '$(RELEASE) $(REPO_URI)' \
        'Identifier: Packages' 'Component: main' |
        awk '$1 == "bookworm" || $1 == "stable" || $1 == "oldstable" { print $2 }' | head -n 1)
    if [ -z "$mirror" ]; then
        echo "$0: apt has no source for Debian 12, so install Tcl 9 as /usr/bin/tclsh9.0" >&2
        exit 1
    fi
    mkdir -p "$folder/apt/lists/partial" "$folder/apt/cache/archives/partial"
    echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror trixie main" \
        >"$folder/apt/sources.list"
    private_apt update
    (cd "$folder/apt" && private_apt download libc6 libtommath1 libtcl9.0 tcl9.0 tcl9.0-dev)
    for package in "$folder"/apt/*.deb; do
        dpkg-deb -x "$package" "$folder/root"
    done
}

unpack_tcl() {
    echo "Unpacking Debian 13's Tcl 9 into $folder" >&2
    rm -rf "$folder/apt" "$folder/root" "$folder/bin/tclsh9.0"
    download
    rm -rf "$folder/apt"
    libraries=$folder/root/usr/lib/$triplet
    linker=$(find "$libraries" -maxdepth 1 -name 'ld-linux*')
    patchelf --set-interpreter "$linker" --force-rpath --set-rpath "$libraries" \
        "$folder/root/usr/bin/tclsh9.0"
    link_parts "$folder/root/usr"
    # Tcl looks for its scripts in ../lib/tcl9.0 beside its shell, so no variable has to name them.
    # TCL_LIBRARY would also reach every tclsh8.6 that a script starts, and break it.
    ln -sfn ../root/usr/bin/tclsh9.0 "$folder/bin/tclsh9.0"
    mkdir -p "$folder/lib"
    ln -sfn ../root/usr/lib/tcl9.0 "$folder/lib/tcl9.0"
    # Debian builds the absolute path of Tcl's own modules (tcltest, msgcat, http) into tm.tcl.
    sed -i 's|{/usr/lib/tcl9.0/tcl9}|[list [file join [info library] tcl9]]|' \
        "$folder/lib/tcl9.0/tm.tcl"
    cat >"$folder/exec" <<SCRIPT
#!/bin/sh
exec "$linker" --library-path "$libraries\${LD_LIBRARY_PATH:+:\$LD_LIBRARY_PATH}" "\$@"
SCRIPT
}

if [ -x /usr/bin/tclsh9.0 ]; then
    use_system_tcl /usr/bin/tclsh9.0
else
    unpack_tcl
fi
chmod +x "$folder/exec"
echo 'exit [catch {package require Tcl 9; package require msgcat}]' | "$folder/bin/tclsh9.0"
echo "$folder" >"$folder/ready"
