#!/bin/sh
# Needs only Python 3.9 or later, with venv and pip. PYTHON names another interpreter.
set -eu

usage() {
    cat <<'END'
usage: ./build.sh [--shebang INTERPRETER]  build dist/dcbox, with the links match and filter
       ./build.sh test [PYTEST_ARG...]     build, then run the tests
       ./build.sh lint                     run ruff and mypy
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
    ln -sf dcbox "$root/dist/match"
    ln -sf dcbox "$root/dist/filter"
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
test)
    build "$default_shebang"
    need test
    cd "$root"
    PYTHONPATH=$work "$venv/bin/pytest" --numprocesses auto "$@"
    ;;
lint)
    need lint
    cd "$root"
    "$venv/bin/ruff" check .
    "$venv/bin/ruff" format --check .
    "$venv/bin/clang-format" --dry-run --Werror shared/kernel/*.[ch]
    cd "$work"
    set -- --config-file "$root/pyproject.toml" --cache-dir "$root/.mypy_cache"
    "$venv/bin/mypy" "$@" --exclude '/(tests|tools|build)/|/setup.py' -p dcbox
    cp "$root"/tools/*.py "$root"/tools/boot/*.py . # out of the package, as they run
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
