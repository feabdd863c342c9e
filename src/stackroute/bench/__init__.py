"""Measurements: the same problems solved in several ways."""

from stackroute.bench.campaign import Campaign, Instance, Published
from stackroute.bench.campaign_file import read_campaign
from stackroute.bench.comparison import Comparison, Setup, Summary, Trial
from stackroute.bench.conductor import CampaignError, run_campaign
from stackroute.bench.entrant import Entrant
from stackroute.bench.findings import Findings
from stackroute.bench.row import Row
from stackroute.bench.runner import ComparisonError, compare
from stackroute.bench.suites import suite

__all__ = [
    "Campaign",
    "CampaignError",
    "Comparison",
    "ComparisonError",
    "Entrant",
    "Findings",
    "Instance",
    "Published",
    "Row",
    "Setup",
    "Summary",
    "Trial",
    "compare",
    "read_campaign",
    "run_campaign",
    "suite",
]
