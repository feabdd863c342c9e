"""Problem files at the edges of what can be stated, each as a change to one small problem."""

import copy
import math
import sys

LARGEST = sys.float_info.max
_PLACES = 5
_LINE = [[abs(a - b) * 1.5 for b in range(_PLACES)] for a in range(_PLACES)]

# A goes from 1 to 3 and B from 2 to 4, in one stack, on an open route. Nesting them is best.
_BASE = {
    "format": "stackroute-problem/1",
    "locations": [{"id": str(x), "x": 1.5 * x, "y": 0} for x in range(_PLACES)],
    "requests": [
        {"id": "A", "pickup": {"location": "1"}, "delivery": {"location": "3"}},
        {"id": "B", "pickup": {"location": "2"}, "delivery": {"location": "4"}},
    ],
    "vehicles": [
        {"id": "v", "start": "0", "end": None, "count": 1, "compartments": [{"id": "s", "access": "lifo"}]}
    ],
}
_PLACES_OF = {
    "A": ("requests", 0),
    "B": ("requests", 1),
    "v": ("vehicles", 0),
    "s": ("vehicles", 0, "compartments", 0),
    "p": ("locations", 1),
}


def document(changes):
    """`{"A.pickup.window": [0, 1]}` sets a field. `AB` is both requests, and `p` a location."""
    changed = copy.deepcopy(_BASE)
    for key, value in changes.items():
        *path, field = key.split(".")
        for owner in [_PLACES_OF[letter] for letter in path[0]] if path else [()]:
            holder = changed
            for step in (*owner, *path[1:]):
                holder = holder[step]
            holder[field] = copy.deepcopy(value)
    return changed


def _legs(factor=1.0, **costs):
    """`_12=9` sets the leg from 1 to 2."""
    return [[costs.get(f"_{a}{b}", _LINE[a][b] * factor) for b in range(_PLACES)] for a in range(_PLACES)]


def _epoch(origin, spare):
    """The best plan delivers A at `origin` + 10.5, and every other plan later or at a higher cost."""
    return {
        "v.window": [origin, origin + 1000],
        "AB.pickup.service": 1,
        "AB.delivery.service": 1,
        "A.delivery.window": [origin, origin + 10.5 + spare],
    }


_TWO_STACKS = [{"id": name, "access": "lifo", "min_capacity": LARGEST} for name in "st"]

