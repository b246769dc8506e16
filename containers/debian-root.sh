#!/bin/sh
# Unpack Debian's python3-minimal, its libraries and `env` into a folder. It needs apt, but not root.
set -eu
[ $# -ge 1 ] || { echo "usage: $0 FOLDER [ARCHITECTURE]" >&2; exit 2; }
root=$1
architecture=${2:-$(dpkg --print-architecture)}

# apt gets a state of its own, in which nothing is installed.
state=$(mktemp -d)
trap 'rm -rf "$state"' EXIT
mkdir -p "$root" "$state/lists/partial" "$state/archives/partial"
: >"$state/status"
fetch() {
    apt-get -qq -o Dir::State="$state" -o Dir::State::status="$state/status" -o Dir::Cache="$state" \
        -o APT::Architecture="$architecture" -o APT::Architectures="$architecture" \
        -o APT::Sandbox::User=root -o Debug::NoLocking=1 "$@"
}
fetch update
fetch install --download-only --no-install-recommends python3-minimal coreutils

for package in "$state"/archives/*.deb; do
    case ${package##*/} in
    *python3* | libc6_* | libexpat1_* | zlib1g_* | libgcc-s1_*) dpkg-deb -x "$package" "$root" ;;
    coreutils_*) dpkg-deb --fsys-tarfile "$package" | tar -x -C "$root" ./usr/bin/env ;;
    esac
done
