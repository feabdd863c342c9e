"""What `solve` and the methods say to each other."""

from stackroute._core import StopToken
from stackroute.control.run import Method, Outcome, Progress, Run
from stackroute.control.settings import Settings

__all__ = ["Method", "Outcome", "Progress", "Run", "Settings", "StopToken"]
