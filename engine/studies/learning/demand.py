"""Past requests, kept by time of day and without anything personal."""

import math
import random
from collections.abc import Collection, Sequence

from msgspec.structs import replace

from engine.model import Request, Scenario, Task
from engine.model.history import DAY, time_of_day
from engine.policies.foresight.futures import received_at

_MOST_KEPT = 2000


def past_demand(
    days: Sequence[Scenario], unseen: Collection[Request], by_clock: bool
) -> tuple[tuple[Request, ...], float]:
    """A sample, and how many days' demand it is. An earlier run of `unseen` is left out of it."""
    own = set(map(_mark, unseen))
    kept: list[Request] = []
    count = 0.0
    for day in days:
        requests, calendar = [r for r in day.requests if _mark(r) not in own], day.calendar
        if requests:
            times = [request.received for request in requests]
            count += max(1.0, (max(times) - min(times)) / DAY)
            kept += [_bare(r, time_of_day(r.received, calendar, by_clock)) for r in requests]
    if len(kept) > _MOST_KEPT:
        count *= _MOST_KEPT / len(kept)
        kept = random.Random(0).sample(kept, _MOST_KEPT)
    return tuple(sorted(kept, key=lambda request: request.received)), count or 1.0


def _mark(request: Request) -> tuple[object, ...]:
    return request.id, request.first.place.spot, request.last.place.spot


def _bare(request: Request, clock: float) -> Request:
    def end(task: Task | None) -> Task | None:
        return task and replace(task, place=replace(task.place, label=""), order=None)

    terms = {name: getattr(request, name) for name in _TERMS}
    bare = Request("", end(request.pickup), end(request.dropoff), **terms)
    return received_at(bare, math.floor(clock * 100) / 100, "")


_TERMS = (
    *("received", "due", "late_cost", "load", "named_loads"),
    *("max_ride", "revenue", "skills", "exclusive", "priority"),
)
