"""The runs that a campaign asks for, each with the name of the file that will hold it."""

import hashlib
import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from stackroute.bench.campaign import Campaign, Instance
from stackroute.bench.entrant import OUR_SOLVER, Entrant
from stackroute.bench.fingerprints import digest, instance_digests


class Job(NamedTuple):
    instance: Instance
    entrant: Entrant
    seed: int
    problem_digest: str
    entrant_digest: str

    @property
    def file_name(self) -> str:
        """The digest at its end covers all that defines the run; the rest is for people."""
        identity = f"{self.problem_digest} {self.entrant_digest} {self.seed} {self.instance.name!a}"
        key = hashlib.sha256(identity.encode()).hexdigest()[:20]
        return f"{_slug(self.instance.name)}.{_slug(self.entrant.name)}.{self.seed}.{key}.json"


def jobs_of(campaign: Campaign, memo: dict[str, str]) -> Iterator[Job]:
    """The entrants take turns on each instance, so that a slow hour of the machine hits them alike."""
    entrants = [(entrant, _entrant_digest(entrant)) for entrant in campaign.entrants]
    digests = instance_digests(campaign.instances, memo)
    for instance, problem_digest in zip(campaign.instances, digests, strict=True):
        for seed in campaign.seeds:
            for entrant, entrant_digest in entrants:
                yield Job(instance, entrant, seed, problem_digest, entrant_digest)


def _entrant_digest(entrant: Entrant) -> str:
    keywords = entrant.keywords
    if entrant.solver == OUR_SOLVER:
        # Leaving out what is unset lets a later version add a setting and still resume.
        keywords = {name: value for name, value in keywords.items() if value is not None}
    return digest([entrant.name, entrant.solver, keywords])


@cache
def _slug(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9-]+", "_", name)[-60:].lstrip("-")
