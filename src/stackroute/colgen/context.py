"""What all parts of one search share."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from stackroute.backends import load_backend
from stackroute.colgen.layout import Layout, Path
from stackroute.colgen.master.restricted_master import RestrictedMaster
from stackroute.colgen.master.rows import MasterRow
from stackroute.colgen.pricing.neighbourhoods import NgNeighbourhoods
from stackroute.colgen.pricing.oracle import PricingOracle
from stackroute.colgen.pricing.reduced_costs import DualMapping
from stackroute.colgen.pricing.subproblems import Subproblems
from stackroute.colgen.statistics import SearchStatistics
from stackroute.control import Run
from stackroute.control.polling import poll
from stackroute.problem.travel import Floats

DEFAULT_BACKEND = "highs"


class SearchContext:
    def __init__(self, layout: Layout, run: Run, statistics: SearchStatistics) -> None:
        self.layout, self.settings, self.stop, self.statistics = layout, run.settings, run.stop, statistics
        self.backend = load_backend(run.settings.backend or DEFAULT_BACKEND)
        self.fleet = Subproblems(layout, run.settings, run.stop)
        poll(run.stop)
        self.neighbourhoods = NgNeighbourhoods(self.fleet, run.settings)
        self.pricing = PricingOracle(self.fleet, run, statistics)
        self.graphs = self.pricing.explicit_graphs()
        poll(run.stop)

    @contextmanager
    def master(
        self, costs: Floats, penalty: float, rows: Sequence[MasterRow], routes: Iterable[Path]
    ) -> Iterator[RestrictedMaster]:
        with self.backend.create_lp() as program:
            master = RestrictedMaster(program, self.layout, costs, penalty)
            master.add_rows(rows)
            master.add_routes(filter(self.neighbourhoods.allows, routes))
            yield master

    def dual_mapping(self, master: RestrictedMaster) -> DualMapping:
        return DualMapping(self.layout, master.costs, master.rows, self.neighbourhoods.flags)
