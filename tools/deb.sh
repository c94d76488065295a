#!/bin/sh
# Builds a Debian package in build-deb/, and prints its path. Arguments go to `meson setup`.
set -eu
cd "$(dirname "$0")/.."
umask 022
# shellcheck source=tools/setup/debian.sh
. tools/setup/debian.sh

tools/setup/packages.sh build
[ ! -e build-deb/build.ninja ] || set -- --reconfigure "$@"
meson setup --prefix=/usr "$@" build-deb >&2

# dpkg's tools expect the files in debian/PACKAGE, beside a debian/control.
root=debian/tclshim
cd build-deb
rm -rf debian
meson install --quiet --strip --destdir "$PWD/$root" >&2
find "$root/usr/share/man" -type f -exec gzip -9n {} +
find "$root/usr/lib" -type f -exec chmod 644 {} +

version=$(sed -n 's/^Version: //p' "$root"/usr/lib/*/pkgconfig/tclshim.pc)
maintainer="${DEBFULLNAME:-$(id -un)} <${DEBEMAIL:-$(id -un)@localhost}>"
cp ../tools/debian/control debian
printf 'tclshim (%s) unstable; urgency=medium\n\n  * Built from source.\n\n -- %s  %s\n' \
    "$version" "$maintainer" "$(date -R -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")" >debian/changelog
gzip -9n <debian/changelog >"$root/usr/share/doc/tclshim/changelog.gz"

mkdir "$root/DEBIAN"
find "$root" -type f \( -name '*.so*' -o -path '*/bin/*' \) -exec dpkg-shlibdeps {} + >&2
# Where the release has a Tcl 9, `tclshim run` must find one, even if Tcl 8.6 is installed already.
tcl='tcl9.0 | tcl9.1'
is_offered tcl9.0 || is_offered tcl9.1 || tcl="$tcl | tcl8.6"
dpkg-gencontrol -P"$root" -Vtcl="$tcl" -Vmaintainer="$maintainer"
(cd "$root" && find usr -type f -exec md5sum {} + | sort -k 2 >DEBIAN/md5sums)

package=$PWD/tclshim_${version}_$(dpkg --print-architecture).deb
dpkg-deb --root-owner-group --build "$root" "$package" >&2
echo "$package"
