"""The formulations by name, and their model files."""

from stackroute.backends.model_file import write_model
from stackroute.control import Settings, StopToken
from stackroute.files import FilePath
from stackroute.models.fleet.formulation import annotated_model
from stackroute.models.m1_network import NetworkModel
from stackroute.models.m2_flow import FlowModel
from stackroute.models.m3_path import PathModel
from stackroute.models.routing import RoutingModel
from stackroute.models.scope import require_three_index
from stackroute.models.tour_problem import TourProblem
from stackroute.problem import Problem

FORMULATIONS: dict[str, type[RoutingModel]] = {"M1": NetworkModel, "M2": FlowModel, "M3": PathModel}


def write_formulation(problem: Problem, settings: Settings, path: FilePath) -> None:
    """Write a model as it is before any row is generated, with notes on the rows that it lacks.

    Args:
        problem: A problem with at least one request.
        settings: They name the formulation and the cuts.
        path: A file that ends in `.lp` or `.mps`.
    """
    if settings.formulation == "three-index":
        require_three_index(problem)
        write_model(annotated_model(problem), path)
        return
    tours = TourProblem(problem)
    formulation = FORMULATIONS[settings.formulation](tours, StopToken())
    graph, notes = tours.graph, formulation.model.notes
    notes += [
        f"stackroute formulation {settings.formulation}. On its own, this file is a relaxation.",
        "Lazy rows, absent from this file:",
        "  subtour elimination (4)",
        "  precedence (5)",
        f"  infeasible paths (19), {formulation.left_to_path_cuts}",
        f"Optional cuts, also absent: {', '.join(settings.cuts) or 'none'}",
        f"The objective is the distance. The cost adds the vehicle's fixed {tours.vehicle.fixed_cost:g}.",
        "x_A_B = 1 if B follows A. pI and dI are the pickup and the delivery of item I.",
    ]
    if graph.transfer is not None:
        notes.append("The junction lies between the last pickup and the first delivery.")
    notes += [f"item {number}: request {request.id}" for number, request in enumerate(problem.requests, 1)]
    notes += [f"stack {number}: compartment {part.id}" for number, part in enumerate(tours.vehicle.hold, 1)]
    write_model(formulation.model, path)
