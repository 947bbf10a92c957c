# shellcheck shell=sh
# Keeps .venv ready for scripts/unglare and scripts/test, which set `root` and source this file.

venv="$root/.venv"

die() {
    printf 'error: %s\n' "$1" >&2
    exit 2
}

find_python() {
    for candidate in ${PYTHON:+"$PYTHON"} python3 python3.13 python3.12 python3.11 python; do
        if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            python=$candidate
            return
        fi
        [ -z "${PYTHON:-}" ] || die "PYTHON is '$PYTHON', which is not Python 3.11 or newer"
    done
    die "Python 3.11 or newer is not on the PATH; install it, or name it in PYTHON"
}

check_build_tools() {
    compiler=${CC:-cc}
    command -v "${compiler%% *}" >/dev/null || command -v gcc >/dev/null ||
        die "no C compiler is on the PATH; install one (Debian, Ubuntu: apt install g++)"
    [ -e "$("$1" -c 'import sysconfig; print(sysconfig.get_path("include"))')/Python.h" ] ||
        die "Python's C headers are missing; install them (Debian, Ubuntu: apt install python3-dev)"
}

# The mark stays until an install has finished. It tells a .venv that was interrupted, which is
# safe to delete, from one that holds the user's own packages.
make_venv() {
    find_python
    check_build_tools "$python"
    rm -rf "$venv"
    mkdir "$venv" || die "cannot write in $root; clone into a folder of your own"
    : >"$venv/unfinished"
    "$python" -m venv "$venv" >&2 ||
        die "Python cannot make a virtual environment (Debian, Ubuntu: apt install python3-venv)"
}

# Changes whenever an installed copy would be out of date.
fingerprint() {
    {
        printf '%s\n' "$root" "$@"
        cat pyproject.toml setup.py
        find model -name '*.[ch]' -exec cksum {} + | sort
    } | cksum
}

# provide NAME PIP_ARGUMENT...: installs into .venv, unless that has been done.
provide() (
    name=$1
    shift
    cd "$root"
    exec 9<pyproject.toml
    if command -v flock >/dev/null; then flock 9; fi

    if [ ! -e "$venv" ] || [ -e "$venv/unfinished" ]; then make_venv; fi
    "$venv/bin/python" -c '' 2>/dev/null || die "the Python in $venv does not start; delete that folder"
    wanted=$(fingerprint "$@")
    [ "$(cat "$venv/$name.installed" 2>/dev/null)" != "$wanted" ] || return 0

    check_build_tools "$venv/bin/python"
    printf 'Installing %s into %s\n' "$name" "$venv" >&2
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check "$@" >&2 ||
        die "pip could not install $name; mend what it says above, then run this again"
    printf '%s\n' "$wanted" >"$venv/$name.installed"
    rm -f "$venv/unfinished"
)
