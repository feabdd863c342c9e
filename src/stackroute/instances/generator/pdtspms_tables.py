"""Instances in the shape of Tables 2 and 3 of Côté et al., CIRRELT-2010-55, whose own are not public."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from stackroute.files import FilePath
from stackroute.instances.generator import InstanceClass, generate_pdtspms
from stackroute.problem import Problem

# The stacks and their capacity, for each TSPLIB base and class.
HOLDS: dict[str, dict[InstanceClass, tuple[int, int]]] = {
    "a280": {"C1": (2, 2), "C2": (2, 12)},
    "att532": {"C1": (3, 3), "C2": (2, 15)},
    "brd14051": {"C1": (2, 2), "C2": (3, 11)},
    "d15112": {"C1": (3, 2), "C2": (3, 10)},
    "d18512": {"C1": (2, 3), "C2": (2, 14)},
    "fnl4461": {"C1": (4, 1), "C2": (3, 10)},
    "nrw1379": {"C1": (3, 2), "C2": (4, 10)},
    "pr1002": {"C1": (2, 2), "C2": (3, 13)},
    "ts225": {"C1": (2, 2), "C2": (2, 12)},
}
NODES = (23, 27, 31, 35, 39, 43)


def table_instances(tsplib_folder: FilePath) -> dict[str, Callable[[], Problem]]:
    """Return the 108 instances by name, such as `a280-23-C1`, each as a function that generates it.

    Args:
        tsplib_folder: The folder that holds the nine TSPLIB files of `HOLDS`.
    """
    return {
        f"{base}-{nodes}-{instance_class}": partial(
            generate_pdtspms,
            instance_class=instance_class,
            requests=nodes // 2,
            tsplib=Path(tsplib_folder) / f"{base}.tsp",
            stacks=stacks,
            stack_capacity=capacity,
        )
        for base, holds in HOLDS.items()
        for instance_class, (stacks, capacity) in holds.items()
        for nodes in NODES
    }
