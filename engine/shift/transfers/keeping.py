"""Keeping each handover true to the plans: no load is collected too soon, and no hub overflows."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Any

from msgspec.structs import replace

from engine.model import Status, Stop, StopKind
from engine.model.handover import MOMENT, turnaround
from engine.routing.relays import MARGIN
from engine.shift import events
from engine.shift.actions.moves import take_off
from engine.shift.actions.repairs import note_unassigned, repair
from engine.shift.agenda import Turn
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Decider
from engine.shift.ledger import Mark
from engine.shift.transfers.overruling import drop
from engine.shift.transfers.stays import Stay, fits, stays

#: Minutes by which a first leg has to catch up for its handover to move back.
_WORTH_MOVING = 1.0
#: Minutes before unloading until which a full hub may yet get room.
_LAST_CALL = 1.0
#: A handover will never settle that has moved so often at one go, and once for each other one.
_MOST_MOVES = 8
#: The planner's eased limits let a plan slip by less than this, which `MOMENT` covers.
_SLIP = MOMENT / 2


def keep_handovers(dispatcher: Dispatcher) -> None:
    """Each move may upset another handover, further on in the two vehicles' routes."""
    given_up: set[str] = set()
    keeper = _Keeper(dispatcher, given_up)
    while keeper.mend_one():
        if (key := keeper.restless()) is not None:
            keeper.take_moves_back(key)
            _give_up(dispatcher, key, given_up)
            keeper = _Keeper(dispatcher, given_up)


def _give_up(dispatcher: Dispatcher, key: str, given_up: set[str]) -> None:
    """A load on board goes all the way. Any other is planned anew, but only once."""
    drop(dispatcher, key, forced=True)
    record = dispatcher.state.requests[key]
    if record.vehicle is not None and record.status is Status.ACCEPTED and key not in given_up:
        take_off(dispatcher, key, record.vehicle)
        note_unassigned(dispatcher, key, record.vehicle, Decider.POLICY)
        dispatcher.backlog.place_all()
    elif record.vehicle is not None:
        repair(dispatcher, [record.vehicle])
    given_up.add(key)


