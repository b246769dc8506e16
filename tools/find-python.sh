#!/bin/sh
# Print the path of a CPython of one version: conda-forge's if micromamba can fetch it, or else PATH's.
set -eu
[ $# -eq 1 ] || { echo "usage: $0 VERSION" >&2; exit 2; }
fetched=$(cd "$(dirname "$0")/.." && pwd)/.cache/python$1

if [ ! -x "$fetched/bin/python$1" ] && command -v micromamba >/dev/null; then
    micromamba create --quiet --yes --prefix "$fetched" -c conda-forge "python=$1" >&2 || rm -rf "$fetched"
fi
for python in "$fetched/bin/python$1" "python$1"; do
    if "$python" -c 'import sys; print(sys.executable)' 2>/dev/null; then exit; fi
done
exit 1
