"""From the end of one shift to the scenario of the next."""

from datetime import datetime, timedelta

from msgspec.structs import replace

from engine.model import Request, Scenario, Status, Task
from engine.shift.records import RequestRecord
from engine.shift.state import ShiftState


def tomorrow(state: ShiftState, start: datetime | None = None) -> Scenario:
    """The fleet and the settings as they are now, with the unfinished work as its requests.

    It starts at `start`, by default a day after this shift did. Vehicles keep their hours of the
    day. Requests keep their moments, and lose the hard limits that will have passed. What is on
    board stays pinned to its vehicle, and is picked up at that vehicle's start.
    """
    scenario, calendar = state.scenario, state.scenario.calendar
    start = start or calendar.local(0) + timedelta(days=1)
    minutes = calendar.minute(start)
    unfinished = [r for r in state.requests.values() if r.status.is_open and r.dropped_off is None]
    first_fleet = {vehicle.id for vehicle in scenario.vehicles}
    vehicles = tuple(
        replace(record.vehicle, shift_end=_usual_end(state, key))
        if key in first_fleet
        else record.vehicle
        for key, record in state.vehicles.items()
    )
    return replace(
        scenario,
        start=start if scenario.start else None,
        vehicles=vehicles,
        requests=tuple(_carried_over(state, record, minutes) for record in unfinished),
    )


def _usual_end(state: ShiftState, key: str) -> float | None:
    """A driver who left early today works the usual hours again."""
    return next(vehicle.shift_end for vehicle in state.scenario.vehicles if vehicle.id == key)


def _carried_over(state: ShiftState, record: RequestRecord, minutes: float) -> Request:
    request = record.request.unpinned()
    if record.is_split:  # It is planned anew, from wherever its legs have brought it.
        record = state.parts_of(request.id)[0]
        if record.picked_up is not None or not record.ends_at_hub:
            request = replace(
                request, pickup=Task(record.request.first.place, service=request.first.service)
            )
    request = replace(
        request,
        pickup=_sooner(request.pickup, minutes),
        dropoff=_sooner(request.dropoff, minutes),
        received=0.0,
        respond_by=None,
        due=None if request.due is None else max(0.0, request.due - minutes),
    )
    if record.status is Status.ON_BOARD and record.vehicle is not None:
        base = state.vehicles[record.vehicle].vehicle.start
        return replace(request, pickup=Task(base), vehicle=record.vehicle, max_ride=None)
    return request


def _sooner(task: Task | None, minutes: float) -> Task | None:
    if task is None:
        return None
    latest = None if task.latest is None or task.latest <= minutes else task.latest - minutes
    return replace(task, earliest=max(0.0, task.earliest - minutes), latest=latest)
