"""How the shift is going: totals, and their course over time."""

from typing import NamedTuple

import numpy as np

from engine.model import Status
from engine.shift.state import ShiftState
from engine.shift.views.language import tr
from engine.shift.views.units import duration, percent
from engine.shift.views.wording import Wording

_INTERVALS = (5, 10, 15, 30, 60, 120, 360, 1440)
_MOST_INTERVALS = 36


class Figure(NamedTuple):
    name: str
    value: str
    meaning: str


def figures_of(state: ShiftState, words: Wording) -> dict[str, Figure]:
    totals = state.figures
    on_time = percent(totals.served - totals.served_late, totals.served)
    wait = duration(totals.mean_wait) if totals.served else "–"
    empty = percent(totals.km_empty, totals.km)
    used = f"{totals.vehicles_used} / {len(state.vehicles)}"
    saved = words.money(totals.saved)
    figures = {
        "served": Figure(tr("Served"), f"{totals.served:,}", tr("Requests completed")),
        "rejected": Figure(tr("Rejected"), f"{totals.rejected:,}", tr("Requests turned down")),
        "on_time": Figure(tr("On time"), on_time, tr("Served by their due time")),
        "wait": Figure(tr("Wait"), wait, tr("Mean time from ready until the pickup")),
        "empty": Figure(tr("Empty"), empty, tr("Distance driven with nothing on board")),
        "distance": Figure(tr("Driven"), words.distance(totals.km), tr("By the whole fleet")),
        "used": Figure(tr("Vehicles used"), used, tr("Vehicles that have served anything")),
        "revenue": Figure(tr("Revenue"), words.money(totals.revenue), tr("Of served requests")),
        "cost": Figure(
            tr("Cost"),
            words.money(totals.cost),
            tr("Driving, waiting, lateness, vehicles used and the revenue of rejected requests"),
        ),
        "saved": Figure(tr("Saved"), saved, tr("What re-optimisation expected to save")),
    }
    if state.scenario.carriers:
        handed = f"{totals.subcontracted:,} · {words.money(totals.carrier_cost)}"
        meaning = tr("Requests handed to carriers, and the part of the cost that they are owed")
        figures["carriers"] = Figure(tr("To carriers"), handed, meaning)
    return figures


class Course(NamedTuple):
    """A value for each interval between `edges`."""

    edges: np.ndarray
    #: By the time received.
    received: np.ndarray
    rejected: np.ndarray
    #: By the time picked up; NaN where nobody was.
    mean_wait: np.ndarray
    #: By the time that the leg ended.
    km_loaded: np.ndarray
    km_empty: np.ndarray


def course_of(state: ShiftState, now: float) -> Course:
    start = state.journal[0].at
    step = next((s for s in _INTERVALS if now - start < s * _MOST_INTERVALS), _INTERVALS[-1])
    edges = start + step * np.arange(max(6, int((now - start) // step) + 1) + 1)

    def total(times: list[float], weights: list[float] | None = None) -> np.ndarray:
        return np.histogram(times, edges, weights=weights)[0].astype(float)

    records = state.requests.values()
    pickups = [(r.picked_up, r.request.ready) for r in records if r.picked_up is not None]
    pickup_times = [at for at, _ in pickups]
    waited = total(pickup_times, [at - ready for at, ready in pickups])
    count = total(pickup_times)
    legs = [halt for halts in state.past.values() for halt in halts if halt.km]
    arrivals = [leg.arrive for leg in legs]
    return Course(
        edges,
        received=total([r.known_at for r in records]),
        rejected=total([r.known_at for r in records if r.status is Status.REJECTED]),
        mean_wait=waited / np.where(count > 0, count, np.nan),
        km_loaded=total(arrivals, [leg.km if leg.loaded else 0.0 for leg in legs]),
        km_empty=total(arrivals, [0.0 if leg.loaded else leg.km for leg in legs]),
    )
