from collections.abc import Sequence

from stackroute._core import StopToken

class StopLoading:
    compartment: int
    rehandled: list[int]

class Evaluation:
    feasible: bool
    exact: bool
    cost: float
    loading: list[StopLoading]

class PathEvaluator:
    def __init__(self, indexed: object) -> None: ...
    def evaluate(
        self,
        path: Sequence[int],
        durations: Sequence[float],
        changes_location: Sequence[bool],
        beam: int,
        stop: StopToken,
    ) -> Evaluation: ...
