"""The reader of VROOM's JSON input."""

from stackroute.instances.vroom.translation import parse

__all__ = ["parse"]
