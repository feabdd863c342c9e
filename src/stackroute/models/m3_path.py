"""M3, the infeasible-path formulation (section 2.2 of Côté et al.)."""

from stackroute.models.routing import RoutingModel


class PathModel(RoutingModel):
    """The routing core and nothing more: all that it knows of the hold arrives as lazy rows (19).

    Each integral tour goes to the packing kernel, which solves (20)-(23).
    """

    left_to_path_cuts = "which carry every loading rule: LIFO, capacity, goods and weight"
