"""Forecasts for the offers that the dispatcher is looking at, made off the engine thread."""

import time
from concurrent.futures import Executor, Future
from typing import NamedTuple

from msgspec.structs import replace

from engine.model import Request
from engine.model.history import Forecast
from engine.routing import quoting
from engine.routing.quote import Quote
from engine.shift.advice import DraftQuote
from engine.shift.desk import trials
from engine.shift.dispatcher import Dispatcher
from engine.shift.foresight.asking import question
from engine.shift.foresight.look_ahead import looks_ahead
from engine.shift.queries import QuoteDraft

_OFFERS_WEIGHED = 3
#: Seconds after which a forecast is made again, if the shift has moved on.
_SHELF_LIFE = 4.0
#: There are the selected request, and the two trips of a call.
_MOST_KEPT = 8


class _Advice(NamedTuple):
    request: Request
    forecasts: dict[str, Forecast]
    #: The wall time, and the shift's time and event count.
    made: float
    moment: tuple[float, int]


class Adviser:
    """One forecast is made at a time, and a quote never waits for it."""

    def __init__(self, dispatcher: Dispatcher, pool: Executor) -> None:
        self._dispatcher = dispatcher
        self._pool = pool
        self._advice: dict[str, _Advice] = {}
        self._wanted: dict[str, Request] = {}
        self._running: tuple[_Advice, Future[dict[str, Forecast]]] | None = None

    def advised(self, quote: Quote, request: Request) -> Quote:
        """With the forecasts that there are. Fresh ones are begun at the next `refresh`."""
        if not quote.offers or not looks_ahead(self._dispatcher.state.scenario):
            return quote
        advice = self._advice.get(request.id)
        if advice is not None and not _is_alike(advice.request, request):
            advice = None
        if advice is None or self._is_stale(advice):
            self._wanted[request.id] = request
            if len(self._wanted) > _MOST_KEPT:
                del self._wanted[next(iter(self._wanted))]
        forecasts = advice.forecasts if advice else {}
        offers = tuple(replace(o, forecast=forecasts.get(o.vehicle)) for o in quote.offers)
        return replace(quote, offers=offers, is_weighing=advice is None)

    def answer(self, query: QuoteDraft) -> DraftQuote:
        """A new request is advised on, and an edit is not."""
        answer, request = trials.answer(self._dispatcher, query), query.request
        assert isinstance(answer, DraftQuote)
        if request.id in self._dispatcher.state.requests:
            return answer
        request = replace(request, received=self._dispatcher.ledger.now, revenue=answer.revenue)
        return replace(answer, quote=self.advised(answer.quote, request))

    def refresh(self) -> bool:
        """Returns whether a forecast has come in."""
        has_news = self._running is not None and self._running[1].done()
        if self._running is not None and has_news:
            (advice, answer), self._running = self._running, None
            self._keep(advice._replace(forecasts=answer.result()))
        if self._running is None and self._wanted:
            self._begin(self._wanted.popitem()[1])
        return has_news

    def _begin(self, request: Request) -> None:
        dispatcher, key = self._dispatcher, request.id
        state, advice = dispatcher.state, _Advice(request, {}, time.monotonic(), self._moment())
        if (key in state.requests and key not in state.pending) or not looks_ahead(state.scenario):
            self._keep(advice)
            return
        with trials.as_if_unplaced(dispatcher, request) as planner:
            choices = quoting.choices(planner, key)[:_OFFERS_WEIGHED]
            if ways := [(choice.offer.vehicle, choice.route) for choice in choices]:
                seed = dispatcher.decisions.look_ahead.seed
                work = question(state.scenario, planner, key, ways, seed)
                self._running = advice, self._pool.submit(work)

    def _keep(self, advice: _Advice) -> None:
        key = advice.request.id
        if key in self._wanted and _is_alike(self._wanted[key], advice.request):
            del self._wanted[key]
        self._advice.pop(key, None)
        self._advice[key] = advice
        if len(self._advice) > _MOST_KEPT:
            del self._advice[next(iter(self._advice))]
        if advice.forecasts:
            self._dispatcher.decisions.look_ahead.remember(advice.request, advice.forecasts)

    def _moment(self) -> tuple[float, int]:
        return self._dispatcher.ledger.now, self._dispatcher.state.event_count

    def _is_stale(self, advice: _Advice) -> bool:
        return time.monotonic() - advice.made > _SHELF_LIFE and advice.moment != self._moment()


def _is_alike(one: Request, other: Request) -> bool:
    """In what a forecast depends on. The times of a draft may creep along with the clock."""
    creep = abs(one.received - other.received) + 1.0
    return _needs(one) == _needs(other) and all(
        a == b or (a is not None and b is not None and abs(a - b) <= creep)
        for a, b in zip(_times(one), _times(other), strict=True)
    )


def _needs(request: Request) -> tuple[object, ...]:
    ends = [(task.place.spot, task.service) for task in (request.first, request.last)]
    return ends, request.load, request.named_loads, request.skills, request.exclusive


def _times(request: Request) -> tuple[float | None, ...]:
    first, last = request.first, request.last
    return first.earliest, first.latest, last.earliest, last.latest, request.due
