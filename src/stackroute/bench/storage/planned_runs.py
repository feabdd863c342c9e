"""The runs that a campaign asks for, each with the name of the file that will hold it."""

import hashlib
import re
from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

from stackroute.bench.definition.campaign import Campaign, Instance
from stackroute.bench.definition.solver_config import SolverConfig
from stackroute.bench.storage.fingerprints import config_digest, instance_fingerprints


class PlannedRun(NamedTuple):
    """One instance, solver configuration and seed, with the digests that identify the run."""

    instance: Instance
    config: SolverConfig
    seed: int
    problem_digest: str
    config_digest: str
    has_route_rules: bool

    @property
    def file_name(self) -> str:
        """The name of the run's file. Its last part is a digest of all that defines the run."""
        identity = f"{self.problem_digest} {self.config_digest} {self.seed} {self.instance.name!a}"
        key = hashlib.sha256(identity.encode()).hexdigest()[:20]
        return f"{_slug(self.instance.name)}.{_slug(self.config.name)}.{self.seed}.{key}.json"


def planned_runs(campaign: Campaign, memo: dict[str, str]) -> Iterator[PlannedRun]:
    """Yield the campaign's runs in order. `memo` is that of `instance_fingerprints`.

    The configurations take turns on each instance, so that a slow hour of the machine hits them alike.
    """
    configs = [(config, config_digest(config)) for config in campaign.configs]
    fingerprints = instance_fingerprints(campaign.instances, memo)
    for instance, problem in zip(campaign.instances, fingerprints, strict=True):
        for seed, (config, digest) in product(campaign.seeds, configs):
            yield PlannedRun(instance, config, seed, problem.digest, digest, problem.has_route_rules)


@cache
def _slug(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9-]+", "_", name)[-60:].lstrip("-")
