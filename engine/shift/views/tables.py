"""The columns of the tables of requests and of vehicles."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from engine.shift.records import RequestRecord, VehicleRecord
from engine.shift.state import ShiftState
from engine.shift.views import vehicles
from engine.shift.views.cards import Line
from engine.shift.views.language import tr
from engine.shift.views.punctuality import deadline_of
from engine.shift.views.requests import Times, punctuality_line, status_line, times_of
from engine.shift.views.road import gps_line
from engine.shift.views.wording import Wording, joined


class Scene(NamedTuple):
    """All that a cell is made from."""

    state: ShiftState
    now: float
    planned: Mapping[str, tuple[float, float]]
    words: Wording


class Column(NamedTuple):
    title: str
    #: In average letters.
    width: int
    cell: Callable[[Scene, Any], str | Line]
    #: What to sort by, if not the text; `None` comes last. Such a column is not searched.
    number: Callable[[Scene, Any], float | None] | None = None
    right_aligned: bool = False


def time_column(title: str, minute: Callable[[Scene, Any], float | None]) -> Column:
    return Column(title, 10, lambda s, row: s.words.clock(minute(s, row)), minute, True)


def _count_column(title: str, count: Callable[[Scene, Any], float]) -> Column:
    return Column(title, 8, lambda s, row: f"{count(s, row):g}", count, True)


def _times(scene: Scene, record: RequestRecord) -> Times:
    return times_of(record, scene.planned.get(record.request.id))


def _spare(scene: Scene, record: RequestRecord) -> float | None:
    deadline, dropoff_at = deadline_of(record.request), _times(scene, record)[1]
    return None if deadline is None or dropoff_at is None else deadline - dropoff_at


def _remarks(scene: Scene, record: RequestRecord) -> Line:
    request = record.request
    pinned = tr("Pinned") if request.vehicle else ""
    contacts = (request.name, request.phone, request.dropoff_name, request.dropoff_phone)
    return Line(joined(record.reason, pinned, *contacts, request.account, request.notes))


REQUEST_COLUMNS = (
    Column(tr("Request"), 10, lambda s, r: r.request.id),
    Column(tr("Status"), 10, lambda s, r: status_line(r)),
    Column(tr("From"), 19, lambda s, r: s.words.place(r.request.first.place)),
    Column(tr("To"), 19, lambda s, r: s.words.place(r.request.last.place)),
    Column(tr("Vehicle"), 10, lambda s, r: r.vehicle or ""),
    time_column(tr("Received"), lambda s, r: r.known_at),
    time_column(tr("Pickup"), lambda s, r: _times(s, r)[0]),
    time_column(tr("Drop-off"), lambda s, r: _times(s, r)[1]),
    time_column(tr("Due"), lambda s, r: deadline_of(r.request)),
    Column(tr("Punctuality"), 12, lambda s, r: punctuality_line(r, _times(s, r)[1]), _spare),
    Column(
        tr("Revenue"),
        10,
        lambda s, r: s.words.money(r.request.revenue),
        lambda s, r: r.request.revenue,
        True,
    ),
    Column(tr("Remarks"), 44, _remarks),
)


def _next_stop(scene: Scene, record: VehicleRecord) -> str:
    if not record.plan:
        return ""
    stop, state = record.plan[0], scene.state
    return joined(vehicles.stop_title(state, stop), scene.words.place(state.place_of(stop)))


def _free_at(scene: Scene, record: VehicleRecord) -> float | None:
    work = vehicles.work_ahead(record)
    last = work[-1] if work else record.serving
    return last.finish if last else None


def _driven(scene: Scene, record: VehicleRecord) -> float:
    return sum(halt.km for halt in scene.state.past[record.vehicle.id])


VEHICLE_COLUMNS = (
    Column(tr("Vehicle"), 10, lambda s, v: v.vehicle.id),
    Column(tr("Doing"), 14, lambda s, v: vehicles.activity(v, s.now)),
    Column(tr("GPS"), 11, lambda s, v: gps_line(v, s.now)),
    Column(
        tr("Load"),
        9,
        lambda s, v: vehicles.load_text(s.state, v),
        lambda s, v: vehicles.load_of(s.state, v),
        True,
    ),
    _count_column(tr("Stops"), lambda s, v: len(vehicles.work_ahead(v))),
    Column(tr("Next stop"), 27, _next_stop),
    time_column(tr("There at"), lambda s, v: v.plan[0].begin if v.plan else None),
    time_column(tr("Free at"), _free_at),
    time_column(tr("Shift ends"), lambda s, v: v.vehicle.shift_end),
    Column(tr("Driven"), 10, lambda s, v: s.words.distance(_driven(s, v)), _driven, True),
    Column(tr("Driver"), 12, lambda s, v: joined(v.vehicle.driver, v.vehicle.phone)),
)


def line_of(column: Column, scene: Scene, row: Any) -> Line:
    cell = column.cell(scene, row)
    return cell if isinstance(cell, Line) else Line(cell, "text")


def search_text(columns: Sequence[Column], scene: Scene, row: Any) -> str:
    texts = (line_of(column, scene, row).text for column in columns if column.number is None)
    return "\n".join(texts).casefold()


def sort_key(column: Column, scene: Scene, row: Any) -> tuple[Any, ...] | None:
    """`None` for an empty cell."""
    if column.number is not None:
        number = column.number(scene, row)
        return None if number is None else (number,)
    text = line_of(column, scene, row).text
    return _natural(text) if text else None


@lru_cache(maxsize=100_000)
def _natural(text: str) -> tuple[str | float, ...]:
    """Puts Van 2 before Van 10."""
    parts = re.split(r"(\d+)", text.casefold())
    return tuple(float(part) if at % 2 else part for at, part in enumerate(parts))
