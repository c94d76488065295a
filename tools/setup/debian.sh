# shellcheck shell=sh
# What the set-up scripts share: becoming root, and getting packages from Debian's archive.

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

is_installed() { # PACKAGE
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null)" = installed ]
}

# Whether the system's own release has the package, as far as apt's lists tell.
is_offered() { # PACKAGE
    LC_ALL=C apt-cache policy "$1" 2>/dev/null | grep -q '^  Candidate: [0-9]'
}

# Prints the address of the Debian archive that this system installs from.
debian_mirror() {
    # Without --no-release-info this would need the system's own lists, which a fresh one lacks.
    # shellcheck disable=SC2016 # apt expands the fields.
    apt-get indextargets --no-release-info --format '$(RELEASE) $(REPO_URI)' \
        'Identifier: Packages' 'Component: main' |
        awk '$1 ~ /^(bookworm|trixie|forky|sid|(old)*stable|testing|unstable)$/ && !found++ {
                 print $2
             }
             END { exit !found }' ||
        { echo "$0: apt has no source for Debian 12 or later" >&2 && return 1; }
}

# Unpacks packages of any Debian release into a folder, and leaves the system's own alone. The
# packages that they depend on are not fetched.
unpack_packages() ( # FOLDER PACKAGE/RELEASE...
    mkdir -p "$1"
    root=$(cd "$1" && pwd -P)
    shift
    mirror=$(debian_mirror)
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    cd "$work" || exit
    mkdir -p lists/partial cache/archives/partial
    for package in "$@"; do
        echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror ${package#*/} main"
    done | sort -u >sources.list
    private_apt() {
        apt-get -qq -o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=- \
            -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work/cache" \
            -o Dir::State::Status=/dev/null -o "APT::Sandbox::User=$(id -un)" \
            -o Acquire::Languages=none -o Acquire::Retries=3 "$@"
    }
    private_apt update
    private_apt download "$@"
    for package in *.deb; do
        dpkg-deb -x "$package" "$root"
    done
)

# Whether an earlier run has finished the folder. A folder that was moved since is not finished,
# because the files in it hold its path. Nor is one that was made in an earlier format.
format=2
is_ready() { # FOLDER
    [ "$(cat "$1/ready" 2>/dev/null)" = "$1 $format" ]
}

mark_ready() { # FOLDER
    echo "$1 $format" >"$1/ready"
}
