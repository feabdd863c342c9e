"""Print requirements from pyproject.toml, one a line, so that pip can install them without building us."""

import argparse
import os
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def of_extras(optional: dict[str, list[str]], extras: list[str]) -> list[str]:
    """Return the requirements of these extras, and of the extras that they name."""
    requirements = []
    for extra in extras:
        for requirement in optional[extra]:
            if requirement.startswith("stackroute["):
                requirements += of_extras(optional, requirement.partition("[")[2].rstrip("]").split(","))
            else:
                requirements.append(requirement)
    return requirements


def missing_build_tools() -> list[str]:
    """Return CMake and Ninja, if the build backend finds them missing."""
    from scikit_build_core.build import get_requires_for_build_editable

    os.chdir(ROOT)
    return get_requires_for_build_editable()


def main() -> None:
    """Print the requirements that the command line asks for."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("extras", nargs="*", help="the dependencies, and those of these extras")
    parser.add_argument("--build", action="store_true", help="instead, the build backend")
    parser.add_argument("--build-tools", action="store_true", help="instead, CMake and Ninja if missing")
    arguments = parser.parse_args()
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    project = settings["project"]
    if arguments.build:
        requirements = settings["build-system"]["requires"]
    elif arguments.build_tools:
        requirements = missing_build_tools()
    else:
        requirements = project["dependencies"] + of_extras(project["optional-dependencies"], arguments.extras)
    print(*requirements, sep="\n")


if __name__ == "__main__":
    main()
