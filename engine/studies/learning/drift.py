"""How far stops slip from their plan, by time of day and planned lead time."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise
from statistics import fmean
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from engine.model import Task
from engine.model.history import DAY, Band, Drift, Window, time_of_day
from engine.shift import events
from engine.shift.promises import drift_in, has_same_stops, window_of
from engine.shift.state import ShiftState

#: The share of arrivals that a window is to hold.
SHARE = 0.8
LEAST_ARRIVALS = 30
_END_QUANTILE = (1 + SHARE) / 2
_A_CELL, _MOST_BANDS = 80, 6
#: What the rounding up of a window's end adds to it, on average.
_ROUNDED_UP = 0.5

Bands = tuple[Band, ...]


class Arrival(NamedTuple):
    #: When its request was accepted: as a time of day, and in the shift.
    clock: float
    now: float
    planned: float
    actual: float
    task: Task
    #: What the customer was told, if anything.
    told: Window | None

    @property
    def lead(self) -> float:
        return self.planned - self.now

    @property
    def drift(self) -> float:
        return self.actual - self.planned


def arrivals_in(shifts: Iterable[ShiftState], by_clock: bool) -> tuple[list[Arrival], ...]:
    """The pickups, and the drop-offs and visits."""
    found = list(chain.from_iterable(_arrivals(shift, by_clock) for shift in shifts))
    return tuple([each for is_last, each in found if is_last == end] for end in (False, True))


def _arrivals(shift: ShiftState, by_clock: bool) -> Iterator[tuple[bool, Arrival]]:
    """What the customer moved, or was not there for, says nothing of the plan."""
    calendar, journal = shift.scenario.calendar, shift.journal
    asked = {e.request.id: e.request for e in journal if isinstance(e, events.RequestReceived)}
    accepted = {e.request: e.at for e in journal if isinstance(e, events.RequestAccepted)}
    for key, now in accepted.items():
        record = shift.requests[key]
        request, promise = record.request, record.promise
        if record.promised is None or record.picked_up is None or record.dropped_off is None:
            continue
        is_as_asked = has_same_stops(request, asked.get(key, request))
        # A kitchen that runs late is part of the drift.
        if record.failed_deliveries or not (is_as_asked or record.stated_ready is not None):
            continue
        told = (promise.pickup, promise.dropoff) if promise else (None, None)
        actual, tasks = (record.picked_up, record.dropped_off), (request.first, request.last)
        clock = time_of_day(now, calendar, by_clock)
        for end in range(request.is_visit, 2):
            planned = window.planned if (window := told[end]) else record.promised[end]
            yield bool(end), Arrival(clock, now, planned, actual[end], tasks[end], window)


class Grid:
    """Cells of about as many arrivals each: bands of the day, split by lead time."""

    def __init__(self, arrivals: Sequence[Arrival]) -> None:
        cells = max(1, len(arrivals) // _A_CELL)
        across = min(_MOST_BANDS, max(1, round(math.sqrt(1.5 * cells))))
        bands = min(_MOST_BANDS, max(1, cells // across))
        self._clocks = _cuts([each.clock for each in arrivals], bands)
        self._leads = [
            _cuts([each.lead for each in band], across) for band in self._by_band(arrivals)
        ]

    def _by_band(self, arrivals: Sequence[Arrival]) -> list[list[Arrival]]:
        return [[a for a in arrivals if lo <= a.clock < hi] for lo, hi in pairwise(self._clocks)]

    def cells(self, arrivals: Sequence[Arrival]) -> list[list[Arrival]]:
        return [
            [each for each in band if low <= each.lead < high]
            for band, leads in zip(self._by_band(arrivals), self._leads, strict=True)
            for low, high in pairwise(leads)
        ]

    def bands(self, drifts: Iterable[Drift]) -> Bands:
        """From a drift for each cell."""
        left = iter(drifts)
        return tuple(
            Band(min(DAY, until), tuple(_rounded(next(left)) for _ in leads[1:]))
            for until, leads in zip(self._clocks[1:], self._leads, strict=True)
        )


def _cuts(values: Sequence[float], parts: int) -> list[float]:
    """Each is one of the values, and above the least, so that no part is empty."""
    ordered = sorted(values)
    cuts = {ordered[len(ordered) * part // parts] for part in range(1, parts)}
    return [-math.inf, *sorted(cut for cut in cuts if cut > ordered[0] + 0.01), math.inf]


def _rounded(drift: Drift) -> Drift:
    return Drift(*(round(float(x), 3) for x in (drift.lead, drift.low, drift.mean, drift.high)))


def first_fit(grid: Grid, arrivals: Sequence[Arrival]) -> Bands:
    """Mean drifts, and window ends that one arrival in ten would pass if they were not held.

    Held ends are never passed, so learning from them alone would shrink them with every lesson.
    They therefore keep the room that they gave.
    """
    cells = grid.cells(arrivals)
    means = [
        Drift(fmean(a.lead for a in cell), 0.0, fmean(a.drift for a in cell), 0.0) for cell in cells
    ]
    bands, drifts = grid.bands(means), []
    for cell, drift in zip(cells, means, strict=True):
        high = drift.mean + float(np.quantile(_residuals(bands, cell), _END_QUANTILE))
        if rooms := [a.told.end - a.told.planned for a in cell if a.told is not None]:
            high = max(high, fmean(rooms) - _ROUNDED_UP)
        drifts.append(replace(drift, low=drift.mean, high=high))
    return grid.bands(drifts)


def calibrated(grid: Grid, bands: Bands, arrivals: Sequence[Arrival]) -> tuple[Bands, float]:
    """With these ends: the means, and the latest starts at which `SHARE` of the arrivals are held.

    Also gives the share that is held, which is more where many arrivals do not drift at all.
    """
    drifts = [drift for band in bands for drift in band.drifts]
    spreads = [_residuals(bands, cell) or [0.0] for cell in grid.cells(arrivals)]

    def at(level: float) -> Bands:
        return grid.bands(
            replace(d, low=d.mean + np.quantile(spread, level), mean=d.mean + fmean(spread))
            for d, spread in zip(drifts, spreads, strict=True)
        )

    enough, too_much = 0.0, 0.5
    for _ in range(8):
        level = (enough + too_much) / 2
        if share_held(at(level), arrivals) >= SHARE:
            enough = level
        else:
            too_much = level
    return at(enough), share_held(at(enough), arrivals)


def _residuals(bands: Bands, arrivals: Sequence[Arrival]) -> list[float]:
    return [each.drift - drift_in(bands, each.clock, each.lead).mean for each in arrivals]


def share_held(bands: Bands, arrivals: Sequence[Arrival]) -> float:
    return fmean(
        window_of(drift_in(bands, a.clock, a.lead), a.task, a.planned, a.now).holds(a.actual)
        for a in arrivals
    )


def as_in_life(
    grid: Grid, held: Sequence[Arrival], replayed: Sequence[Arrival], logged: Sequence[Arrival]
) -> list[Arrival]:
    """Simulated drivers keep to the minute. Add what set the logs apart from their replays.

    Within a cell, each arrival moves by the difference between those two at its own quantile.
    """
    moved = []
    for cell, ideal, real in zip(*map(grid.cells, (held, replayed, logged)), strict=True):
        if not (cell and ideal and real):
            moved += cell
            continue
        levels = (np.arange(len(cell)) + 0.5) / len(cell)
        gaps = np.quantile([a.drift for a in real], levels)
        gaps -= np.quantile([a.drift for a in ideal], levels)
        ranked = zip(sorted(cell, key=lambda a: a.drift), gaps.tolist(), strict=True)
        moved += [a._replace(actual=a.actual + gap) for a, gap in ranked]
    return moved
