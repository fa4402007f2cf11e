"""The fold of a shift's events. It decides nothing, so a replay is the same fold."""

import copy
from collections.abc import Callable, Iterable
from typing import Any

from msgspec.structs import replace

from engine.model import Place, PlannedStop, Status, StopKind, StorageError, task_of
from engine.shift import events
from engine.shift.events import Event
from engine.shift.records import Figures, Halt, Leg, RequestRecord, VehicleRecord

#: Lateness below this many minutes is rounding.
ON_TIME = 1e-6

#: Too many, and too plain, for the journal.
_ROUTINE = {
    events.RoutePlanned,
    events.PostsChanged,
    events.VehicleDeparted,
    events.VehicleDiverted,
    events.VehicleArrived,
    events.StopBegan,
    events.StopFinished,
}


class ShiftState:
    def __init__(self, opened: events.ShiftOpened) -> None:
        #: Without requests. Its dispatch settings and zones are the present ones.
        self.scenario = opened.scenario
        self.now = opened.at
        self.mode = opened.mode
        self.practice = opened.practice
        self.closed = False
        self.failure = ""
        self.traffic_speed = 1.0
        self.closed_streets: tuple[Place, ...] = ()
        self.posts: tuple[Place, ...] = ()
        self.figures = Figures()
        #: Every request so far, in the order received.
        self.requests: dict[str, RequestRecord] = {}
        #: The ids of the pending ones, in the same order.
        self.pending: dict[str, None] = {}
        self.vehicles = {v.id: VehicleRecord(v, v.start) for v in opened.scenario.vehicles}
        self.past = {
            v.id: [_halt(StopKind.START, v.start, opened.at)] for v in self.scenario.vehicles
        }
        #: The decisions and changes that a dispatcher may want to read back.
        self.journal: list[Event] = [opened]
        self.event_count = 1

    @classmethod
    def of(cls, log: Iterable[Event]) -> "ShiftState":
        remaining = iter(log)
        opened = next(remaining, None)
        if not isinstance(opened, events.ShiftOpened):
            raise StorageError("The log does not begin with the opening of a shift")
        state = cls(opened)
        for event in remaining:
            state.apply(event)
        return state

    def copy(self) -> "ShiftState":
        twin = copy.copy(self)
        twin.figures = copy.copy(self.figures)
        twin.requests = self.requests.copy()
        twin.pending = self.pending.copy()
        twin.vehicles = self.vehicles.copy()
        twin.past = {vehicle: halts.copy() for vehicle, halts in self.past.items()}
        twin.journal = self.journal.copy()
        return twin

    def place_of(self, stop: PlannedStop) -> Place:
        if stop.request is None:
            assert stop.place is not None
            return stop.place
        return task_of(self.requests[stop.request].request, stop.kind).place

    def apply(self, event: Event) -> None:
        self.now = event.at
        self.event_count += 1
        kind = type(event)
        _FOLDS[kind](self, event)
        if kind not in _ROUTINE:
            self.journal.append(event)

    # The shift

    def _close(self, event: events.ShiftClosed) -> None:
        self.closed = True

    def _fail(self, event: events.EngineFailed) -> None:
        self.failure = event.message

    def _change_mode(self, event: events.ModeChanged) -> None:
        self.mode = event.mode

    def _change_settings(self, event: events.SettingsChanged) -> None:
        self.scenario = replace(self.scenario, dispatch=event.dispatch)

    def _change_traffic(self, event: events.TrafficChanged) -> None:
        self.traffic_speed = event.speed

    def _close_streets(self, event: events.StreetsClosed) -> None:
        self.closed_streets = event.streets

    def _change_zones(self, event: events.ZonesChanged) -> None:
        self.scenario = replace(self.scenario, zones=event.zones)
        for key, record in self.vehicles.items():
            vehicle = replace(record.vehicle, zones=event.vehicle_zones.get(key, ()))
            self.vehicles[key] = replace(record, vehicle=vehicle)

    def _change_posts(self, event: events.PostsChanged) -> None:
        self.posts = event.posts

    def _improve(self, event: events.PlanImproved) -> None:
        self.figures.saved += event.saved

    # Requests

    def _update(self, key: str, **changes: Any) -> None:
        self.requests[key] = replace(self.requests[key], **changes)

    def _receive(self, event: events.RequestReceived) -> None:
        self.requests[event.request.id] = RequestRecord(event.request, event.at, event.decide_by)
        self.pending[event.request.id] = None
        self.figures.requests += 1
        self.closed = False

    def _change_request(self, event: events.RequestChanged) -> None:
        self._update(event.request.id, request=event.request)

    def _accept(self, event: events.RequestAccepted) -> None:
        del self.pending[event.request]
        self._update(
            event.request, status=Status.ACCEPTED, vehicle=event.vehicle, decided_by=event.by
        )

    def _reject(self, event: events.RequestRejected) -> None:
        del self.pending[event.request]
        self._update(
            event.request,
            status=Status.REJECTED,
            vehicle=None,
            reason=event.reason,
            decided_by=event.by,
        )
        self.figures.rejected += 1
        self.figures.cost += self.requests[event.request].request.revenue or 0.0

    def _mark_overdue(self, event: events.RequestOverdue) -> None:
        self._update(event.request, overdue=True)

    def _count_served(self, key: str) -> None:
        record, figures, costs = self.requests[key], self.figures, self.scenario.costs
        request = record.request
        assert record.picked_up is not None and record.dropped_off is not None
        figures.served += 1
        figures.revenue += request.revenue or 0.0
        figures.wait_minutes += record.picked_up - request.ready
        figures.cost += costs.customer_minute * (record.dropped_off - request.ready)
        if request.due is not None and (late := record.dropped_off - request.due) > ON_TIME:
            rate = costs.late_minute if request.late_cost is None else request.late_cost
            figures.served_late += 1
            figures.late_minutes += late
            figures.cost += rate * late
        self.requests[key] = replace(record, status=Status.SERVED)

    # Vehicles

    def _plan(self, event: events.RoutePlanned) -> None:
        vehicle, requests = event.vehicle, self.requests
        record = self.vehicles[vehicle]
        planned = {stop.request for stop in event.plan}
        for stop in record.plan:
            key = stop.request
            if key not in planned and key is not None and requests[key].vehicle == vehicle:
                self._update(key, vehicle=None)
        for key in planned:
            if key is not None and requests[key].vehicle != vehicle:
                self._update(key, vehicle=vehicle)
        self.vehicles[vehicle] = replace(record, plan=event.plan)

    def _depart(self, event: events.VehicleDeparted) -> None:
        record = self.vehicles[event.vehicle]
        leg = Leg(event.to, event.at, event.arrive, event.km, event.path)
        duty_start = event.at if record.duty_start is None else record.duty_start
        self.vehicles[event.vehicle] = replace(record, leg=leg, duty_start=duty_start)

    def _divert(self, event: events.VehicleDiverted) -> None:
        record = self.vehicles[event.vehicle]
        assert record.leg is not None
        leg = Leg(event.to, record.leg.leave, event.arrive, event.km, event.path)
        self.vehicles[event.vehicle] = replace(record, leg=leg)

    def _arrive(self, event: events.VehicleArrived | events.StopBegan) -> None:
        record, figures, costs = self.vehicles[event.vehicle], self.figures, self.scenario.costs
        leg, at, loaded = record.leg, event.at, bool(record.aboard)
        assert leg is not None
        figures.km += leg.km
        figures.km_empty += 0.0 if loaded else leg.km
        figures.driving_minutes += at - leg.leave
        km_cost = leg.km * (costs.km_loaded if loaded else costs.km_empty)
        time_cost = (at - leg.leave) * costs.driving_minute
        figures.cost += (km_cost + time_cost) * record.vehicle.cost_factor
        self.past[event.vehicle].append(
            Halt(StopKind.WAYPOINT, None, leg.to, leg.leave, leg.km, loaded, at, at, at, leg.path)
        )
        self.vehicles[event.vehicle] = replace(record, place=leg.to, leg=None)

    def _begin(self, event: events.StopBegan) -> None:
        if self.vehicles[event.vehicle].leg is not None:
            self._arrive(event)
        record = self.vehicles[event.vehicle]
        stop = record.plan[0]
        self._note_service(record, stop, event.at)
        aboard, used = record.aboard, record.used
        if stop.request is not None:
            aboard = self._hand_over(record, stop, stop.request, event.at)
            if not used:
                used = True
                self.figures.vehicles_used += 1
                self.figures.cost += record.vehicle.fixed_cost
        self.vehicles[event.vehicle] = replace(
            record,
            serving=stop,
            plan=record.plan[1:],
            aboard=aboard,
            duty_start=event.at if record.duty_start is None else record.duty_start,
            rested=record.rested or stop.kind is StopKind.BREAK,
            used=used,
        )

    def _note_service(self, record: VehicleRecord, stop: PlannedStop, at: float) -> None:
        """The halt just reached becomes this stop, unless the drive there had another reason."""
        halts = self.past[record.vehicle.id]
        halt = halts[-1]
        known_at = at if stop.request is None else self.requests[stop.request].known_at
        if halt.kind is StopKind.WAYPOINT and (stop.request is None or known_at <= halt.leave):
            halts.pop()
        else:
            halt = _halt(stop.kind, self.place_of(stop), at, loaded=bool(record.aboard))
        halts.append(
            replace(halt, kind=stop.kind, request=stop.request, begin=at, finish=stop.finish)
        )

    def _hand_over(
        self, record: VehicleRecord, stop: PlannedStop, key: str, at: float
    ) -> dict[str, float]:
        """Note that a request's service has begun, and return what is on board after it."""
        if self.requests[key].request.is_visit:
            self._update(key, picked_up=at, dropped_off=at)
            return record.aboard
        if stop.kind is StopKind.PICKUP:
            self._update(key, status=Status.ON_BOARD, picked_up=at)
            return {**record.aboard, key: stop.finish}
        self._update(key, dropped_off=at)
        aboard = record.aboard.copy()
        del aboard[key]
        return aboard

    def _finish(self, event: events.StopFinished) -> None:
        record, halts = self.vehicles[event.vehicle], self.past[event.vehicle]
        assert record.serving is not None
        key = record.serving.request
        if key is not None and self.requests[key].dropped_off is not None:
            self._count_served(key)
        if halts[-1].finish != event.at:
            halts[-1] = replace(halts[-1], finish=event.at)
        self.vehicles[event.vehicle] = replace(record, serving=None)


