"""Simulated kitchens, which know when the food will really be ready and tell nobody before."""

import random

from engine.model import Request, Status
from engine.shift.actions.readiness import move_ready_time
from engine.shift.agenda import Turn
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Decider
from engine.shift.records import RequestRecord

#: The desk hears that food is not ready this much before a courier could take it.
_JUST_BEFORE = 1e-6
#: It then expects the food after this share of the spread, and no sooner than in a minute.
_NEXT_GUESS, _LEAST_GUESS = 0.75, 1.0


def true_ready_time(request: Request, stated: float, spread: float, seed: int) -> float:
    """Cooking takes a gamma-distributed time with the stated mean. Early food waits till then.

    The draw is named by the request, so every policy and every branch meets the same kitchens.
    """
    cooking = stated - request.received
    if cooking <= 0:
        return stated
    dice = random.Random(f"{seed} ready {request.id}")
    shape = min(1e3, max(1e-3, cooking / spread)) ** 2
    actual = round(request.received + dice.gammavariate(shape, cooking / shape), 2)
    return max(stated, actual)


class Kitchens:
    def __init__(self, dispatcher: Dispatcher, seed: int) -> None:
        self._dispatcher = dispatcher
        self._state = dispatcher.state
        self._seed = seed
        #: For each order, the terms for which its next news has been put on the agenda.
        self._booked: dict[str, tuple[float, float]] = {}

    def book(self) -> None:
        state, dispatcher = self._state, self._dispatcher
        if not (spread := state.scenario.dispatch.ready_spread) or not state.practice:
            return
        booked, self._booked = self._booked, {}
        for key in dispatcher.fleet.planner.requests:
            if (record := state.requests.get(key)) is None or not _is_cooking(record):
                continue
            terms = self._booked[key] = record.request.ready, spread
            if booked.get(key) != terms and (time := self._next_news(record)) is not None:
                time = max(time, dispatcher.ledger.now)
                dispatcher.agenda.add(time, Turn.VEHICLE_FREE, self._tell, (key, terms))

    def _truth(self, record: RequestRecord) -> float:
        stated = record.request.ready if record.stated_ready is None else record.stated_ready
        spread = self._state.scenario.dispatch.ready_spread
        return true_ready_time(record.request, stated, spread, self._seed)

    def _next_news(self, record: RequestRecord) -> float | None:
        expected, truth = record.request.ready, self._truth(record)
        if truth > expected:
            return expected - _JUST_BEFORE
        return None if record.stated_ready is None else truth

    def _tell(self, news: tuple[str, tuple[float, float]]) -> None:
        (key, terms), dispatcher = news, self._dispatcher
        record, spread = self._state.requests[key], self._state.scenario.dispatch.ready_spread
        if terms != (record.request.ready, spread) or not _is_cooking(record):
            return
        now, truth = dispatcher.ledger.now, self._truth(record)
        if truth <= now:
            move_ready_time(dispatcher, key, truth, Decider.DRIVER, is_certain=True)
        else:
            guess = round(now + max(_LEAST_GUESS, _NEXT_GUESS * spread), 2)
            move_ready_time(dispatcher, key, guess, Decider.DRIVER, is_certain=False)
        dispatcher.work_changed()


def _is_cooking(record: RequestRecord) -> bool:
    is_waiting = record.status in (Status.PENDING, Status.ACCEPTED) and record.picked_up is None
    return is_waiting and not (
        record.request.is_visit or record.ready_is_certain or record.handover
    )
