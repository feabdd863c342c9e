"""Seeded random VROOM inputs, which between them use every key of its API."""

import math
import random
from typing import Any

Json = dict[str, Any]
HOUR = 3600
_TYPES = ("old", "new")


def random_input(seed: int, least: int = 5, most: int = 60) -> Json:
    """Return an input with `least` to `most` tasks. Each key is in use in about half of the inputs."""
    return _Drawing(random.Random(seed), least, most).document()


class _Drawing:
    """The random choices of one input."""

    def __init__(self, rng: random.Random, least: int, most: int) -> None:
        self.rng, self.in_use = rng, {}
        self.tasks = rng.randint(least, most)
        self.dimensions = rng.choice([0, 1, 1, 2, 3, 4])
        self.origin = rng.choice([0, 1_600_416_000])
        self.points = [(rng.uniform(0, 0.4), rng.uniform(0, 0.3)) for _ in range(self.tasks * 3 // 4 + 3)]
        self.profiles = ["car", "truck"] if self.uses("profile") else ["car"]
        self.has_distances, self.has_costs = self.uses("distances"), self.uses("cost matrix", 0.2)

    def uses(self, key: str, share: float = 0.5) -> bool:
        return self.in_use.setdefault(key, self.rng.random() < share)

    def some(self, chance: float = 0.6, **choices: Any) -> Json:
        """Return some of those keys that this input uses."""
        return {key: value for key, value in choices.items() if self.uses(key) and self.rng.random() < chance}

    def document(self) -> Json:
        rng = self.rng
        pairs = rng.choice(
            [0, rng.randint(0, self.tasks // 2), rng.randint(0, self.tasks // 2), self.tasks // 2]
        )
        jobs = [self.job(number) for number in range(1, self.tasks - 2 * pairs + 1)]
        shipments = [self.shipment(number) for number in range(1, pairs + 1)]
        vehicles = [self.vehicle(1)]
        for number in range(2, rng.randint(1, 2 + self.tasks // 8) + 1):
            vehicles.append(vehicles[-1] | {"id": number} if rng.random() < 0.3 else self.vehicle(number))
        matrices = {name: self.matrices(rank) for rank, name in enumerate(self.profiles)}
        document = {"vehicles": vehicles, "jobs": jobs, "shipments": shipments}
        if self.uses("steps", 0.15):
            # Most such routes are illegal, and the benchmark then takes them out again.
            ends = [{"type": end, "id": 1} for end in ("pickup", "delivery")]
            vehicles[0] = vehicles[0] | {
                "steps": [{"type": "start"}, *([{"type": "job", "id": 1}] if jobs else ends), {"type": "end"}]
            }
        if [*matrices] == ["car"] and len(matrices["car"]) == 1 and self.uses("matrix"):
            return document | {"matrix": matrices["car"]["durations"]}
        return document | {"matrices": matrices}

    def matrices(self, rank: int) -> Json:
        def matrix(scale: float) -> list[list[int]]:
            return [
                [round(scale * math.dist(a, b) * self.rng.uniform(1, 1.2)) for b in self.points]
                for a in self.points
            ]

        distances = {"distances": matrix(100_000)} if self.has_distances else {}
        costs = {"costs": matrix(3000)} if self.has_costs and rank == 0 else {}
        return {"durations": matrix(6000 + 2000 * rank), **distances, **costs}

    def amount(self, least: int, most: int) -> list[int]:
        return [self.rng.randint(least, most) for _ in range(self.dimensions)]

    def windows(self, first: float, last: float, shortest: int, longest: int) -> list[list[int]]:
        windows, opens = [], self.origin + self.rng.randint(round(first * HOUR), round(last * HOUR))
        for _ in range(self.rng.randint(1, 3) if self.uses("several windows") else 1):
            windows.append([opens, opens + self.rng.randint(shortest, longest)])
            opens = windows[-1][1] + self.rng.randint(1, HOUR)
        return windows

    def place(self, key: str, index: int) -> Json:
        x, y = self.points[index]
        coordinates = {key: [round(2 + x, 5), round(48 + y, 5)]} if self.uses("coordinates") else {}
        return {f"{key}_index": index, **coordinates}

    def task(self, number: int, first: float = 0, last: float = 6) -> Json:
        rng = self.rng
        return {
            "id": number,
            **self.place("location", rng.randrange(len(self.points))),
            **self.some(
                description=f"task {number}",
                setup=rng.randint(0, 600),
                service=rng.randint(0, 900),
                setup_per_type={rng.choice(_TYPES): rng.randint(0, 600)},
                service_per_type={rng.choice(_TYPES): rng.randint(0, 900)},
                time_windows=self.windows(first, last, 900, 2 * HOUR),
            ),
        }

    def needs(self) -> Json:
        return self.some(0.5, skills=[self.rng.randint(1, 3)], priority=self.rng.choice([1, 5, 10, 37, 100]))

    def job(self, number: int) -> Json:
        keys = self.rng.choice(
            [["delivery"], ["delivery"], ["pickup"], ["delivery", "pickup"], ["amount"], []]
        )
        return self.task(number) | self.needs() | {key: self.amount(0, 5) for key in keys if self.dimensions}

    def shipment(self, number: int) -> Json:
        ends = {"pickup": self.task(number, 0, 4), "delivery": self.task(number, 2, 7)}
        return ends | self.needs() | ({"amount": self.amount(0, 6)} if self.dimensions else {})

    def vehicle(self, number: int) -> Json:
        rng = self.rng
        profile = rng.choice(self.profiles)
        ends = rng.choice([["start", "end"], ["start"], ["end"]]) if self.uses("open") else ["start", "end"]
        costs = self.some(fixed=rng.randint(0, 5000), per_task_hour=rng.choice([900, 3600, 5000]))
        if not (self.has_costs and profile == "car"):
            costs |= self.some(per_hour=rng.choice([0, 1800, 2500, 7200]))
        vehicle = {"id": number, "profile": profile, "costs": costs, "capacity": self.amount(6, 25)}
        for end in ends:
            vehicle |= self.place(end, rng.randrange(3))
        if self.has_distances:
            costs |= self.some(per_km=rng.choice([10, 55, 120]))
            vehicle |= self.some(max_distance=rng.randint(60_000, 250_000))
        opens = self.origin + rng.randint(0, HOUR)
        return vehicle | self.some(
            description=f"vehicle {number}",
            type=rng.choice(_TYPES),
            skills=rng.sample([1, 2, 3], rng.randint(1, 3)),
            time_window=[opens, opens + rng.randint(7 * HOUR, 10 * HOUR)],
            breaks=[self.rest(1, 2), self.rest(2, 5)][: rng.randint(1, 2)],
            speed_factor=rng.choice([0.7, 0.85, 1.1, 1.33, 1.6]),
            max_tasks=rng.randint(2, 16),
            max_travel_time=rng.randint(HOUR, 5 * HOUR),
        )

    def rest(self, number: int, hour: int) -> Json:
        return {
            "id": number,
            "time_windows": self.windows(hour, hour + 1, 0, HOUR),
            "service": self.rng.randint(0, 2700),
            **self.some(description=f"break {number}", max_load=self.amount(2, 12)),
        }
