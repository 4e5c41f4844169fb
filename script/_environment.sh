# Sourced by the scripts beside it, once they have set $root.
# Finds or gets Python and uv, and fills .venv.

venv=$root/.venv
tools=$root/.tools

say() { printf 'whistlestop: %s\n' "$*" >&2; }
fail() { say "$@"; exit 1; }

# is_python COMMAND VERSION: pyenv puts commands on the path that do not run, so ask
# the interpreter itself.
is_python() {
    case $("$1" --version 2>/dev/null) in "Python $2."*) return 0 ;; *) return 1 ;; esac
}

# find_python VERSION: prints an installed interpreter, if there is one.
find_python() {
    pyenv=${PYENV_ROOT:-${HOME:-}/.pyenv}
    for candidate in "python$1" python3 "$pyenv/versions/$1".*/bin/python; do
        if is_python "$candidate" "$1"; then
            "$candidate" -c 'import sys; print(sys.executable)'
            return
        fi
    done
}

# Sets $uv, and passes pip's index and certificates on to it.
get_uv() {
    any_python=$(find_python 3.10)
    : "${any_python:=$(find_python 3)}"
    if [ -n "$any_python" ]; then
        eval "$("$any_python" "$root/script/_pip_settings.py")"
    fi
    export UV_SYSTEM_CERTS="${UV_SYSTEM_CERTS:-true}"
    export UV_HTTP_TIMEOUT="${UV_HTTP_TIMEOUT:-180}"

    for uv in "$tools/uv" uv; do
        if "$uv" --version >/dev/null 2>&1; then return; fi
    done
    [ -n "$any_python" ] ||
        fail "install Python 3 or uv (https://docs.astral.sh/uv/), then run this again"
    say "getting uv, the package installer"
    uv=$tools/uv draft=$tools/draft
    rm -rf "$draft"
    if ! "$any_python" -m pip --version >/dev/null 2>&1; then
        "$any_python" -m venv "$draft/pip" ||
            fail "install pip or uv, then run this again"
        any_python=$draft/pip/bin/python
    fi
    PIP_USER=0 PIP_REQUIRE_VIRTUALENV=0 PIP_ROOT_USER_ACTION=ignore \
        PIP_DISABLE_PIP_VERSION_CHECK=1 \
        "$any_python" -m pip install -qq --target "$draft" 'uv>=0.13,<0.14' ||
        fail "could not download uv; check the network and pip's settings"
    mv "$draft/bin/uv" "$uv"
    rm -rf "$draft"
}

# new_venv VERSION FOLDER: where that Python is not installed, uv downloads it.
new_venv() {
    python=$(find_python "$1")
    rm -rf "$2"
    "$uv" venv --quiet --no-project --python "${python:-$1}" "$2"
}

# The lock belongs to descriptor 9, so the kernel frees it however this shell and its
# children end.
take_lock() {
    mkdir -p "$tools" || fail "cannot write in $root"
    exec 9>"$tools/lock"
    if command -v flock >/dev/null; then
        flock -n 9 || { say "waiting for another set-up to finish" && flock 9; }
    else
        perl -e 'open(my $lock, ">&=", 9) or die; flock($lock, 2) or die'
    fi
}

fingerprint() {
    {
        echo "$root"
        cat "$root/pyproject.toml" "$root/requirements/python3.10.txt"
    } | cksum
}

is_ready() {
    [ -x "$venv/bin/python" ] && [ -x "$venv/bin/whistlestop" ] &&
        [ "$(cat "$venv/.ready-$1" 2>/dev/null)" = "$(fingerprint)" ]
}

install_packages() {
    cd "$root"
    get_uv
    redo=--reinstall-package=whistlestop
    if ! is_python "$venv/bin/python" 3.10 || [ ! -s "$venv/pyvenv.cfg" ]; then
        if is_python "$venv/bin/python" 3; then
            say "moving .venv to .venv-$$, since it is not a working Python 3.10"
            mv "$venv" "$venv-$$"
        fi
        new_venv 3.10 "$venv" ||
            fail "Python 3.10 is needed, and could not be downloaded; install it"
    elif [ "$(cat "$venv/.whole" 2>/dev/null)" != "$root" ]; then
        # Killed while installing, or moved: what looks installed may not work.
        redo=--reinstall
    fi
    say "installing packages into .venv; the first time takes a few minutes"
    rm -f "$venv/.whole" "$venv"/.ready-*
    project=. bytecode=--compile-bytecode
    # script/test has Python compile just the modules that are imported.
    if [ "$1" = test ]; then project='.[test]' bytecode=--no-compile-bytecode; fi
    "$uv" pip install --quiet --python "$venv/bin/python" "$bytecode" "$redo" \
        --constraint requirements/python3.10.txt --editable "$project" ||
        fail "could not install the packages; mend what is named above, and run again"
    "$venv/bin/python" -m compileall -q agent lexicon_db recognizer
    if [ "$1" = run ]; then # script/test compiles them beside its other work
        "$venv/bin/python" -m recognizer.precompile ||
            say "could not compile the kernels now; their first use will try again"
    fi
    echo "$root" >"$venv/.whole"
    fingerprint | tee "$venv/.ready-run" >"$venv/.ready-$1"
}

# set_up run|test: does nothing if .venv already holds what that needs.
set_up() {
    if is_ready "$1"; then return; fi
    (
        take_lock
        if ! is_ready "$1"; then install_packages "$1"; fi
    ) </dev/null >&2
}
