#!/bin/sh
# Needs only Python 3.9 or later, with venv and pip. PYTHON names another interpreter.
set -eu
unset CDPATH # or cd would print, and might go elsewhere
umask 022    # Other users run what is built, in images too.

usage() {
    cat <<'END'
usage: ./build.sh [--shebang INTERPRETER]  build dist/dcbox, its links and its man pages
       ./build.sh static                   build dist/static/dcbox, which needs no Python to run
       ./build.sh release                  fill dist/release with every file that is shipped
       ./build.sh test [PYTEST_ARG...]     build, then run the tests that need no system package
       ./build.sh test-platforms [ARG...]  test fresh builds, installs, the release, other
                                           Pythons, containers, aarch64 and the sanitizers
       ./build.sh lint                     run ruff, mypy and clang-format
       ./build.sh bench [ARG...]           build, then run the benchmark (see its --help)
END
}

root=$(cd "$(dirname "$0")" && pwd)
venv=$root/.venv
python=$venv/bin/python
cache=$root/.cache
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Install one group of pinned tools, unless the environment has them already.
need() {
    owner="$root $("${PYTHON:-python3}" -c 'import sys; print(sys.executable, sys.version)')"
    if [ "$(cat "$venv/owner" 2>/dev/null)" != "$owner" ]; then
        "${PYTHON:-python3}" -m venv --clear "$venv"
        echo "$owner" >"$venv/owner"
    fi
    pins=$root/tools/requirements-$1.txt
    if [ "$(cat "$pins")" != "$(cat "$venv/$1.txt" 2>/dev/null)" ]; then
        "$python" -m pip install --quiet --disable-pip-version-check -r "$pins" >&2 || return
        cp "$pins" "$venv/$1.txt"
    fi
}

kernel_sources() {
    find shared/kernel -name '*.[ch]' | LC_ALL=C sort
}

