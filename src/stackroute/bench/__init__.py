"""Measurements: the same problems solved in several ways."""

from stackroute.bench.comparison import Comparison, Setup, Summary, Trial
from stackroute.bench.runner import ComparisonError, compare

__all__ = ["Comparison", "ComparisonError", "Setup", "Summary", "Trial", "compare"]
