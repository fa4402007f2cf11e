"""Playing the same futures with and without an offer."""

from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple, Protocol

from engine.model import Request
from engine.model.history import Forecast
from engine.policies.foresight.futures import Future

FUTURES = 20
_ON_TIME = 1e-6


class Outcome(NamedTuple):
    #: What the future's requests add to the cost of the shift, lost revenue included.
    cost: float
    rejected: int
    #: When the offered request's last stop begins, if it is taken.
    dropoff_at: float | None = None


class Simulator(Protocol):
    def play(self, future: Future) -> Sequence[Outcome]:
        """From the present: first without the request, and then with each of its offers."""


def weigh(request: Request, futures: Sequence[Future], simulator: Simulator) -> list[Forecast]:
    """A forecast for each of the simulator's offers."""
    without, *offers = zip(*map(simulator.play, futures), strict=True)
    return [_forecast(request, outcomes, without) for outcomes in offers]


def _forecast(request: Request, taken: Sequence[Outcome], without: Sequence[Outcome]) -> Forecast:
    pairs = list(zip(taken, without, strict=True))
    limits = [limit for limit in (request.due, request.last.latest) if limit is not None]
    on_time = None
    if limits:
        ends = [outcome.dropoff_at for outcome in taken if outcome.dropoff_at is not None]
        on_time = sum(end <= min(limits) + _ON_TIME for end in ends)
    return Forecast(
        len(pairs),
        round(fmean(one.cost - other.cost for one, other in pairs), 2),
        round(fmean(one.rejected - other.rejected for one, other in pairs), 2),
        on_time,
    )


def is_worth_it(request: Request, added_cost: float, forecast: Forecast) -> bool:
    """Only its effect on later work may speak against what the policy would take."""
    if request.revenue is None or forecast.later_cost <= 0:
        return True
    return added_cost + forecast.later_cost <= request.revenue
