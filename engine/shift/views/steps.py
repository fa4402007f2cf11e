"""Any one event in a few words, even those too plain for the journal."""

from engine.shift import events
from engine.shift.state import ShiftState
from engine.shift.views.cards import Line
from engine.shift.views.journal import entry_of
from engine.shift.views.language import tr
from engine.shift.views.wording import Wording, stop_name

_PLAIN: dict[type[events.Event], str] = {
    events.RoutePlanned: tr("{vehicle} has a new plan"),
    events.PostsChanged: tr("The standby posts have changed"),
    events.VehicleDeparted: tr("{vehicle} sets off"),
    events.VehicleDiverted: tr("{vehicle} is diverted"),
    events.VehicleOverdue: tr("{vehicle} is overdue"),
    events.VehicleArrived: tr("{vehicle} arrives"),
    events.StopFinished: tr("{vehicle} finishes its stop"),
}


def caption_of(event: events.Event, state: ShiftState, words: Wording) -> Line:
    if isinstance(event, events.StopBegan):
        request = state.requests[event.request].request if event.request else None
        return Line(f"{event.vehicle}: {stop_name(event.kind, request)}")
    if (text := _PLAIN.get(type(event))) is not None:
        return Line(text.format(vehicle=getattr(event, "vehicle", "")))
    entry = entry_of(event, state, words)
    return Line(f"{entry.who}: {entry.text}" if entry.who else entry.text, entry.tone)
