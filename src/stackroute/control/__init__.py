"""The interface between `solve` and the methods: settings, progress, outcomes and limits."""

from stackroute._core import StopToken
from stackroute.control.run import Method, Outcome, Progress, Run
from stackroute.control.settings import Settings

__all__ = ["Method", "Outcome", "Progress", "Run", "Settings", "StopToken"]
