"""M3, the infeasible-path formulation (section 2.2 of Côté et al.)."""

from stackroute.models.routing import RoutingModel


class PathModel(RoutingModel):
    """Formulation M3: the routing core alone, with every loading rule left to the lazy rows (19).

    Each integral tour is tested by solving the packing problem (20)-(23), in cpp/loading/packing.cpp.
    """

    left_to_path_cuts = "which carry every loading rule: LIFO, capacity, goods and weight"
