"""The program `stackroute`, and `python -m stackroute`."""

import sys


def main() -> None:
    try:
        from stackroute import cli
    except KeyboardInterrupt:
        sys.exit(130)
    cli.main()


if __name__ == "__main__":
    main()