def _halt(kind: StopKind, place: Place, at: float, loaded: bool = False) -> Halt:
    """A halt that no leg leads to."""
    return Halt(kind, None, place, at, 0.0, loaded, at, at, at)


_FOLDS: dict[type[Event], Callable[[ShiftState, Any], None]] = {
    events.ShiftClosed: ShiftState._close,
    events.EngineFailed: ShiftState._fail,
    events.ModeChanged: ShiftState._change_mode,
    events.SettingsChanged: ShiftState._change_settings,
    events.TrafficChanged: ShiftState._change_traffic,
    events.StreetsClosed: ShiftState._close_streets,
    events.ZonesChanged: ShiftState._change_zones,
    events.PostsChanged: ShiftState._change_posts,
    events.PlanImproved: ShiftState._improve,
    events.RequestReceived: ShiftState._receive,
    events.RequestChanged: ShiftState._change_request,
    events.RequestAccepted: ShiftState._accept,
    events.RequestRejected: ShiftState._reject,
    events.RequestOverdue: ShiftState._mark_overdue,
    events.RoutePlanned: ShiftState._plan,
    events.VehicleDeparted: ShiftState._depart,
    events.VehicleDiverted: ShiftState._divert,
    events.VehicleArrived: ShiftState._arrive,
    events.StopBegan: ShiftState._begin,
    events.StopFinished: ShiftState._finish,
}
