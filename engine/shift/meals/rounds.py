"""The rounds of a policy that lets requests wait in a pool. They are held only in Auto."""

import math

from engine.shift import events
from engine.shift.agenda import Turn
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Decider, Mode


class Rounds:
    """A request that a courier has only been sent towards stays pending, and is matched anew."""

    def __init__(self, dispatcher: Dispatcher) -> None:
        self._dispatcher = dispatcher
        self._state = dispatcher.state
        self._pools = dispatcher.fleet.policy.pools
        self._booked: float | None = None
        self._last = -math.inf

    def book(self) -> None:
        dispatcher, state = self._dispatcher, self._state
        pooled, self._pools = self._pools, dispatcher.fleet.policy.pools
        if pooled and not self._pools:
            for key in list(state.pending):
                dispatcher.decisions.consider(key)
        if not (self._pools and state.mode is Mode.AUTO and self._pool()):
            return
        interval = state.scenario.dispatch.batch_minutes
        soonest = max(dispatcher.ledger.now, self._last + interval / 2)
        time = math.ceil(soonest / interval) * interval
        if self._booked is None or time < self._booked:
            self._booked = time
            dispatcher.agenda.add(time, Turn.REVIEW, self._play, time)

    def _pool(self) -> list[str]:
        """Also what a courier has given back, for as long as it can wait."""
        state, now = self._state, self._dispatcher.ledger.now
        until = self._dispatcher.fleet.policy.pooled_until
        returned = (state.requests[key] for key in state.unassigned)
        waiting = [r.request.id for r in returned if not r.held and until(r.request) > now]
        return [*state.pending, *waiting]

    def _play(self, time: float) -> None:
        if time != self._booked:
            return
        self._booked, self._last = None, time
        if self._pools and self._state.mode is Mode.AUTO and (pool := self._pool()):
            self._match(pool)
        self._dispatcher.work_changed()

    def _match(self, pool: list[str]) -> None:
        dispatcher, records = self._dispatcher, self._state.requests
        fleet, ledger = dispatcher.fleet, dispatcher.ledger
        before = {key: records[key].vehicle for key in pool}
        for key, vehicle in before.items():
            if vehicle is not None:
                fleet.take_out(key, vehicle)
        fleet.catch_up()
        final = fleet.policy.play_round(pool)
        is_adopted = fleet.commit()
        for vehicle in filter(None, before.values()):
            fleet.note_moved(vehicle)
        if not is_adopted:
            return
        placed = {key: vehicle for key in pool if (vehicle := records[key].vehicle) is not None}
        sent = {v for key, v in placed.items() if key not in final and v != before[key]}
        if final or sent:
            bundles = len({placed[key] for key in final})
            ledger.emit(events.RoundHeld(ledger.now, len(pool), len(final), bundles, len(sent)))
        for key, vehicle in placed.items():
            if key not in self._state.pending:
                ledger.emit(events.RequestMoved(ledger.now, key, vehicle, None, Decider.POLICY))
            elif key in final:
                dispatcher.decisions.settle(key, Decider.POLICY)
