"""One vehicle in words."""

from engine.model import PlannedStop, Status, StopKind, Vehicle, task_of
from engine.shift.records import RequestRecord, VehicleRecord
from engine.shift.state import ShiftState
from engine.shift.views.cards import Card, Line
from engine.shift.views.language import tr
from engine.shift.views.requests import punctuality_line
from engine.shift.views.units import duration
from engine.shift.views.wording import Wording, joined, sentence, stop_name

PROFILES = {"car": tr("Car or van"), "bike": tr("Bike"), "truck": tr("Truck")}


def activity(record: VehicleRecord, now: float) -> Line:
    vehicle = record.vehicle
    if record.broken_at is not None:
        return Line(tr("Broken down"), "late")
    if record.overdue_since is not None:
        return Line(tr("Overdue {time}").format(time=duration(now - record.overdue_since)), "late")
    if (record.held_until or now) > now or (record.leg is not None and record.leg.delayed):
        return Line(tr("Delayed"), "at_risk")
    if record.serving is not None:
        if record.serving.kind is StopKind.BREAK:
            return Line(tr("On a break"))
        return Line(tr("At a stop"), "on_time")
    if record.leg is not None:
        return Line(tr("Driving loaded") if record.aboard else tr("Driving empty"), "on_time")
    if now < vehicle.shift_start or (vehicle.shift_end is not None and now >= vehicle.shift_end):
        return Line(tr("Off shift"))
    if record.plan and record.plan[0].request is not None and record.plan[0].begin <= now:
        return Line(tr("At a stop"), "on_time")  # In a live shift, until it is marked as done.
    return Line(tr("Waiting") if record.plan else tr("Idle"))


def load_of(state: ShiftState, record: VehicleRecord) -> float:
    return sum(state.requests[key].request.load for key in record.aboard)


def load_text(state: ShiftState, record: VehicleRecord) -> str:
    load, capacity = load_of(state, record), record.vehicle.capacity
    if capacity is None:
        return f"{load:g}"
    return tr("{load:g} of {capacity:g}").format(load=load, capacity=capacity)


def stop_title(state: ShiftState, stop: PlannedStop) -> str:
    request = None if stop.request is None else state.requests[stop.request].request
    return stop_name(stop.kind, request)


def rescue_note(state: ShiftState, record: RequestRecord, kind: StopKind) -> str:
    """For a pickup that a breakdown has moved: there is no customer at that address."""
    is_moved = record.origin is not None and record.picked_up is not None
    if kind is not StopKind.PICKUP or not is_moved or record.status is not Status.ACCEPTED:
        return ""
    for name, each in state.vehicles.items():
        if each.broken_at is not None and each.place == record.request.first.place:
            return tr("Collect from {vehicle}, which broke down here").format(vehicle=name)
    return tr("Collect where a vehicle broke down")


def work_ahead(record: VehicleRecord) -> list[PlannedStop]:
    return [stop for stop in record.plan if stop.request is not None]


def route_is_pinned(state: ShiftState, record: VehicleRecord) -> bool:
    """Whether the order of any of its stops is fixed."""
    return any(
        task_of(state.requests[stop.request].request, stop.kind).order is not None
        for stop in record.plan
        if stop.request is not None
    )


def particulars(vehicle: Vehicle, words: Wording) -> list[str]:
    """Who drives it, when, and what it can take: a line each."""
    hours = words.period(vehicle.shift_start or None, vehicle.shift_end)
    if vehicle.shift_end is not None:
        hours = words.period(vehicle.shift_start, vehicle.shift_end)
    duty = [tr("shift {hours}").format(hours=hours)] if hours else []
    if vehicle.max_duration is not None:
        duty.append(tr("on duty at most {time}").format(time=duration(vehicle.max_duration)))
    if vehicle.rest is not None:
        when = words.period(vehicle.rest.earliest, vehicle.rest.latest)
        length = duration(vehicle.rest.minutes)
        duty.append(tr("{length} break starting {when}").format(length=length, when=when))
    room = [f"{amount:g} {name}" for name, amount in vehicle.named_capacities if amount]
    lines = [
        joined(vehicle.driver, vehicle.phone),
        joined(*duty),
        joined(PROFILES.get(vehicle.profile or "", ""), *room, *vehicle.skills),
    ]
    return [sentence(line) for line in lines if line]


def stop_cards(state: ShiftState, record: VehicleRecord, words: Wording) -> list[Card]:
    """A card for each stop of its plan. Pickups and drop-offs are numbered, as on the map."""
    cards, number = [], 0
    for stop in record.plan:
        lines = [Line(words.place(state.place_of(stop)))]
        title, mark = stop_title(state, stop), Line("planned")
        if stop.request is not None:
            number += 1
            mark = Line(str(number), "accent")
            served = state.requests[stop.request]
            title = joined(title, tr("pinned") if served.request.vehicle else "")
            if note := rescue_note(state, served, stop.kind):
                lines.append(Line(note, "at_risk"))
            if stop.kind is StopKind.DROPOFF or served.request.is_visit:
                punctuality = punctuality_line(served, stop.begin)
                lines += [punctuality] if punctuality.tone in ("at_risk", "late") else []
            lines += [Line(sentence(breach), "late") for breach in served.breaches]
        time = Line(words.clock(stop.begin), "text")
        cards.append(Card(Line(title, "text"), time, tuple(lines), mark))
    return cards
