"""From a scenario, which holds for any day, to the shift of one day. No Qt."""

from collections.abc import Callable, Container, Iterable, Sequence
from datetime import date, datetime, time, timedelta
from pathlib import Path

from msgspec.structs import replace

from engine.formats.demand.areas import area_of
from engine.formats.demand.requests import generate_requests
from engine.formats.demand.settings import Demand
from engine.formats.scenario.reader import sheet_path
from engine.formats.sheets import Subject
from engine.model import Calendar, Request, RushHour, Scenario, Task, TravelSettings
from engine.model.retiming import retimed_request, retimed_vehicle
from engine.shift.carrying_over import tomorrow
from engine.shift.state import ShiftState
from engine.shift.views.language import tr
from engine.storage import read_upcoming
from engine.storage.log import read_events
from engine.storage.summary import summarise
from engine.travel import Progress, open_travel

DAY = timedelta(days=1)
_PRACTICE_MINUTES = 8 * 60


def on_day(scenario: Scenario, day: date, begins: time | None = None) -> Scenario:
    """With every time as the clock shows it, even if summer time begins or ends that day."""
    first = scenario.calendar.local(0)
    moved = replace(scenario, start=datetime.combine(day, begins or first.time()))
    convert = _by_the_clock(scenario.calendar, moved.calendar, day - first.date())
    rush_hours = tuple(
        RushHour(convert(hour.start), convert(hour.end), hour.speed)
        for hour in scenario.travel.rush_hours
    )
    return replace(
        moved,
        vehicles=tuple(retimed_vehicle(vehicle, convert) for vehicle in scenario.vehicles),
        requests=tuple(retimed_request(request, convert) for request in scenario.requests),
        travel=replace(scenario.travel, rush_hours=rush_hours),
    )


def _by_the_clock(old: Calendar, new: Calendar, later: timedelta) -> Callable[[float], float]:
    return lambda minute: new.minute(old.local(minute) + later)


def working_day(scenario: Scenario, now: datetime) -> date:
    """The day whose hours are under way or, once those are over, the next."""
    ends = [vehicle.shift_end for vehicle in scenario.vehicles]
    if not ends or None in ends:
        return now.date()
    calendar = scenario.calendar
    midnight = datetime.combine(calendar.local(0), time())
    closes = min(calendar.local(max(end or 0.0 for end in ends)) - midnight, 2 * DAY)
    return (now - closes).date() + DAY


def dated_for(scenario: Scenario, day: date) -> list[Request]:
    """Its requests that are for that very day."""
    calendar = scenario.calendar
    return [r for r in scenario.requests if calendar.local(_first_time(r)).date() == day]


def _first_time(request: Request) -> float:
    limits = (request.ready, request.last.earliest, request.first.latest, request.last.latest)
    return next((at for at in (*limits, request.due) if at), 0.0)


def live_day(scenario: Scenario, day: date, with_requests: bool) -> Scenario:
    """Requests that are dated for the day keep their moments. If none is, all are moved to it."""
    dated = dated_for(scenario, day) if with_requests else []
    if with_requests and not dated:
        return on_day(scenario, day)
    moved = on_day(replace(scenario, requests=()), day)
    convert = _by_the_clock(scenario.calendar, moved.calendar, timedelta())
    return replace(moved, requests=tuple(retimed_request(each, convert) for each in dated))


def carried_over(today: Scenario, log: Path, folder: Path) -> Scenario:
    """With the unfinished work of an earlier shift and, unless edited since, with its fleet."""
    assert today.start is not None
    state = ShiftState.of(read_events(log))
    left = next_day(state, today.start, read_upcoming(log, state))
    fleet_file = sheet_path(folder, Subject.VEHICLES)
    began = summarise(log).created.timestamp()
    if fleet_file.exists() and fleet_file.stat().st_mtime > began:
        listed, loaded = {v.id for v in today.vehicles}, {r.vehicle for r in left.requests}
        carriers = (replace(v, zones=()) for v in left.vehicles if v.id in loaded - listed)
        today = replace(today, vehicles=(*today.vehicles, *carriers))
    else:
        today = replace(today, vehicles=left.vehicles, zones=left.zones)
    fleet, taken = {v.id for v in today.vehicles}, {r.id for r in today.requests}
    unfinished = (_named_apart(request, state, taken) for request in left.requests)
    return replace(today, requests=_for_fleet((*unfinished, *today.requests), fleet))


