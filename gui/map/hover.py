"""What the map says of the thing under the mouse."""

from engine.model import Status, StopKind
from engine.shift.records import RequestRecord, VehicleRecord
from engine.shift.views.language import tr
from engine.shift.views.punctuality import Punctuality, deadline_of, punctuality_of, times_ahead
from engine.shift.views.units import countdown, duration
from gui.desk_model import DeskModel, Selection
from gui.map.ground import Ground


def words_for(target: Selection, model: DeskModel, ground: Ground) -> str:
    if target.kind == "vehicle" and target.id in model.state.vehicles:
        return "\n".join(_of_vehicle(model.state.vehicles[target.id], model, ground))
    if target.kind == "request" and target.id in model.state.requests:
        return "\n".join(_of_request(model.state.requests[target.id], model, ground))
    return ""


def _of_vehicle(record: VehicleRecord, model: DeskModel, ground: Ground) -> list[str]:
    vehicle, clock = record.vehicle, model.state.scenario.calendar.clock
    if record.broken_at is not None:
        doing = tr("Broken down since {time}").format(time=clock(record.broken_at))
    elif record.leg is not None:
        doing = tr("Driving to {place}, there at {time}").format(
            place=ground.describe(record.leg.to) or tr("its next stop"),
            time=clock(record.leg.arrive),
        )
    elif record.serving is not None:
        on_break = record.serving.kind is StopKind.BREAK
        doing = tr("On a break until {time}") if on_break else tr("At a stop until {time}")
        doing = doing.format(time=clock(record.serving.finish))
    elif model.now < vehicle.shift_start:
        doing = tr("Starts at {time}").format(time=clock(vehicle.shift_start))
    elif vehicle.shift_end is not None and model.now > vehicle.shift_end:
        doing = tr("Off shift")
    else:
        doing = tr("Waiting") if record.plan else tr("Idle")
    work = tr("On board: {aboard} · Stops to make: {stops}").format(
        aboard=len(record.aboard), stops=sum(stop.request is not None for stop in record.plan)
    )
    return [" · ".join(filter(None, (vehicle.id, vehicle.driver))), doing, work]


def _of_request(record: RequestRecord, model: DeskModel, ground: Ground) -> list[str]:
    request = record.request
    ends = [ground.describe(task.place) for task in (request.pickup, request.dropoff) if task]
    lines = [" · ".join(filter(None, (request.id, request.name))), " → ".join(filter(None, ends))]
    if record.status is Status.PENDING:
        left = countdown(record.decide_by - model.now)
        lines.append(tr("Needs a decision, {time} left").format(time=left))
    elif request.id in model.state.unassigned:
        lines.append(tr("Has no vehicle"))
    elif planned := times_ahead(model.state, record):
        done_at = planned[1]
        time = model.state.scenario.calendar.clock(done_at)
        lines.append(tr("{vehicle}, done at {time}").format(vehicle=record.vehicle, time=time))
        punctuality = punctuality_of(request, done_at)
        if punctuality is Punctuality.LATE:
            late = duration(done_at - (deadline_of(request) or 0))
            lines.append(tr("{duration} late").format(duration=late))
        elif punctuality is Punctuality.AT_RISK:
            lines.append(tr("At risk of being late"))
    return list(filter(None, lines))
