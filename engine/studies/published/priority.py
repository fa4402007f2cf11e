"""The priority reserve of Ghiani, Manni and Romano. A day starts empty, so it has no warm-up."""

from collections.abc import Iterator
from statistics import fmean

from engine.shift.state import ShiftState
from engine.studies.published.study import Column, Line, Study
from engine.studies.runs import Measures

_MINUTES_A_REQUEST = 480 / 200
#: By fleet size: the percentage change in cost with the reserve, and with its posts too.
_CHANGES = {20: (-1.0, 2.7), 40: (-2.5, -14.0), 60: (-2.6, -16.0)}


def _lines() -> Iterator[Line]:
    for vehicles, (plain, posted) in _CHANGES.items():
        setting, fleet = f"{vehicles} vehicles", f"fleet.count={vehicles}"
        yield Line(setting, "insert", (fleet,))
        yield Line(setting, "reserve", (fleet,), {"change": plain})
        yield Line(
            setting, "reserve", (fleet, "dispatch.standby=true"), {"change": posted}, "posts"
        )
        yield Line(setting, "auto", (fleet,))


def _measure(state: ShiftState) -> Measures:
    urgent = [
        max(0.0, record.dropped_off - record.request.due)
        for record in state.requests.values()
        if record.request.priority == 1
        and record.dropped_off is not None
        and record.request.due is not None
    ]
    return {"cost": state.figures.cost / state.figures.requests, "urgent": fmean(urgent or [0.0])}


PRIORITY = Study(
    "priority",
    "Couriers, some kept for urgent requests (Ghiani, Manni and Romano)",
    tuple(_lines()),
    {
        "cost": Column("Cost a request", 1),
        "change": Column("Against insert, %", 1),
        "urgent": Column("Minutes late, urgent", 1),
    },
    _measure,
    lambda requests: (
        f"demand.count={requests}",
        f"demand.minutes={requests * _MINUTES_A_REQUEST}",
    ),
    runs=20,
    requests=200,
    compares_costs=True,
)
