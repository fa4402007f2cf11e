"""The times told to customers: the plan plus the drift that past shifts showed. Light to import."""

import math
from collections.abc import Iterable, Iterator, Sequence

from msgspec.structs import replace

from engine.model import PlannedStop, Request, Scenario, Status, StopKind, Task
from engine.model.history import Band, Drift, Promise, Window, time_of_day
from engine.routing.quote import Quote
from engine.shift.records import RequestRecord

_ROUNDING = 1e-6


def gives_windows(scenario: Scenario) -> bool:
    history = scenario.history
    return scenario.dispatch.promises and history is not None and bool(history.dropoffs)


def promise_for(
    scenario: Scenario, request: Request, plan: Iterable[PlannedStop], now: float
) -> Promise | None:
    """For a request in a plan. The scenario must give windows."""
    history = scenario.history
    assert history is not None
    begins = [stop.begin for stop in plan if stop.request == request.id]
    if not begins:
        return None
    clock = time_of_day(now, scenario.calendar, history.by_clock)

    def window(bands: Sequence[Band], task: Task, planned: float, soonest: float) -> Window:
        return window_of(drift_in(bands, clock, planned - now), task, planned, soonest)

    loaded = now if len(begins) == 1 else max(now, request.first.earliest) + request.first.service
    dropoff = window(history.dropoffs, request.last, begins[-1], min(loaded, begins[-1]))
    if len(begins) == 1 or not history.pickups:
        return Promise(None, dropoff)
    return Promise(window(history.pickups, request.first, begins[0], now), dropoff)


def drift_in(bands: Sequence[Band], clock: float, lead: float) -> Drift:
    return next((band for band in bands if clock < band.until), bands[-1]).at(lead)


def window_of(drift: Drift, task: Task, planned: float, soonest: float) -> Window:
    """In whole minutes, and within the stop's own limits. The plan always fits before its end."""
    end: float = math.ceil(planned + max(0.0, drift.high) - _ROUNDING)
    end = max(planned, min(end, math.inf if task.latest is None else task.latest))
    soonest = max(soonest, task.earliest)
    start = min(end, math.floor(max(soonest, planned + drift.low) + _ROUNDING))
    return Window(planned, start, min(end, max(start, soonest, planned + drift.mean)), end)


def with_promises(quote: Quote, scenario: Scenario, request: Request, now: float) -> Quote:
    if not gives_windows(scenario):
        return quote
    offers = (replace(o, promise=promise_for(scenario, request, o.plan, now)) for o in quote.offers)
    return replace(quote, offers=tuple(offers))


def open_windows(record: RequestRecord) -> Iterator[tuple[StopKind, Window]]:
    """Those that have yet to be met, by the kind of their stop."""
    promise = record.promise
    if promise is None or record.failed_deliveries or record.status is Status.PENDING:
        return
    if promise.pickup is not None and record.picked_up is None:
        yield StopKind.PICKUP, promise.pickup
    if record.dropped_off is None:
        yield StopKind.DROPOFF if record.request.dropoff else StopKind.PICKUP, promise.dropoff


def held(record: RequestRecord, request: Request | None = None) -> Request:
    """A request, or other terms of it, with the end of each promised window as a hard limit."""
    request = request or record.request
    if record.promise is None or not has_same_stops(request, record.request):
        return request
    for kind, window in open_windows(record):
        is_pickup = kind is StopKind.PICKUP
        latest = (request.first if is_pickup else request.last).latest
        if latest is None or window.end < latest:
            request = request.with_task(is_pickup, latest=window.end)
    return request


def promise_after(record: RequestRecord, terms: Request) -> Promise | None:
    """It lapses when the customer asks for another place or time."""
    return record.promise if record.promise and has_same_stops(terms, record.request) else None


def has_same_stops(request: Request, other: Request) -> bool:
    """Whether a promise for one is good for the other."""

    def stops(terms: Request) -> list[tuple[object, float] | None]:
        tasks = (terms.pickup, terms.dropoff)
        return [(task.place.spot, task.earliest) if task else None for task in tasks]

    return request is other or stops(request) == stops(other)


def arrivals(record: RequestRecord) -> Iterator[tuple[Window, float]]:
    """Each window that has been met or missed, with when its stop began."""
    promise = record.promise
    if promise is None or record.failed_deliveries:
        return
    for window, actual in (
        (promise.pickup, record.picked_up),
        (promise.dropoff, record.dropped_off),
    ):
        if window is not None and actual is not None:
            yield window, actual
