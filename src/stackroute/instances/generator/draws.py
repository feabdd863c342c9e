"""The random draws that the recipes share."""

import hashlib
from typing import Literal

from stackroute.instances.benchmarks.java_random import JavaRandom

InstanceClass = Literal["C1", "C2"]


def random_stream(key: object) -> JavaRandom:
    """Return a random generator whose seed is a hash of the text of `key`."""
    # Neighbouring seeds would begin with nearly the same draws.
    return JavaRandom(int.from_bytes(hashlib.sha256(str(key).encode()).digest()[:6]))


def random_pairs(nodes: list[int], random: JavaRandom) -> list[tuple[int, int]]:
    """Return a random perfect matching of `nodes`, as sorted (pickup, delivery) pairs."""
    left = list(nodes)
    shuffled = [left.pop(random.between(0, len(left) - 1)) for _ in nodes]
    return sorted(zip(shuffled[::2], shuffled[1::2], strict=True))
