#!/usr/bin/env bash
# scripts/check sanitize address|thread [PYTEST ARGUMENTS]
# The tests with instrumented kernels, in an environment of their own. Any report fails the run. Linux and GCC.
#   address  AddressSanitizer, UBSan and libstdc++'s assertions; by default, the tests that reach the kernels
#   thread   ThreadSanitizer; by default, the tests that run kernels in several threads
set -euo pipefail
source "$(dirname "${BASH_SOURCE[0]}")/../environment.sh"

kind="${1:-}"
case "$kind" in
-h | --help) show_help ;;
address)
    checks=address,undefined,float-cast-overflow runtime=asan
    tests=(tests/{colgen,enumeration,heuristics,models,problem,separation,solving} tests/test_{edges,solve,threads}.py)
    ;;
thread)
    checks=thread runtime=tsan
    tests=(tests/test_threads.py tests/heuristics/test_control.py)
    ;;
*) fail "usage: scripts/check sanitize address|thread [PYTEST ARGUMENTS]" ;;
esac
shift

export CMAKE_ARGS="-DSTACKROUTE_SANITIZE=$checks" SKBUILD_CMAKE_BUILD_TYPE=RelWithDebInfo
cd "$root"
prepare ".venv-$kind" test

# Python is not instrumented, so the runtime must be loaded first, and libstdc++ with it for exceptions to work.
libraries=()
for library in "lib$runtime.so" libstdc++.so; do
    libraries+=("$(${CXX:-c++} -print-file-name="$library")")
    [ -f "${libraries[-1]}" ] || fail "the compiler has no $library; the sanitizers need GCC on Linux"
done

# Reports go to files, since a test may hide what a child process prints and how it ends.
reports="$root/.venv-$kind/reports"
rm -rf "$reports"
mkdir "$reports"
options="log_path='$reports/report':handle_abort=1:allocator_may_return_null=1"
instrumented() {
    # CPython frees little at its exit. UBSan and the assertions only print, but their abort leaves a report.
    ASAN_OPTIONS="$options:detect_leaks=0:quarantine_size_mb=32" \
        UBSAN_OPTIONS="$options:print_stacktrace=1:abort_on_error=1" \
        TSAN_OPTIONS="$options:halt_on_error=1:ignore_noninstrumented_modules=1" \
        LD_PRELOAD="${libraries[*]}" OPENBLAS_NUM_THREADS=1 "$bin/python" "$@"
}

status=0
kernels="$(instrumented -c 'import stackroute._core as core; print(core.__file__)')" || status=$?
if [ "$status" = 0 ]; then
    grep -q "__${runtime}_init" "$kernels" || fail "the kernels in $kernels are not instrumented"
    echo "stackroute: testing ${kernels#"$root/"}, built with -fsanitize=$checks" >&2
    # pytest falls back on `testpaths` only when the arguments name no test.
    instrumented -m pytest -q --capture=sys -p no:faulthandler -o "testpaths=${tests[*]}" "$@" || status=$?
fi
if [ -n "$(ls "$reports")" ]; then
    cat "$reports"/* >&2
    echo "stackroute: the sanitizer found a fault; its reports are in $reports" >&2
    exit 1
fi
exit "$status"
