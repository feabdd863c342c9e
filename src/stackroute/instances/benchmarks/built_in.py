"""Petersen and Madsen's R00 to R19, drawn again from the seeds that reproduce their files."""

from stackroute.errors import InputError
from stackroute.instances.benchmarks.dtspms import double_tsp
from stackroute.instances.benchmarks.java_random import JavaRandom
from stackroute.instances.benchmarks.metrics import Rounding, require_matrix_fits
from stackroute.instances.benchmarks.tsplib import TsplibNodes
from stackroute.problem import Problem

# The seeds of the pickup region and of the delivery region.
_SEEDS = {
    "R00": (234876, 9386),
    "R01": (347, 93486),
    "R02": (97453291, 1871),
    "R03": (984272, 6918),
    "R04": (1960, 69706781),
    "R05": (934, 3204),
    "R06": (2349605, 8483),
    "R07": (104, 83761),
    "R08": (10034, 71496),
    "R09": (43846, 64923),
    "R10": (10, 101),
    "R11": (11, 111),
    "R12": (12, 121),
    "R13": (13, 131),
    "R14": (14, 141),
    "R15": (15, 151),
    "R16": (16, 161),
    "R17": (17, 171),
    "R18": (18, 181),
    "R19": (19, 191),
}
_PUBLISHED_REQUESTS = 33


def generate(name: str, requests: int | None, rounding: Rounding | None = None) -> Problem:
    """Return the double TSP of this name, with 33 requests unless `requests` says otherwise."""
    if name not in _SEEDS:
        raise InputError("is neither a file nor one of the built-in problems, R00 to R19")
    count = requests or _PUBLISHED_REQUESTS
    require_matrix_fits(2 * count + 1)
    pickups, deliveries = (_region(seed, count) for seed in _SEEDS[name])
    return double_tsp(name, pickups, deliveries, rounding)


def _region(seed: int, customers: int) -> TsplibNodes:
    random = JavaRandom(seed)
    points = ((50.0, 50.0), *((100 * random.fraction(), 100 * random.fraction()) for _ in range(customers)))
    return TsplibNodes(tuple(map(str, range(len(points)))), points)
