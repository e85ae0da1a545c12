#!/bin/sh
# The checks of `./run lint`. All of them run, so that one pass shows every fault.
# Usage, from the project's root: tests/lint.sh BUILD_FOLDER WINDOWS_BUILD_FOLDER CORES
set -eu

build=$1
windows_build=$2
cores=$3
failed=

# check NAME COMMAND...
check() {
    name=$1
    shift
    echo "Checking $name"
    "$@" || failed="$failed $name"
}

# on_files PATTERN COMMAND...: gives the command each of our files whose path matches.
on_files() {
    pattern=$1
    shift
    find . -path './build*' -prune -o -name .git -prune -o -type f -print |
        grep -E "$pattern" | sort | xargs -r "$@"
}

includes_run_one_way() {
    on_files '^\./(src|xfd|sqlite-ext|odbc-shim)/.*\.[chy]$' awk -f tests/includes.awk docs/architecture.md
}

# tidy SYSTEM: checks the files for Windows alone, or all the others, as their build compiles them.
# Without carets, clang does not print its count of the warnings hidden in system headers.
tidy() {
    if [ "$1" = windows ]; then
        set -- -e "$windows_build"
    else
        set -- -ve "$build"
    fi
    on_files '\.c$' printf '%s\n' | grep "$1" /windows/ |
        xargs -n 1 -P "$cores" clang-tidy --quiet -p "$2" --extra-arg=-fno-caret-diagnostics
}

check includes includes_run_one_way
check clang-format on_files '\.[ch]$' clang-format --dry-run --Werror
check shellcheck on_files '(/run|\.sh|\.bash|/debian/(postinst|prerm)\.in)$' shellcheck
check flake8 on_files '\.py$' flake8
check mypy on_files '^\./(sql|src|xfd|sqlite-ext|odbc-shim)/.*\.pyi?$' mypy --strict --cache-dir "$build/mypy"
check clang-tidy tidy posix
check clang-tidy-windows tidy windows

if [ -n "$failed" ]; then
    echo "Failed:$failed" >&2
    exit 1
fi
echo "All checks passed"
