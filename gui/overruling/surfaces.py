"""Wherever requests and vehicles appear, and what lies under the pointer there."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from PySide6.QtCore import QPoint, QPointF
from PySide6.QtWidgets import QWidget

from engine.shift.views.details import Key
from engine.shift.views.journal import entry_of
from gui.desk_model import Selection
from gui.panels.timeline.chart import Chart
from gui.widgets.card_list import CardList
from gui.widgets.table import Table

if TYPE_CHECKING:
    from gui.desk.page import DeskPage


class Grip(NamedTuple):
    """What is pointed at."""

    subject: Selection
    #: It is a request's drop-off, rather than the request as a whole.
    is_dropoff: bool = False


class Landing(NamedTuple):
    """Where a request can be dropped."""

    #: `None` is the lane of unassigned work.
    vehicle: str | None
    #: `None` is wherever is best.
    minute: float | None = None


class Surface(NamedTuple):
    widget: QWidget
    grip_at: Callable[[QPoint], Grip | None]
    landing_at: Callable[[QPoint], Landing | None] = lambda point: None
    #: Otherwise a drag there means something else.
    lifts_requests: bool = True


def surfaces_of(desk: "DeskPage") -> list[Surface]:
    panels: dict[str, Any] = {name: dock.panel for name, dock in desk.docks.docks.items()}
    request, vehicle = partial(Selection, "request"), partial(Selection, "vehicle")
    journal = panels["journal"].table

    def in_journal(at: int) -> Selection | None:
        entry = entry_of(journal.rows.records[at], desk.model.state, desk.model.words)
        if entry.request is not None:
            return request(entry.request)
        return vehicle(entry.vehicle) if entry.vehicle else None

    return [
        _rows(panels["inbox"].requests, request),
        _rows(panels["inbox"].alerts, panels["inbox"].alerts.subject),
        _rows(panels["requests"].table, request),
        _rows(panels["vehicles"].table, vehicle),
        _rows(panels["details"].cards, _in_details),
        _rows(journal, in_journal)._replace(lifts_requests=False),
        _timeline(panels["timeline"].chart),
        _map(desk),
    ]


def _in_details(key: Key) -> Selection | None:
    if key.kind == "request":
        return Selection("request", key.id)
    return Selection("vehicle", key.id) if key.kind == "vehicle" else None


def _rows(view: CardList | Table, subject_of: Callable[[Any], Selection | None]) -> Surface:
    def grip_at(point: QPoint) -> Grip | None:
        index = view.indexAt(point)
        subject = subject_of(view.rows.keys[index.row()]) if index.isValid() else None
        return Grip(subject) if subject else None

    def landing_at(point: QPoint) -> Landing | None:
        grip = grip_at(point)
        return Landing(grip.subject.id) if grip and grip.subject.kind == "vehicle" else None

    return Surface(view.viewport(), grip_at, landing_at)


def _timeline(chart: Chart) -> Surface:
    def grip_at(point: QPoint) -> Grip | None:
        if (target := chart.target_at(QPointF(point))) is None:
            return None
        return Grip(target.selects, target.span is not None and target.span.stop == "dropoff")

    def landing_at(point: QPoint) -> Landing | None:
        if chart.is_on_unassigned(point):
            return Landing(None)
        vehicle = chart.vehicle_at(point)
        return None if vehicle is None else Landing(vehicle, chart.minute_at(point))

    return Surface(chart.viewport(), grip_at, landing_at)


def _map(desk: "DeskPage") -> Surface:
    view = desk.map

    def pile_at(point: QPoint) -> list[Selection]:
        return [] if view.tools.active else view.picture.targets.at(QPointF(point))

    def grip_at(point: QPoint) -> Grip | None:
        pile, chosen = pile_at(point), desk.model.selection
        if chosen is not None and chosen in pile:
            return Grip(chosen)
        return Grip(pile[0]) if pile else None

    def landing_at(point: QPoint) -> Landing | None:
        return next((Landing(each.id) for each in pile_at(point) if each.kind == "vehicle"), None)

    return Surface(view.canvas.viewport(), grip_at, landing_at, lifts_requests=False)
