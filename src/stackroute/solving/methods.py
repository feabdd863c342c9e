"""Picks and chains the methods."""

from stackroute import colgen, enumeration, heuristics, models
from stackroute.control import Method as Method
from stackroute.control import Settings
from stackroute.errors import UnsupportedError
from stackroute.problem import Problem
from stackroute.solving import one_vehicle
from stackroute.solving.warm_start import with_heuristic_start

# Past this size a proof is too unlikely for `auto` to take time from the heuristic.
_MOST_REQUESTS_TO_PROVE = 200


def choose_method(problem: Problem, settings: Settings) -> tuple[str, str | None, Method]:
    """The method's name, why `auto` chose it, and the method with its starting heuristic."""
    if settings.method != "auto":
        return settings.method, None, _named_method(problem, settings)
    if settings.formulation == "three-index" and not models.three_index_unsupported(problem):
        return (
            "branch-and-cut",
            "the three-index formulation was named",
            with_heuristic_start(models.three_index),
        )
    feature = models.unsupported_feature(problem)
    if feature is None:
        return one_vehicle.choose(problem, settings)
    requests = len(problem.requests)
    if requests > _MOST_REQUESTS_TO_PROVE:
        return "heuristic", f"more than {_MOST_REQUESTS_TO_PROVE} requests", heuristics.ruin_and_recreate
    one_round = int(100 + 22 * requests**1.5)
    return (
        "branch-and-price",
        feature.partition(" (")[0],
        with_heuristic_start(colgen.branch_and_price, one_round),
    )


def _named_method(problem: Problem, settings: Settings) -> Method:
    match settings.method:
        case "heuristic":
            return heuristics.ruin_and_recreate
        case "genetic":
            return heuristics.genetic_search
        case "branch-and-price":
            return colgen.branch_and_price
        case "enumeration":
            if feature := enumeration.unsupported_feature(problem):
                raise UnsupportedError(f"enumeration cannot handle {feature}; branch-and-price can")
            return one_vehicle.enumeration_method(problem)
    if settings.formulation == "three-index":
        models.require_three_index(problem)
        return with_heuristic_start(models.three_index)
    models.require_supported(problem)
    return with_heuristic_start(models.branch_and_cut)