# These have the answer of the exhaustive solver.
SOLVABLE = {
    "no requests": {"requests": []},
    "no requests and no vehicle": {"requests": [], "v.count": 0},
    "one request": {"requests": _BASE["requests"][:1]},
    "one request at the depot": {"requests": [{"id": "A", "pickup": "0", "delivery": "0"}]},
    "no vehicle": {"v.count": 0},
    "countless vehicles": {"v.count": 10**400},
    "one location": {"AB.pickup.location": "0", "AB.delivery.location": "0"},
    "shared locations": {"B.pickup.location": "1", "B.delivery.location": "3"},
    "no distances": {"distances": _legs(0)},
    "no distances but a fixed cost": {"distances": _legs(0), "v.fixed_cost": 1e-6},
    "a cost of staying": {"distances": _legs(_11=7), "B.pickup.location": "1"},
    "no sizes and no room": {"AB.size": 0, "v.capacity": 0, "v.max_weight": 0},
    "no room": {"v.capacity": 0},
    "no time": {"durations": _legs(0), "v.window": [0, 0]},
    "costs of 1e9": {"distances": _legs(1e9), "v.fixed_cost": 1e9},
    "costs of 1e-6": {"distances": _legs(1e-6), "v.fixed_cost": 1e-6},
    "costs of 1e-6 and one of 1e9": {"distances": _legs(1e-6, _12=1e9)},
    "costs of 1e-6 and a fixed cost of 1e9": {"distances": _legs(1e-6), "v.fixed_cost": 1e9},
    "costs of 1e9 that differ by 1": {"distances": [[1e9 + leg / 1.5 for leg in row] for row in _LINE]},
    "times of 1e30 on needless legs, and one deadline": {
        "durations": _legs(_12=1e30, _43=1e30, _41=1e30),
        "A.pickup.window": [0, 100],
    },
    "loads of 1e9 that just fit": {"AB.size": 1e9, "v.capacity": 2e9},
    "loads of 1e9 that miss by 1": {"AB.size": 1e9, "v.capacity": 2e9 - 1},
    "weights of 1e9 that miss by 1": {"AB.weight": 1e9, "v.max_weight": 2e9 - 1},
    "loads of 1e-6 that just fit": {"AB.size": 1e-6, "s.capacity": 2e-6},
    "loads of 1e-6 that miss": {"AB.size": 1e-6, "s.capacity": 1.99e-6},
    "loads of 1e9 and 1e-6": {"A.size": 1e9, "B.size": 1e-6},
    "the largest limits": {"v.capacity": LARGEST, "v.max_weight": LARGEST, "v.window": [0, LARGEST]},
    "an endless window": {"A.pickup.window": [5, None]},
    **{
        f"epoch {unit}, {words}": _epoch(origin, spare)
        for unit, origin in (("seconds", 1.7e9), ("milliseconds", 1.7e12))
        for words, spare in (("just in time", 0), ("late by 1", -1), ("late on every route", -6))
    },
}
# These may also be refused, or left without a proof.
NEAR_OVERFLOW = {
    "costs of 1e300": {"distances": _legs(1e300)},
    "costs of 1e-310": {"distances": _legs(1e-310)},
    "the largest costs on needless legs": {"distances": _legs(_12=LARGEST, _43=LARGEST, _41=LARGEST)},
    "the largest loads": {"AB.size": LARGEST, "AB.weight": LARGEST},
    "the largest loads, one at a time": {"AB.size": 1e308, "v.capacity": 1.5e308},
    "the largest loads at once": {"AB.size": 1e308, "v.capacity": 1.5e308, "pickups_first": True},
    "the largest compartments": {"v.compartments": _TWO_STACKS},
    "the largest service, with a deadline": {"AB.pickup.service": 1e308, "v.window": [0, 100]},
    "the largest times on needless legs": {
        "durations": _legs(_12=LARGEST, _43=LARGEST, _41=LARGEST),
        "v.window": [0, 100],
    },
    "the largest times on needless legs, and one deadline": {
        "durations": _legs(_12=LARGEST, _43=LARGEST, _41=LARGEST),
        "A.pickup.window": [0, 100],
    },
    "the largest costs": {"distances": [[LARGEST] * _PLACES] * _PLACES},
    "the largest fixed cost": {"distances": _legs(1e300), "v.fixed_cost": LARGEST},
    "the largest service": {"AB.pickup.service": LARGEST},
    "the largest times by speed": {"distances": _legs(1e300), "speed": 1e-9},
}

_NUMBERS = (
    "A.size A.weight A.pickup.service v.fixed_cost v.capacity v.max_weight v.rehandle_time v.count "
    "s.capacity s.min_capacity speed"
)
_BAD_NUMBERS = (math.nan, math.inf, -math.inf, -1)

# Each with a word that its error must have.
INVALID = [
    *(({key: bad}, key.split(".")[-1]) for key in _NUMBERS.split() for bad in _BAD_NUMBERS),
    *(({key: _legs(_12=bad)}, key) for key in ("distances", "durations") for bad in _BAD_NUMBERS),
    *(({"p.x": bad}, "x") for bad in (*_BAD_NUMBERS[:3], 1e200)),
    *(
        ({key: window}, "window")
        for key in ("A.pickup.window", "v.window")
        for window in (
            [5, 4],
            [-1, 4],
            [math.nan, 4],
            [0, math.nan],
            [math.inf, math.inf],
            [0, -math.inf],
            [1],
        )
    ),
    *(
        ({key: rows}, key)
        for key in ("distances", "durations")
        for rows in ([*_LINE[:-1], _LINE[-1][:-1]], _LINE[:-1], [row[:-1] for row in _LINE[:-1]], [], [[]])
    ),
    ({"B.id": "A"}, "twice"),
    ({"p.id": "0"}, "twice"),
    ({"vehicles": _BASE["vehicles"] * 2}, "twice"),
    ({"v.compartments": [{"id": "s"}] * 2}, "twice"),
    ({"vehicles": []}, "vehicle"),
    ({"locations": []}, "location"),
]
