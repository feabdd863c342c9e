"""Check that a wheel or an sdist holds what git tracks, nothing else, and no path of this machine."""

import fnmatch
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
BUILT = ("PKG-INFO", "stackroute-*.dist-info/*", "stackroute/_core.*.so", "stackroute/commit.txt")


def tracked(folder: Path) -> set[str]:
    """Return the files that git tracks in `folder`."""
    listing = subprocess.check_output(["git", "ls-files", "-z"], cwd=folder, text=True)
    return {name for name in listing.split("\0") if (folder / name).is_file()}


def files_of(package: Path) -> dict[str, bytes]:
    """Return the content of each file in a wheel or an sdist."""
    if package.suffix == ".whl":
        with zipfile.ZipFile(package) as wheel:
            return {item.filename: wheel.read(item) for item in wheel.infolist() if not item.is_dir()}
    with tarfile.open(package) as sdist:
        return {
            item.name.partition("/")[2]: sdist.extractfile(item).read() for item in sdist if item.isfile()
        }


def faults(package: Path) -> list[str]:
    """Return what is wrong with a wheel or an sdist."""
    files = files_of(package)
    expected = tracked(ROOT / "src" if package.suffix == ".whl" else ROOT)
    built = {name for pattern in BUILT for name in fnmatch.filter(files, pattern)}
    places = [f"{place}/" for place in (ROOT / "cpp", ROOT / "src", Path(sys.base_prefix) / "include")]
    places.append("/site-" + "packages/")
    return [
        *(f"lacks {name}" for name in sorted(expected - files.keys())),
        *(f"holds {name}, which git does not track" for name in sorted(files.keys() - expected - built)),
        *(
            f"has the path {place} in {name}"
            for name in files
            for place in places
            if place.encode() in files[name]
        ),
    ]


if __name__ == "__main__":
    package = Path(sys.argv[1])
    if found := faults(package):
        sys.exit("\n".join(f"{package.name} {fault}" for fault in found))
    print(f"{package.name}: {len(files_of(package))} files, {package.stat().st_size / 1e6:.1f} MB")
