"""Orders that c61b807 read are the same problem today. The digests are its own; never write one anew."""

import pytest

from stackroute import read
from stackroute.bench.storage.fingerprints import problem_digest

ORDER = {"id": "A", "pickup_x": 1, "pickup_y": 1, "delivery_x": 2, "delivery_y": 2}
FROM_NONE = [
    ORDER | {"pickup_location": "None"},
    ORDER | {"id": "B", "pickup_location": "None", "pickup_x": None, "pickup_y": None},
]


@pytest.mark.parametrize(
    ("orders", "digest"),
    [
        ([ORDER | {"customer": "the bakery", "delivery_notes": "ring twice"}], "e79b6ba68da6aff23cd8e377"),
        (FROM_NONE, "c39103834ea0f4a96eb5f3d9"),
    ],
    ids=["columns for people", "a town called None"],
)
def test_the_digest_is_the_released_one(orders, digest):
    assert problem_digest(read(orders, depot=(0, 0))) == digest
