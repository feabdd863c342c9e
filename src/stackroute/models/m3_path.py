"""M3, the infeasible-path formulation (section 2.2 of Côté et al.)."""

from stackroute.models.routing import RoutingModel


class PathModel(RoutingModel):
    """Formulation M3: the routing core alone, with every loading rule left to the lazy rows (19).

    Each integral tour goes to the packing kernel, which solves (20)-(23).
    """

    left_to_path_cuts = "which carry every loading rule: LIFO, capacity, goods and weight"
