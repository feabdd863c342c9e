"""What `solve` and the methods say to each other."""

from stackroute._core import StopToken
from stackroute.control.run import Outcome, Progress, Run
from stackroute.control.settings import Settings

__all__ = ["Outcome", "Progress", "Run", "Settings", "StopToken"]