class _Keeper:
    def __init__(self, dispatcher: Dispatcher, given_up: set[str]) -> None:
        self._dispatcher = dispatcher
        self._given_up = given_up
        self._moves: Counter[str] = Counter()
        self._before: Mark | None = None
        self._state = dispatcher.state
        self._moved_back: set[str] = set()
        #: For the first leg of each load put off for room: the loadings that it has waited for.
        self._waits: dict[str, list[Stop]] = {}

    def mend_one(self) -> bool:
        ahead = sorted(stays(self._state), key=lambda stay: (not stay.is_there, stay.begins))
        if any(self._follow_first_leg(stay) for stay in ahead):
            return True
        if any(self._wait_for_room(stay, ahead[:at]) for at, stay in enumerate(ahead)):
            return True
        return any(self._follow_second_leg(stay) for stay in ahead)

    def restless(self) -> str | None:
        """A request to do without, if the moves go round in a circle that routes do not show.

        A later stop can put off an earlier one, as where a duty is limited and has yet to begin.
        """
        if max(self._moves.values(), default=0) <= _MOST_MOVES + len(self._state.passing):
            return None
        records = self._state.requests
        ahead = [s.handover.request for s in stays(self._state) if not s.is_there]
        often = [key for key in ahead if self._moves[key] > _MOST_MOVES // 2] or ahead
        return max(
            often, key=lambda key: (records[key].picked_up is None, self._moves[key]), default=None
        )

    def take_moves_back(self, key: str) -> None:
        """Unless the transfer to be given up is itself one of their results."""
        dispatcher = self._dispatcher
        assert self._before is not None
        if key not in self._before.state.passing:
            return
        dispatcher.ledger.roll_back(self._before)
        dispatcher.refit()
        for vehicle in self._state.vehicles:
            dispatcher.drivers.follow(vehicle)

    def _follow_first_leg(self, stay: Stay) -> bool:
        handover = stay.handover
        first, second = handover.legs
        if stay.unloading is None:
            is_done = handover.suspended and second not in self._state.unassigned
            if is_done and stay.loading is None:
                return False
            self._release(second)
            return self._move(stay, "vehicle", suspended=True)
        ready = stay.unloading.finish + max(stay.hub.handling, MOMENT)
        if not stay.is_there:  # A service that is shared in this plan may not be in the next.
            ready = max(ready, stay.begins + self._turnaround(stay))
        at = max(ready + (0.0 if stay.is_there else MARGIN), handover.agreed)
        if ready > handover.at + _SLIP or handover.suspended:
            if stay.loading is not None and self._waits_for(_unloading(stay), _loading(stay)):
                self._release(second)
                return True
            return self._move(stay, "late", at=at, suspended=False)
        if at < handover.at - _WORTH_MOVING and first not in self._moved_back:
            self._moved_back.add(first)
            return self._move(stay, "sooner", at=at)
        return False

    def _follow_second_leg(self, stay: Stay) -> bool:
        closes = stay.handover.closes
        is_late = closes is not None and closes + _SLIP < stay.ends < math.inf
        return is_late and self._move(stay, "collected", closes=stay.ends)

    def _wait_for_room(self, stay: Stay, earlier: list[Stay]) -> bool:
        if stay.hub.storage is None or stay.is_there or stay.unloading is None:
            return False
        there = [s for s in earlier if s.hub is stay.hub and s.ends + _SLIP > stay.begins]
        if fits(stay.hub, stay.load + sum(other.load for other in there)):
            return False
        there = [s for s in there if not self._is_loaded_just_before(s, stay)]
        if fits(stay.hub, load := stay.load + sum(other.load for other in there)):
            return False
        waits = self._waits.setdefault(stay.handover.legs[0], [])
        for other in sorted(there, key=lambda other: other.ends):
            if other.loading is None:
                break
            if not self._waits_for(_loading(other), _unloading(stay)):
                waits.append(_loading(other))
                if fits(stay.hub, load := load - other.load):
                    opens = other.ends + 2 * MOMENT
                    at = max(stay.handover.at, opens + self._turnaround(stay) + MARGIN)
                    return self._move(stay, "full", opens=opens, at=at)
        return self._do_without_hub(stay, may_get_room=any(s.loading is None for s in there))

    def _do_without_hub(self, stay: Stay, may_get_room: bool) -> bool:
        """Only at the last moment, if a vehicle may yet be found for what fills it."""
        dispatcher, key = self._dispatcher, stay.handover.request
        if may_get_room and stay.begins - _LAST_CALL > dispatcher.ledger.now:
            dispatcher.agenda.add(stay.begins - _LAST_CALL, Turn.VEHICLE_FREE, _wake, None)
            return False
        _give_up(dispatcher, key, self._given_up)
        return True

    def _is_loaded_just_before(self, other: Stay, stay: Stay) -> bool:
        """By the same vehicle, and so perhaps at the same instant."""
        vehicle = self._state.requests[stay.handover.legs[0]].vehicle or ""
        route = self._dispatcher.fleet.planner.routes[vehicle]
        return _loading(other) in route[: route.index(_unloading(stay))]

    def _turnaround(self, stay: Stay) -> float:
        return turnaround(self._state.requests[stay.handover.request].request, stay.hub)

    def _waits_for(self, stop: Stop, other: Stop) -> bool:
        """Whether `other` has to come first, so that the two would wait for each other."""
        seen, unseen = {stop}, [stop]
        while unseen:
            new = set(self._just_before(unseen.pop())) - seen
            seen |= new
            unseen += new
        return other in seen

    def _just_before(self, stop: Stop) -> Iterator[Stop]:
        record = self._state.requests[stop.request]
        route = self._dispatcher.fleet.planner.routes.get(record.vehicle or "", ())
        if stop not in route:
            return
        yield from route[: route.index(stop)][-1:]
        if stop.kind is StopKind.DROPOFF:
            yield from self._waits.get(stop.request, ())
        elif record.handover is not None and not record.ends_at_hub:
            yield Stop(StopKind.DROPOFF, record.handover.legs[0])

    def _release(self, leg: str) -> None:
        if (vehicle := self._state.requests[leg].vehicle) is not None:
            take_off(self._dispatcher, leg, vehicle)
            note_unassigned(self._dispatcher, leg, vehicle, Decider.POLICY)

    def _move(self, stay: Stay, cause: Any, **changes: Any) -> bool:
        dispatcher, was = self._dispatcher, stay.handover
        handover = replace(was, **changes)
        if was.closes is not None and handover.at != was.at:
            handover = replace(handover, closes=was.closes + handover.at - was.at)
        ledger = dispatcher.ledger
        self._before = self._before or ledger.mark()
        self._moves[was.request] += 1
        ledger.emit(events.HandoverMoved(ledger.now, was.request, handover, cause))
        legs = self._state.parts_of(was.request)
        for leg in legs:
            dispatcher.fleet.put(leg.request.id)
        repair(dispatcher, dict.fromkeys(leg.vehicle for leg in legs if leg.vehicle))
        if any(leg.status is Status.ACCEPTED and leg.vehicle is None for leg in legs):
            dispatcher.backlog.place_all()
        return True


def _unloading(stay: Stay) -> Stop:
    return Stop(StopKind.DROPOFF, stay.handover.legs[0])


def _loading(stay: Stay) -> Stop:
    return Stop(StopKind.PICKUP, stay.handover.legs[1])


def _wake(_: None) -> None:
    """Handovers are looked at after every step of the agenda."""
