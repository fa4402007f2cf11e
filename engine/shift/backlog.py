"""Accepted requests that have no vehicle, and trying again and again to find them one."""

from collections.abc import Callable

from msgspec.structs import replace

from engine.model import Request
from engine.routing.planner import Insertion, Planner
from engine.shift import events
from engine.shift.agenda import Agenda, Turn
from engine.shift.fleet import Fleet
from engine.shift.ledger import Ledger
from engine.shift.promises import held
from engine.shift.records import RequestRecord
from engine.shift.transfers.offering import Transfers

_MINUTES_BETWEEN_TRIES = 1.0


class Backlog:
    def __init__(
        self, ledger: Ledger, agenda: Agenda, fleet: Callable[[], Fleet], transfers: Transfers
    ) -> None:
        self._ledger = ledger
        self._state = ledger.state
        self._agenda = agenda
        self._fleet = fleet
        self._transfers = transfers
        self._is_booked = False
        self._last = -float("inf")

    def book(self) -> None:
        """Something has changed that may have made room."""
        if self._state.unassigned and not self._is_booked:
            self._is_booked = True
            time = max(self._ledger.now, self._last + _MINUTES_BETWEEN_TRIES)
            self._agenda.add(time, Turn.REVIEW, self._try_again, None)

    def place_all(self) -> None:
        """The most urgent first, and none late before all that can be on time are."""
        records = self._state.requests
        for may_be_late in (False, True):
            waiting = [key for key in self._state.unassigned if self._is_free(records[key])]
            for key in sorted(waiting, key=lambda key: _urgency(records[key].request)):
                self._place(key, may_be_late)

    def _is_free(self, record: RequestRecord) -> bool:
        """Neither the dispatcher nor a coming round of the policy is to place it."""
        can_wait = self._fleet().policy.pooled_until(record.request) > self._ledger.now
        return not (record.held or (can_wait and self._state.mode is events.Mode.AUTO))

    def _try_again(self, _: None) -> None:
        self._is_booked, self._last = False, self._ledger.now
        self.place_all()

    def _place(self, key: str, may_be_late: bool) -> None:
        fleet, request = self._fleet(), held(self._state.requests[key])
        planner = fleet.planner
        planner.put(_without_deadlines(request) if may_be_late else request, accepted=True)
        insertion = sound_insertion(planner, key)
        fleet.put(key)
        if insertion is not None:
            planner.assign(insertion.vehicle, insertion.route)
            fleet.replan(insertion.vehicle)
            now, by = self._ledger.now, events.Decider.POLICY
            self._ledger.emit(events.RequestMoved(now, key, insertion.vehicle, None, by))
        elif not may_be_late:
            self._transfers.take_if_best(key, events.Decider.POLICY)


def sound_insertion(planner: Planner, key: str) -> Insertion | None:
    """The cheapest, checked, as other routes may be broken while a mishap is dealt with."""
    best = planner.cheapest(key)
    return None if best is None or planner.schedule(best.vehicle, best.route).breach else best


def _urgency(request: Request) -> float:
    limits = (request.first.latest, request.last.latest, request.due)
    return min((limit for limit in limits if limit is not None), default=float("inf"))


def _without_deadlines(request: Request) -> Request:
    """Its first limit becomes a due time with a price, so that it is as little late as is fair."""
    due = _urgency(request)
    return replace(
        request,
        pickup=request.pickup and replace(request.pickup, latest=None),
        dropoff=request.dropoff and replace(request.dropoff, latest=None),
        due=None if due == float("inf") else due,
        late_cost=max(1.0, request.late_cost or 0.0),
    )
