"""Benchmark campaigns: the same problems solved in several ways, stored, resumed and tabulated."""

from stackroute.aliases import old_names
from stackroute.bench.campaign_file.reading import read_campaign
from stackroute.bench.comparison.records import Comparison, Setup, Summary, Trial
from stackroute.bench.comparison.running import ComparisonError, compare
from stackroute.bench.definition.campaign import Campaign, Instance, Published
from stackroute.bench.definition.solver_config import SolverConfig
from stackroute.bench.results.benchmark_results import BenchmarkResults
from stackroute.bench.results.row import RunRow
from stackroute.bench.runner import CampaignError, run_campaign
from stackroute.bench.suites import suite

__all__ = [
    "BenchmarkResults",
    "Campaign",
    "CampaignError",
    "Comparison",
    "ComparisonError",
    "Entrant",
    "Findings",
    "Instance",
    "Published",
    "Row",
    "RunRow",
    "Setup",
    "SolverConfig",
    "Summary",
    "Trial",
    "compare",
    "read_campaign",
    "run_campaign",
    "suite",
]

__getattr__ = old_names(__name__)
