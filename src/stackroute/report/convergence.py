"""How cost, bound and gap moved during a solve."""

from dataclasses import dataclass

from stackroute.problem import Milestone, Result
from stackroute.report.scales import AxisScale, linear_scale, logarithmic_scale

Steps = list[tuple[float, float]]

COST_COLOUR, BOUND_COLOUR, GAP_COLOUR = "#1f66b3", "#d9590b", "#4a5568"
_EARLIEST = 1e-3


@dataclass(frozen=True)
class Convergence:
    """The axes and series of the charts. A series of (seconds, value) holds each value until the next."""

    time: AxisScale
    value: AxisScale
    gap: AxisScale
    costs: Steps
    bounds: Steps
    gaps: Steps


def convergence(result: Result) -> Convergence | None:
    """Return the charts of a result's history, or `None` if it has no cost and no bound."""
    if not result.history:
        return None
    moments = sorted(result.history, key=lambda moment: moment.seconds)
    last = max(result.seconds, moments[-1].seconds, _EARLIEST)
    moments.append(Milestone(last, result.cost, result.vehicles, result.bound))
    costs: Steps = []
    bounds: Steps = []
    gaps: Steps = []
    for moment in moments:
        seconds, cost, bound = max(moment.seconds, _EARLIEST), moment.cost, moment.bound
        if cost is not None:
            costs.append((seconds, cost))
        if bound is not None:
            bounds.append((seconds, bound))
        if cost is not None and bound is not None:
            gaps.append((seconds, 100 * min(max(1 - bound / cost, 0), 1) if cost else 0.0))
    if not costs and not bounds:
        return None
    first = min(seconds for seconds, _ in costs + bounds)
    # Most of a long run's progress is made in its first moments.
    time = logarithmic_scale(first, last, " s") if last > 100 * first else linear_scale(0, last, unit=" s")
    costs, bounds, gaps = (_without_brief_start(steps, time) for steps in (costs, bounds, gaps))
    values = [value for _, value in costs + bounds]
    margin = (max(values) - min(values)) / 12 or max(map(abs, values)) / 100 or 1
    widest = max((gap for _, gap in gaps), default=0) or 1
    return Convergence(
        time,
        linear_scale(min(values) - margin, max(values) + margin, 6),
        linear_scale(-widest / 20, widest * 1.1, 6, unit="%"),
        costs,
        bounds,
        gaps,
    )


def _without_brief_start(steps: Steps, time: AxisScale) -> Steps:
    """Drop the values that stood for only an instant. A first bound of 0 would flatten all the rest."""
    positions = [time.percent(seconds) for seconds, _ in steps]
    brief = sum(position - positions[0] < 2 for position in positions)
    return steps[brief - 1 :]
