#!/usr/bin/env bash
# scripts/check install wheel|sdist|git [FILE]
# Installs stackroute outside the checkout, with only its declared dependencies, and runs its main jobs there.
# FILE is a wheel or sdist that is built already. `git` installs the last commit from a local URL.
set -euo pipefail
source "$(dirname "${BASH_SOURCE[0]}")/../../environment.sh"

kind="${1:-}" package="${2:-}"
case "$kind:$#" in
-h:1 | --help:1) show_help ;;
wheel:[12] | sdist:[12] | git:1) ;;
*) fail "usage: scripts/check install wheel|sdist [FILE], or scripts/check install git" ;;
esac
[ -z "$package" ] || [ -f "$package" ] || fail "there is no file $package"

unset PYTHONPATH
find_python
place="$(mktemp -d)"
trap 'rm -rf "$place"' EXIT
"$python" -m venv "$place/venv"
python="$place/venv/bin/python"

if [ "$kind" = git ]; then
    address="$("$python" -c 'import pathlib, sys; print(pathlib.Path(sys.argv[1]).as_uri())' "$root")"
    package="git+$address@$(git -C "$root" rev-parse HEAD)"
else
    if [ -z "$package" ]; then
        "$python" -m pip install --quiet --target "$place/tools" build
        PYTHONPATH="$place/tools" "$python" -m build "--$kind" --outdir "$place/dist" "$root" >"$place/log" 2>&1 ||
            fail "the $kind could not be built: $(tail -n 30 "$place/log")"
        package="$(echo "$place"/dist/*)"
    fi
    "$python" "$root/scripts/checks/install/contents.py" "$package"
fi
"$python" -m pip install --quiet "$package"
"$python" -I "$root/scripts/checks/install/main_jobs.py"
echo "stackroute: installed from $kind, it runs its main jobs"
