#!/bin/sh
# Download Debian packages for any processor into a folder. It needs apt, but not root.
set -eu
[ $# -ge 3 ] || { echo "usage: $0 FOLDER ARCHITECTURE [--with-dependencies] PACKAGE..." >&2; exit 2; }
mkdir -p "$1/partial"
folder=$(cd "$1" && pwd)
architecture=$2
shift 2

# apt gets a state of its own, in which nothing is installed.
state=$(mktemp -d)
trap 'rm -rf "$state"' EXIT
mkdir -p "$state/lists/partial"
: >"$state/status"
fetch() {
    apt-get -qq -o Dir::State="$state" -o Dir::State::status="$state/status" -o Dir::Cache="$state" \
        -o Dir::Cache::archives="$folder" -o APT::Sandbox::User=root -o Debug::NoLocking=1 \
        -o APT::Architecture="$architecture" -o APT::Architectures="$architecture" "$@"
}
fetch update
if [ "$1" = --with-dependencies ]; then
    shift
    fetch install --download-only --no-install-recommends "$@"
else
    cd "$folder"
    fetch download "$@"
fi