# Put the kernels in the work folder. They are compiled only when something has changed.
kernels() {
    digest=$(cd "$root" && cat $(kernel_sources) tools/kernels.py tools/requirements-kernel.txt |
        "$python" -c 'import hashlib, sys; print(hashlib.sha256(sys.stdin.buffer.read()).hexdigest())')
    if [ ! -d "$cache/kernels/$digest" ]; then
        if ! need kernel; then
            echo "build.sh: the C compiler (ziglang) cannot be had, so this build has no kernel" >&2
            return
        fi
        "$python" "$root/tools/kernels.py" "$work"
        rm -rf "$cache/kernels"
        mkdir -p "$cache/kernels/new"
        mv "$work"/*.so "$cache/kernels/new"
        mv "$cache/kernels/new" "$cache/kernels/$digest"
    fi
    cp "$cache/kernels/$digest"/*.so "$work"
}

# usage: zipapp FOLDER SHEBANG PYTHON..., where each PYTHON gets its bytecode
zipapp() {
    folder=$1 shebang=$2
    shift 2
    need build
    # From a copy, since setuptools leaves files behind and ships stale ones the next time.
    mkdir -p "$work/source" "$folder"
    for part in pyproject.toml setup.py README.md __init__.py py.typed builtins multicall shared; do
        cp -R "$root/$part" "$work/source"
    done
    kernels
    DCBOX_BUILDING_ZIPAPP=1 "$python" -I -m shiv --reproducible --console-script dcbox --python "$shebang" \
        --output-file "$work/shiv.pyz" --quiet --disable-pip-version-check \
        --no-build-isolation --no-deps --no-index "$work/source" >&2
    "$python" "$root/tools/pack.py" "$work" "$folder/dcbox.new" "$@"
    mv -f "$folder/dcbox.new" "$folder/dcbox"
    "$python" "$root/tools/manpages.py" "$folder/dcbox" "$folder/man/man1"
}

build() {
    zipapp "$root/dist" "$1" "$python"
    link_applets "$root/dist"
}

# usage: static_file ARCHITECTURE [MACHINE ROOT]. The Containerfile finds it by Debian's name for that.
# The system's Python is the one that comes as a static library.
static_file() {
    output=$root/dist/static/dcbox-$1
    shift
    env -i PATH="$PATH" PYTHONHASHSEED=0 PYTHONPATH="$root/tools" \
        /usr/bin/python3 -B -s "$root/tools/static/link.py" "$work" "$work/static" "$@"
    mkdir -p "$root/dist/static"
    cp "$work/static.modules" "$root/dist/static/modules.txt"
    cp "$work/static" "$output.new"
    mv -f "$output.new" "$output"
}

build_static() {
    [ -x /usr/bin/python3 ] || fail "for the static flavour, run: apt-get install python3-dev gcc zlib1g-dev"
    static_file "$(architecture "$(uname -m)")"
    ln -f "$output" "$root/dist/static/dcbox"
    link_applets "$root/dist/static"
}

# Say in one line all that a release needs and this machine lacks.
check_release_tools() {
    missing=
    [ -x /usr/bin/python3 ] || missing=" python3"
    for machine in x86_64 aarch64; do
        packages="gcc-$(echo $machine | tr _ -)-linux-gnu libc6-dev-$(architecture $machine)-cross"
        [ $machine != "$(uname -m)" ] || packages="gcc libc6-dev"
        case $($machine-linux-gnu-gcc -print-file-name=libc.a 2>/dev/null) in
        /*) ;;
        *) missing="$missing $packages" ;;
        esac
    done
    [ -z "$missing" ] || fail "a release needs Debian 12; run: apt-get install$missing"
}

release() {
    check_release_tools
    set --
    for version in 3.9 3.10 3.12 3.13 3.14 3.11; do # The last starts fastest: it is Debian 12's.
        found=$("$root/tools/find-python.sh" $version) ||
            fail "a release needs Python 3.9 to 3.14: put python$version on PATH, or install micromamba"
        set -- "$@" "$found"
    done
    shipped=$work/release
    zipapp "$shipped" "$default_shebang" "$@"
    [ -f "$work/x86_64.so" ] || fail "a release needs the kernel, and so the package ziglang from PyPI"
    "$python" -I "$root/tools/completion.py" "$shipped/dcbox" "$shipped/completion"
    for machine in x86_64 aarch64; do
        unpack_libraries "$(architecture $machine)" "$work/root-$machine"
        static_file "$(architecture $machine)" $machine "$work/root-$machine"
        cp "$output" "$shipped/dcbox-linux-$machine"
    done
    (cd "$shipped" && find . -type f | cut -c3- | LC_ALL=C sort | xargs sha256sum) >"$work/SHA256SUMS"
    mv "$work/SHA256SUMS" "$shipped"
    rm -rf "$root/dist/release"
    cp -R "$shipped" "$root/dist/release"
}

# usage: unpack_libraries ARCHITECTURE FOLDER
unpack_libraries() {
    version=$(/usr/bin/python3 -c 'import sysconfig; print(sysconfig.get_python_version())')
    "$root/tools/debian-packages.sh" "$work/packages-$1" "$1" \
        "libpython$version-dev" zlib1g-dev libbz2-dev liblzma-dev libzstd-dev
    for package in "$work/packages-$1"/*.deb; do dpkg-deb -x "$package" "$2"; done
}

architecture() {
    echo "$1" | sed 's/x86_64/amd64/; s/aarch64/arm64/'
}

link_applets() {
    ln -sf dcbox "$1/match"
    ln -sf dcbox "$1/filter"
}

run_tests() {
    need test
    workers=$(($(getconf _NPROCESSORS_ONLN) + 1)) # One more, as the tests of live streams mostly wait.
    (cd "$root" && "$venv/bin/pytest" --numprocesses $workers --dist worksteal "$@")
}

fail() {
    echo "build.sh: $1" >&2
    exit 1
}

default_shebang='/usr/bin/env python3'
command=${1-}
[ $# -eq 0 ] || shift
case $command in
'')
    build "$default_shebang"
    ;;
--shebang)
    [ $# -eq 1 ] || { usage >&2; exit 2; }
    build "$1"
    ;;
static)
    build_static
    ;;
release)
    release
    ;;
test)
    build "$default_shebang"
    run_tests "$@"
    ;;
test-platforms)
    build "$default_shebang"
    build_static
    "$root/build.sh" release || echo "build.sh: so the tests of the release are skipped" >&2
    run_tests -o testpaths=tests/platforms "$@"
    ;;
lint)
    "${PYTHON:-python3}" -c 'import sys; sys.exit(sys.version_info < (3, 10))' ||
        fail "lint needs Python 3.10 or later, for mypy: name one with PYTHON=python3.11"
    need lint
    cd "$root"
    "$venv/bin/ruff" check .
    "$venv/bin/ruff" format --check .
    "$venv/bin/clang-format" --dry-run --Werror $(kernel_sources) tools/static/*.c
    cd "$work"
    ln -s "$root" dcbox # Under this name, the checkout can be imported.
    set -- --config-file "$root/pyproject.toml" --cache-dir "$root/.mypy_cache"
    "$venv/bin/mypy" "$@" --exclude '/(tests|tools|build|dist)/|/setup.py' -p dcbox
    cp "$root"/tools/*.py "$root"/tools/*/*.py . # out of the package, as they run
    "$venv/bin/mypy" "$@" ./*.py
    ;;
bench)
    build "$default_shebang"
    "$python" "$root/tests/bench/run.py" "$@"
    ;;
--help)
    usage
    ;;
*)
    usage >&2
    exit 2
    ;;
esac
