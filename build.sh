#!/bin/sh
# Needs only Python 3.9 or later, with venv and pip. PYTHON names another interpreter.
set -eu
unset CDPATH # or cd would print, and might go elsewhere

usage() {
    cat <<'END'
usage: ./build.sh [--shebang INTERPRETER]  build dist/dcbox, its links and its man pages
       ./build.sh static                   build dist/static/dcbox, which needs no Python to run
       ./build.sh test [PYTEST_ARG...]     build, then run the tests that need no system package
       ./build.sh test-platforms [ARG...]  test fresh builds, installs, the static flavour, other
                                           Pythons, containers, aarch64 and the sanitizers
       ./build.sh lint                     run ruff, mypy and clang-format
       ./build.sh bench [ARG...]           build, then run the benchmark (see its --help)
END
}

root=$(cd "$(dirname "$0")" && pwd)
venv=$root/.venv
python=$venv/bin/python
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

build() {
    need build
    # From a copy, since setuptools leaves files behind and ships stale ones the next time.
    mkdir -p "$work/source" "$root/dist"
    for part in pyproject.toml setup.py README.md __init__.py py.typed builtins multicall shared; do
        cp -R "$root/$part" "$work/source"
    done
    if need kernel; then
        "$python" "$root/tools/kernels.py" "$work"
    else
        echo "build.sh: the C compiler (ziglang) cannot be had, so this build has no kernel" >&2
    fi
    DCBOX_BUILDING_ZIPAPP=1 "$python" -I -m shiv --reproducible --console-script dcbox --python "$1" \
        --output-file "$work/shiv.pyz" --quiet --disable-pip-version-check \
        --no-build-isolation --no-deps --no-index "$work/source" >&2
    # The seed fixes the order of set constants in bytecode.
    PYTHONHASHSEED=0 "$python" "$root/tools/pack.py" "$work" "$root/dist/dcbox.new"
    mv -f "$root/dist/dcbox.new" "$root/dist/dcbox"
    link_applets "$root/dist"
    "$python" "$root/tools/manpages.py" "$root/dist/dcbox" "$root/dist/man/man1"
}

# The system's Python is the one that comes as a static library.
build_static() {
    [ -x /usr/bin/python3 ] || fail "for the static flavour, run: apt-get install python3-dev gcc zlib1g-dev"
    env -i PATH="$PATH" PYTHONHASHSEED=0 /usr/bin/python3 -B -s "$root/tools/static/link.py" "$work" "$work/static"
    mkdir -p "$root/dist/static"
    cp "$work/static.modules" "$root/dist/static/modules.txt"
    cp "$work/static" "$root/dist/static/dcbox.new"
    mv -f "$root/dist/static/dcbox.new" "$root/dist/static/dcbox"
    link_applets "$root/dist/static"
}

link_applets() {
    ln -sf dcbox "$1/match"
    ln -sf dcbox "$1/filter"
}

run_tests() {
    need test
    (cd "$root" && PYTHONPATH=$work "$venv/bin/pytest" --numprocesses auto --dist worksteal "$@")
}

fail() {
    echo "build.sh: $1" >&2
    exit 1
}

default_shebang='/usr/bin/env python3'
ln -s "$root" "$work/dcbox" # Under this name, the checkout can be imported.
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
test)
    build "$default_shebang"
    run_tests "$@"
    ;;
test-platforms)
    build "$default_shebang"
    build_static
    run_tests -o testpaths=tests/platforms "$@"
    ;;
lint)
    "${PYTHON:-python3}" -c 'import sys; sys.exit(sys.version_info < (3, 10))' ||
        fail "lint needs Python 3.10 or later, for mypy: name one with PYTHON=python3.11"
    need lint
    cd "$root"
    "$venv/bin/ruff" check .
    "$venv/bin/ruff" format --check .
    "$venv/bin/clang-format" --dry-run --Werror shared/kernel/*.[ch] tools/static/*.c
    cd "$work"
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