def left_behind(earlier: ShiftState, later: ShiftState) -> tuple[Request, ...]:
    """The earlier shift's unfinished work that the later one does not have, in its minutes."""
    missing = (
        _named_apart(request, earlier, later.requests)
        for request in tomorrow(earlier, later.scenario.start).requests
        if not _has(later, request)
        and not _has(later, _named_apart(request, earlier, later.requests))
    )
    return _for_fleet(missing, later.vehicles)


def doubled_work(earlier: ShiftState, later: ShiftState) -> str:
    """A warning if work that is open in the earlier shift has been carried over to the later."""
    unfinished = tomorrow(earlier, later.scenario.start).requests
    count = len(unfinished) - len(left_behind(earlier, later))
    text = tr("Open requests are also in the next day's shift ({count}): cancel them in one.")
    return text.format(count=count) if count else ""


def _has(state: ShiftState, request: Request) -> bool:
    record = state.requests.get(request.id)
    return record is not None and record.request.last.place == request.last.place


def _named_apart(request: Request, origin: ShiftState, taken: Container[str]) -> Request:
    day = origin.scenario.calendar.local(0)
    return replace(request, id=f"{request.id} ({day:%d %b})") if request.id in taken else request


def _for_fleet(requests: Iterable[Request], fleet: Container[str]) -> tuple[Request, ...]:
    return tuple(each if each.vehicle in fleet else each.unpinned() for each in requests)


def next_day(
    state: ShiftState, start: datetime | None = None, upcoming: Sequence[Request] = ()
) -> Scenario:
    """`upcoming` are requests that the shift was still to receive."""
    left, old = tomorrow(state, start), state.scenario.calendar
    if left.start is None:
        return left
    usual = replace(left, start=state.scenario.start, requests=())
    moved = on_day(usual, left.start.date(), left.start.time())
    convert = _by_the_clock(old, moved.calendar, timedelta())
    still_to_come = (retimed_request(request, convert) for request in upcoming)
    return replace(moved, requests=(*left.requests, *still_to_come))


def can_make_up_requests(scenario: Scenario) -> bool:
    return bool(scenario.vehicles) and scenario.travel.kind != "matrix"


def practice_day(scenario: Scenario, day: date, seed: int, progress: Progress) -> Scenario:
    """For a fleet without requests: a day of made-up ones, from when the first vehicle starts."""
    opens = min(vehicle.shift_start for vehicle in scenario.vehicles)
    scenario = on_day(scenario, day, scenario.calendar.local(opens).time())
    closes = max(vehicle.shift_end or _PRACTICE_MINUTES for vehicle in scenario.vehicles)
    demand = Demand(
        "streets",
        per_hour=1.5 * len(scenario.vehicles),
        minutes=max(30.0, min(closes, 24 * 60) - 60),
        slack=(30.0, 60.0),
        service=3.0,
    )
    if scenario.travel.kind == "roads":
        area = area_of(demand, scenario.travel, progress)
        requests = generate_requests(demand, area, scenario, seed, progress)
    else:
        requests = _round_the_base(demand, scenario, seed, progress)
    return replace(scenario, requests=tuple(requests))


def _round_the_base(
    demand: Demand, scenario: Scenario, seed: int, progress: Progress
) -> list[Request]:
    """Within a quarter of an hour's drive."""
    speed, travel = scenario.travel.speed_kmh, open_travel(scenario)
    plane = replace(scenario, travel=TravelSettings("plane", speed))
    demand = replace(demand, kind="disc", radius_km=speed / 4)
    east, north = travel.xy(scenario.vehicles[0].start)

    def moved(task: Task) -> Task:
        place = travel.place_at(east + (task.place.x or 0.0), north + (task.place.y or 0.0))
        return replace(task, place=place)

    area = area_of(demand, plane.travel, progress)
    made = generate_requests(demand, area, plane, seed, progress)
    return [replace(each, pickup=moved(each.first), dropoff=moved(each.last)) for each in made]
