"""What all parts of one search share."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from stackroute.backends import load_backend
from stackroute.colgen.heuristic_schedule import HeuristicSchedule
from stackroute.colgen.master.restricted_master import RestrictedMaster
from stackroute.colgen.master.route_costs import RouteCosts
from stackroute.colgen.master.rows import MasterRow
from stackroute.colgen.objective import Objective
from stackroute.colgen.pricing.neighbourhoods import NgNeighbourhoods
from stackroute.colgen.pricing.oracle import PricingOracle
from stackroute.colgen.pricing.reduced_costs import DualMapping
from stackroute.colgen.pricing.subproblems import Subproblems
from stackroute.colgen.statistics import SearchStatistics
from stackroute.control import Run
from stackroute.control.polling import poll
from stackroute.problem.indexed import Path

DEFAULT_BACKEND = "highs"


class SearchContext:
    """The backend, the pricing subproblems with their graphs, and the incumbent of one search.

    Raises:
        Stopped: If a limit comes while they are built.
    """

    def __init__(
        self, objective: Objective, run: Run, heuristic: HeuristicSchedule, statistics: SearchStatistics
    ) -> None:
        self.objective, self.indexed, self.settings, self.stop = (
            objective,
            objective.indexed,
            run.settings,
            run.stop,
        )
        self.heuristic, self.incumbent, self.statistics = heuristic, heuristic.incumbent, statistics
        self.backend = load_backend(run.settings.backend or DEFAULT_BACKEND)
        self.subproblems = Subproblems(self.indexed, run.settings, run.stop)
        poll(run.stop)
        self.neighbourhoods = NgNeighbourhoods(self.subproblems, run.settings)
        self.pricing = PricingOracle(self.subproblems, run, statistics)
        self.graphs = self.pricing.explicit_graphs()
        poll(run.stop)

    @contextmanager
    def master(
        self, costs: RouteCosts, penalty: float, rows: Sequence[MasterRow], routes: Iterable[Path]
    ) -> Iterator[RestrictedMaster]:
        """Open a restricted master with these rows and routes. Its artificial columns cost `penalty`."""
        with self.backend.create_lp() as program:
            master = RestrictedMaster(program, self.indexed, costs, penalty)
            master.add_rows(rows)
            master.add_routes(filter(self.neighbourhoods.allows, routes))
            yield master

    def best_columns(self) -> list[Path]:
        """Return the routes of the best plan, in the form that pricing would give them."""
        return list(filter(None, map(self.subproblems.column, self.incumbent.best)))

    def dual_mapping(self, master: RestrictedMaster) -> DualMapping:
        """Return the mapping from the master's duals to reduced costs, for its present rows and costs."""
        return DualMapping(self.indexed, master.costs, master.rows, self.neighbourhoods.flags)
