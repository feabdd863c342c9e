"""What all parts of one search share."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from stackroute.backends import load_backend
from stackroute.colgen.fleet import Fleet
from stackroute.colgen.layout import Layout, Path
from stackroute.colgen.master import Master
from stackroute.colgen.neighbourhoods import Neighbourhoods
from stackroute.colgen.prices import PriceList
from stackroute.colgen.pricing import Pricing
from stackroute.colgen.rows import MasterRow
from stackroute.colgen.tally import Tally
from stackroute.control import Run
from stackroute.control.polling import poll
from stackroute.problem.travel import Floats

DEFAULT_BACKEND = "highs"


class Workshop:
    def __init__(self, layout: Layout, run: Run, tally: Tally) -> None:
        self.layout, self.settings, self.stop, self.tally = layout, run.settings, run.stop, tally
        self.backend = load_backend(run.settings.backend or DEFAULT_BACKEND)
        self.fleet = Fleet(layout, run.settings, run.stop)
        poll(run.stop)
        self.neighbourhoods = Neighbourhoods(self.fleet, run.settings)
        self.pricing = Pricing(self.fleet, run, tally)
        self.graphs = self.pricing.whole_graphs()
        poll(run.stop)

    @contextmanager
    def master(
        self, costs: Floats, penalty: float, rows: Sequence[MasterRow], routes: Iterable[Path]
    ) -> Iterator[Master]:
        with self.backend.create_lp() as program:
            master = Master(program, self.layout, costs, penalty)
            master.add_rows(rows)
            master.add_routes(filter(self.neighbourhoods.allows, routes))
            yield master

    def price_list(self, master: Master) -> PriceList:
        return PriceList(self.layout, master.costs, master.rows, self.neighbourhoods.flags)
