"""What has gone wrong, by vehicle and by request."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from engine.shift import events
from engine.shift.state import ShiftState
from engine.shift.views.cards import Card, Line
from engine.shift.views.journal import entry_of
from engine.shift.views.wording import Wording

#: The mark and the tone of each kind of event that is an incident.
_MARKS: dict[type[events.Event], Line] = {
    events.PickupFailed: Line("no_show", "late"),
    events.DeliveryFailed: Line("failed", "late"),
    events.RequestCancelled: Line("refused", "late"),
    events.LoadStranded: Line("stranded", "late"),
    events.HandoverMoved: Line("transfer", "at_risk"),
    events.VehicleBrokeDown: Line("breakdown", "late"),
    events.VehicleRepaired: Line("done", "on_time"),
    events.VehicleDelayed: Line("overdue", "at_risk"),
    events.BreakOrdered: Line("break", "practice"),
    events.TapRaised: Line("late", "late"),
    events.VehicleAdded: Line("added", "on_time"),
    events.VehicleChanged: Line("note", "muted"),
}


_OF_REQUEST_ALONE = (events.LoadStranded, events.HandoverMoved)


class Incident(NamedTuple):
    event: events.Event
    mark: Line

    def card(self, state: ShiftState, words: Wording) -> Card:
        text = entry_of(self.event, state, words).text
        return Card(Line(text, self.mark.tone), Line(words.clock(self.event.at)), mark=self.mark)


class Incidents:
    """Reads only what the journal has gained, unless a replay has been wound back."""

    def __init__(self) -> None:
        self.of_vehicle: dict[str, list[Incident]] = defaultdict(list)
        self.of_request: dict[str, list[Incident]] = defaultdict(list)
        self._carriers: dict[str, str | None] = {}
        self._read = 0

    def catch_up(self, state: ShiftState) -> "Incidents":
        if len(state.journal) < self._read:
            for known in (self.of_vehicle, self.of_request, self._carriers):
                known.clear()
            self._read = 0
        for event in state.journal[self._read :]:
            if (mark := _MARKS.get(type(event))) is not None:
                self._note(Incident(event, mark))
            elif isinstance(event, events.RequestRestored):
                self._note_undo(event)
            else:
                self._follow_carrier(event)
        self._read = len(state.journal)
        return self

    def _follow_carrier(self, event: events.Event) -> None:
        """A cancellation does not say whose route it shortens."""
        match event:
            case events.RequestAccepted() | events.RequestMoved():
                self._carriers[event.request] = event.vehicle
            case events.RequestUnassigned():
                self._carriers[event.request] = None
            case events.PlanImproved():
                self._carriers.update((move.request, move.to_vehicle) for move in event.moves)

    def _note_undo(self, event: events.RequestRestored) -> None:
        """Lest a cancellation that was taken back be the last word."""
        if befell := self.of_request.get(event.request.id):
            befell.append(Incident(event, Line("note")))

    def _note(self, incident: Incident) -> None:
        request = getattr(incident.event, "request", "")
        vehicle = getattr(incident.event, "vehicle", self._carriers.get(request))
        if request:
            self.of_request[request].append(incident)
        if vehicle is not None and not isinstance(incident.event, _OF_REQUEST_ALONE):
            self.of_vehicle[vehicle if isinstance(vehicle, str) else vehicle.id].append(incident)

    def delays(self, vehicle: str) -> Iterator[tuple[float, float]]:
        """From when it would have gone on, to when it does."""
        for event, _ in self.of_vehicle.get(vehicle, ()):
            if isinstance(event, events.VehicleDelayed):
                yield event.until - event.minutes, event.until

    def breakdowns(self, vehicle: str) -> Iterator[tuple[float, float]]:
        """From when to when it was out of service."""
        since = None
        for event, _ in self.of_vehicle.get(vehicle, ()):
            if isinstance(event, events.VehicleBrokeDown):
                since = event.at
            elif isinstance(event, events.VehicleRepaired) and since is not None:
                yield since, event.at
                since = None
        if since is not None:
            yield since, math.inf
