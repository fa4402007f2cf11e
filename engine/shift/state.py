"""The fold of a shift's events. It decides nothing, so a replay is the same fold."""

import copy
from collections.abc import Collection, Iterable, Mapping

from engine.model import Place, PlannedStop, StopKind, StorageError, task_of
from engine.shift import events
from engine.shift.events import Event
from engine.shift.folds import FOLDS
from engine.shift.records import ON_TIME, Figures, Halt, RequestRecord, VehicleRecord
from engine.shift.transfers.register import Register

__all__ = ["ON_TIME", "ShiftState"]

#: Too many, and too plain, for the journal.
_ROUTINE = {
    events.RoutePlanned,
    events.PostsChanged,
    events.VehicleDeparted,
    events.VehicleDiverted,
    events.VehicleOverdue,
    events.VehicleArrived,
    events.StopBegan,
    events.StopFinished,
    events.TapTaken,
    events.VehiclesSighted,
    events.LegRetimed,
    events.VehicleRelocated,
}


class ShiftState:
    def __init__(self, opened: events.ShiftOpened) -> None:
        #: Without requests. Its settings and zones are the present ones, but not its vehicles.
        self.scenario = opened.scenario
        self.now = opened.at
        self.mode = opened.mode
        self.practice = opened.practice
        self.mishaps = opened.mishaps
        self.epoch = opened.epoch
        self.closed = False
        #: Closed by the dispatcher, and so for good.
        self.ended = False
        self.failure = ""
        self.traffic_speed = 1.0
        self.closed_streets: tuple[Place, ...] = ()
        self.posts: tuple[Place, ...] = ()
        self.figures = Figures()
        #: Every request so far, in the order received.
        self.requests: dict[str, RequestRecord] = Register() if self.scenario.hubs else {}
        #: The ids of the pending ones, in the same order.
        self.pending: dict[str, None] = {}
        #: The ids of the accepted ones that have no vehicle.
        self.unassigned: dict[str, None] = {}
        self.vehicles = {v.id: VehicleRecord(v, v.start) for v in opened.scenario.vehicles}
        self.past = {
            v.id: [Halt.on_the_spot(StopKind.START, v.start, opened.at)]
            for v in self.scenario.vehicles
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
        twin.unassigned = self.unassigned.copy()
        twin.vehicles = self.vehicles.copy()
        twin.past = {vehicle: halts.copy() for vehicle, halts in self.past.items()}
        twin.journal = self.journal.copy()
        return twin

    @property
    def legs(self) -> Mapping[str, RequestRecord]:
        """Of the requests that change vehicle. `requests` finds them too, but lists none."""
        return self.requests.legs if isinstance(self.requests, Register) else {}

    @property
    def passing(self) -> Collection[str]:
        """The ids of the requests that have yet to leave their hub."""
        return self.requests.passing if isinstance(self.requests, Register) else ()

    def parts_of(self, key: str) -> list[RequestRecord]:
        """What stands for a request in plans: itself or, in order, its unfinished legs."""
        record = self.requests[key]
        if record.handover is None or record.is_leg:
            return [record]
        legs = (self.requests[leg] for leg in record.handover.legs)
        return [leg for leg in legs if leg.dropped_off is None]

    def place_of(self, stop: PlannedStop) -> Place:
        if stop.request is None:
            assert stop.place is not None
            return stop.place
        return task_of(self.requests[stop.request].request, stop.kind).place

    def apply(self, event: Event) -> None:
        self.now = event.at
        self.event_count += 1
        kind = type(event)
        FOLDS[kind](self, event)
        if kind not in _ROUTINE:
            self.journal.append(event)
