"""Hyytiä, Häme, Penttinen and Sulonen, SIMUTools, 2010."""

import numpy as np

from engine.shift.state import ShiftState
from engine.studies.published.study import Column, Line, Study
from engine.studies.runs import Measures

_WARM_UP_MINUTES = 120
#: The last riders meet no later ones, and so would travel too fast to count.
_COOL_DOWN_MINUTES = 30
_REQUESTS_A_MINUTE = 120


def _measure(state: ShiftState) -> Measures:
    """As in the study, a wait or a trip lasts until the end of its stop."""
    end = max(record.known_at for record in state.requests.values()) - _COOL_DOWN_MINUTES
    end = max(end, _WARM_UP_MINUTES + 1)
    times = [
        (
            record.picked_up + record.request.first.service - record.known_at,
            record.dropped_off + record.request.last.service - record.known_at,
        )
        for record in state.requests.values()
        if _WARM_UP_MINUTES <= record.known_at < end
        and record.picked_up is not None
        and record.dropped_off is not None
    ]
    waits, trips = 60 * np.array(times).T
    halts = (halt for past in state.past.values() for halt in past)
    km = sum(halt.km for halt in halts if _WARM_UP_MINUTES <= halt.arrive < end)
    return {
        "wait": waits.mean(),
        "over_5": (waits > 300).mean(),
        "over_10": (waits > 600).mean(),
        "trip": trips.mean(),
        "km": km / len(waits),
    }


def _sized(requests: int) -> tuple[str, ...]:
    minutes = _WARM_UP_MINUTES + requests / _REQUESTS_A_MINUTE + _COOL_DOWN_MINUTES
    return (f"demand.minutes={minutes}",)


POOLING = Study(
    "pooling",
    "500 minibuses and two requests a second (Hyytiä, Häme, Penttinen and Sulonen, 2010)",
    (
        Line("insertion", "earliest-finish", (), {"wait": 205, "over_5": 0.198, "over_10": 0.038}),
        Line(
            "insertion, weight 0",
            "blend",
            ("dispatch.weight=0",),
            {"wait": 234, "over_5": 0.288, "over_10": 0.029},
        ),
        Line("insertion, weight 0.4", "blend", ("dispatch.weight=0.4",)),
    ),
    {
        "wait": Column("Mean wait, s", 0),
        "over_5": Column("Over 5 min", 3),
        "over_10": Column("Over 10 min", 3),
        "trip": Column("Request to arrival, s", 0),
        "km": Column("km a trip", 2),
    },
    _measure,
    _sized,
    runs=3,
    requests=14_400,
)
