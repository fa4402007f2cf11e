"""The work that a day's requests make in each hour. Times here are minutes from its midnight."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.model import Request, Scenario, StopKind
from engine.routing.calls import earliest_start
from engine.shift.state import ShiftState
from engine.studies.planning.fleet_size import Goal
from engine.studies.report.measures import report_of
from engine.studies.runs import Measures
from engine.travel import Progress, Travel, open_travel

#: Minutes that even a visit without a service time is taken to need.
_LEAST_WORK = 1.0


class Job(NamedTuple):
    #: The stretch of time in which it is to be done.
    begin: float
    end: float
    #: Its stops and the drive between them, if it rides alone.
    minutes: float


def since_midnight(day: Scenario) -> float:
    """Of its minute 0."""
    start = day.calendar.local(0)
    return 60 * start.hour + start.minute + start.second / 60


def _job(request: Request, travel: Travel, goal: Goal, offset: float) -> Job | None:
    first, last, minutes = request.first, request.last, request.first.service
    if not request.is_visit:
        minutes += travel.leg(first.place, last.place)[0] + last.service
    if not np.isfinite(minutes):
        return None
    minutes, ready = max(minutes, _LEAST_WORK), earliest_start(request)
    limits = [first.latest, None if goal.within is None else request.ready + goal.within]
    limits += [end and end - minutes for end in (last.latest, request.due)]
    latest = min((limit for limit in limits if limit is not None), default=ready)
    end = max(max(ready, latest) + minutes, last.earliest + last.service)
    return Job(offset + ready, offset + end, minutes)


def jobs_of(day: Scenario, goal: Goal, progress: Progress) -> dict[str, Job]:
    """By request, but for those that have no way."""
    travel, offset, jobs = open_travel(day, progress), since_midnight(day), {}
    for done, request in enumerate(day.requests):
        if done % 200 == 0:
            progress("Measuring the work", 0.0)
        if job := _job(request, travel, goal, offset):
            jobs[request.id] = job
    return jobs


def hours_of(begin: float, end: float) -> Iterator[tuple[int, float]]:
    """Each hour that a stretch of time touches, with its share of the stretch."""
    for hour in range(int(begin // 60), int(np.ceil(end / 60))):
        yield hour, (min(end, 60 * hour + 60) - max(begin, 60 * hour)) / (end - begin)


def work_by_hour(jobs: list[Job], hours: int) -> np.ndarray:
    """In vehicles that are kept busy."""
    work = np.zeros(hours)
    for job in jobs:
        for hour, share in hours_of(job.begin, job.end):
            work[hour] += share * job.minutes / 60
    return work


def checked(goal: Goal, state: ShiftState) -> Measures:
    """Which requests met the goal, the minutes of work, and each hour that a vehicle had any."""
    trips = report_of(state).trips
    offset, busy, worked = since_midnight(state.scenario), 0.0, set()
    for vehicle, halts in state.past.items():
        for halt in (halt for halt in halts if halt.request or halt.kind is StopKind.END):
            busy += halt.arrive - halt.leave + halt.finish - halt.begin
            if halt.request and halt.finish > halt.leave:
                hours = hours_of(offset + halt.leave, offset + halt.finish)
                worked |= {(vehicle, hour) for hour, _ in hours}
    return {
        "requests": state.figures.requests,
        "served": [trip.record.request.id for trip in trips],
        "met": [
            trip.record.request.id
            for trip in trips
            if (goal.within is None or trip.wait <= goal.within)
            and not (goal.on_time and trip.late)
        ],
        "busy": busy,
        "worked": sorted(hour for _, hour in worked),
    }
