# Sourced by the other scripts. `prepare NAME [EXTRAS]` makes or refreshes the virtual environment NAME,
# with stackroute built into it, and sets $bin to its programs. Messages go to standard error.

root="$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)"

fail() {
    echo "stackroute: $*" >&2
    exit 2
}

# The help of a script is the comment at its top.
show_help() {
    sed -n '1d; /^#/!q; s/^# \{0,1\}//p' "$0"
    exit 0
}

find_python() {
    local candidate
    for candidate in ${PYTHON:+"$PYTHON"} python3 python3.14 python3.13 python3.12 python3.11 python; do
        if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            python="$candidate"
            return
        fi
        [ -z "${PYTHON:-}" ] || fail "PYTHON=$PYTHON is not Python 3.11 or later"
    done
    fail "Python 3.11 or later is needed; install it, or name it with PYTHON=/path/to/python"
}

require_build_tools() {
    local compiler="${CXX:-c++}"
    command -v "${compiler%% *}" >/dev/null ||
        fail "no C++ compiler '$compiler' was found; install one (Debian: apt install g++), or name it with CXX="
    printf '#include <ranges>\n#include <span>\nstatic_assert(std::ranges::range<std::span<int>>);\n' |
        $compiler -std=c++20 -fsyntax-only -x c++ - 2>/dev/null ||
        fail "the compiler '$compiler' lacks C++20; GCC 11, Clang 16 or later is needed"
    "$python" -c 'import os, sys, sysconfig; sys.exit(not os.path.exists(sysconfig.get_path("include") + "/Python.h"))' ||
        fail "the Python headers are missing (Debian: apt install python3-dev)"
}

# The install is editable, so only what is compiled or resolved makes it stale.
fingerprint() {
    (
        cd "$root"
        echo "$root $1 ${CMAKE_ARGS:-}"
        find pyproject.toml CMakeLists.txt cpp -type f -exec cksum {} + | sort
        find src -name '*.py' | sort
    ) | cksum
}

# `build_with_pip VERB ...` builds with the environment's own tools and keeps the object files, so that a file is
# compiled again only when it changes. CMake remembers its settings, so other settings get another folder.
build_with_pip() {
    local settings
    settings="$(echo "$root ${CMAKE_ARGS:-} ${CXX:-} ${CXXFLAGS:-}" | cksum)"
    SKBUILD_BUILD_DIR="${bin%/bin}/build/${settings%% *}" "$bin/python" -m pip "$@" --no-build-isolation
}

build_wheel() {
    build_with_pip wheel --no-deps --wheel-dir "$1" "$root"
}

install_requirements() {
    local requirements
    requirements="$("$bin/python" "$root/scripts/requirements.py" "$@")" || return
    [ -z "$requirements" ] || (
        IFS=$'\n'
        set -f
        "$bin/python" -m pip install $requirements
    )
}

install_project() {
    local extras="$1" downloads compiled=0
    install_requirements --build && install_requirements --build-tools || return
    # The dependencies arrive while the kernels compile. Only the object files of this wheel are used.
    install_requirements ${extras//,/ } >"$home/dependencies.log" 2>&1 &
    downloads=$!
    build_wheel "$home/build" || compiled=$?
    wait "$downloads" || { cat "$home/dependencies.log"; return 1; }
    [ "$compiled" = 0 ] && build_with_pip install --no-deps --editable "$root" || return
    # pip compiles no bytecode for an editable install, and Python may be told to keep none.
    "$bin/python" -m compileall -q "$root/src" || true
}

prepare() {
    local home="$root/$1" extras="${2:-}" wanted
    bin="$home/bin"
    wanted="$(fingerprint "$extras")"
    if [ "$(cat "$home/installed" 2>/dev/null)" = "$wanted" ] && "$bin/python" -c '' 2>/dev/null; then
        return
    fi
    find_python
    require_build_tools
    if ! "$bin/pip" --version >/dev/null 2>&1; then
        "$python" -m venv --clear "$home" >&2 ||
            fail "Python cannot make a virtual environment in $home (Debian: apt install python3-venv)"
    fi
    echo "stackroute: installing into $1 and compiling the kernels; the first time, this takes a few minutes" >&2
    rm -f "$home/installed"
    if ! install_project "$extras" >"$home/install.log" 2>&1; then
        tail -n 30 "$home/install.log" >&2
        fail "the install failed; pip's whole output is in $home/install.log"
    fi
    echo "$wanted" >"$home/installed"
}
