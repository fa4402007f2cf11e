"""Leaving an assignment open for a while, after Ulmer, Thomas, Campbell and Woyak."""

from engine.routing.overlay import draft_if_worthwhile
from engine.routing.placing import without
from engine.shift.agenda import Turn
from engine.shift.dispatcher import Dispatcher


class Holding:
    """Whenever the work changes, each open assignment moves to where it is cheapest by then."""

    def __init__(self, dispatcher: Dispatcher) -> None:
        self._dispatcher = dispatcher
        self._state = dispatcher.state
        self._is_booked = False

    def book(self) -> None:
        if self._state.scenario.dispatch.hold and not self._is_booked:
            self._is_booked, dispatcher = True, self._dispatcher
            dispatcher.agenda.add(dispatcher.ledger.now, Turn.REVIEW, self._reconsider, None)

    def _reconsider(self, _: None) -> None:
        self._is_booked = False
        for key in list(self._dispatcher.fleet.planner.requests):
            if (vehicle := self._open_holder(key)) is not None:
                self._move_if_better(key, vehicle)

    def _open_holder(self, key: str) -> str | None:
        """Its vehicle, unless the time is up, its pickup is next, or someone has fixed it."""
        record, planner = self._state.requests.get(key), self._dispatcher.fleet.planner
        if record is None or record.vehicle is None or record.picked_up is not None:
            return None
        is_closed = (
            planner.now >= record.known_at + self._state.scenario.dispatch.hold
            or planner.routes[record.vehicle][0].request == key
            or record.request.vehicle is not None
            or record.breaches
        )
        return None if is_closed else record.vehicle

    def _move_if_better(self, key: str, vehicle: str) -> None:
        fleet = self._dispatcher.fleet
        planner = fleet.planner
        rest = without(planner.routes[vehicle], key)
        planner.assign(vehicle, rest)
        best = planner.cheapest(key)
        planner.discard_drafts()
        if best is None or best.route == planner.routes[best.vehicle]:
            return
        change = {vehicle: rest} | {best.vehicle: best.route}
        if saving := draft_if_worthwhile(planner, change, self._state.scenario.dispatch.min_gain):
            fleet.commit(saved=saving)
