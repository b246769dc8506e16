#!/bin/sh
# Unpack Debian's python3-minimal, its libraries and `env` into a folder. It needs apt, but not root.
set -eu
[ $# -ge 1 ] || { echo "usage: $0 FOLDER [ARCHITECTURE]" >&2; exit 2; }
root=$1
umask 022 # The image's user is not the one who builds it.
packages=$(mktemp -d)
trap 'rm -rf "$packages"' EXIT
"$(dirname "$0")/../tools/debian-packages.sh" "$packages" "${2:-$(dpkg --print-architecture)}" \
    --with-dependencies python3-minimal coreutils

mkdir -p "$root"
for package in "$packages"/*.deb; do
    case ${package##*/} in
    *python3* | libc6_* | libexpat1_* | zlib1g_* | libgcc-s1_*) dpkg-deb -x "$package" "$root" ;;
    coreutils_*) dpkg-deb --fsys-tarfile "$package" | tar -x -C "$root" ./usr/bin/env ;;
    esac
done

# From Debian 13 on, the packages hold only /usr, but programs still name their loader in /lib64.
for name in lib lib64; do
    if [ -d "$root/usr/$name" ] && [ ! -e "$root/$name" ]; then ln -s "usr/$name" "$root/$name"; fi
done
