"""A run sheet for each driver: where to go, when, and whom to ask for."""

from collections.abc import Iterator, Sequence
from itertools import count, pairwise
from pathlib import Path

import numpy as np
import shapely
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from engine.formats.exports.itinerary import Call, itinerary
from engine.model import InputError, Request, Status, StopKind, task_of
from engine.shift.views.language import tr
from engine.shift.views.transfers import other_leg_note
from engine.shift.views.vehicles import rescue_note
from engine.shift.views.wording import joined, stop_name
from engine.studies.report.statement import place_text
from engine.travel import Progress
from gui.map.camera import Camera
from gui.map.drawing import in_view, pen, stroke
from gui.map.ground import Ground
from gui.printing import blocks
from gui.printing.blocks import HALF, Column, Text
from gui.printing.maps import Atlas
from gui.printing.moment import Moment
from gui.printing.pages import WIDTH, Block, Chapter, ink, typeface, write_pdf

_COLUMNS = tuple(map(Column, (28, 100, 210, 140, 152, 70)))
_BADGE = 15


def write_run_sheets(
    moment: Moment, path: Path, progress: Progress, vehicle: str | None = None
) -> None:
    """What each driver has yet to do or, once nobody has anything left, what each has done."""
    state = moment.state
    days = {key: itinerary(state, key) for key in state.vehicles if vehicle in (None, key)}
    days = {key: calls for key, calls in days.items() if any(call.request for call in calls)}
    ahead = {
        key: calls[sum(call.done for call in calls) - 1 :]
        for key, calls in days.items()
        if any(call.request and not call.done for call in calls)
    }
    if not days:
        nobody = tr("No vehicle has any stops") if vehicle is None else tr("{name} has no stops")
        raise InputError(
            tr("{why}, so there is no run sheet.").format(why=nobody.format(name=vehicle))
        )
    progress(tr("Drawing the map"), 0.0)
    atlas = Atlas(moment.setting, moment.words.units)
    sheets = (_Sheet(moment, key, calls).chapter(atlas) for key, calls in (ahead or days).items())
    write_pdf(path, joined(tr("Run sheets"), state.scenario.name), sheets, progress)


class _Sheet:
    """The first of `calls` is where the vehicle sets out from."""

    def __init__(self, moment: Moment, vehicle: str, calls: Sequence[Call]) -> None:
        self._moment, self._words = moment, moment.words
        self._vehicle = moment.state.vehicles[vehicle].vehicle
        self._calls = calls
        numbers = count(1)
        self._stops = [
            (str(next(numbers)) if call.request else "", call)
            for call in calls
            if call.kind is not StopKind.WAYPOINT
            and (call is not calls[0] or call.kind is StopKind.START)
        ]

    def chapter(self, atlas: Atlas) -> Chapter:
        vehicle, state, words = self._vehicle, self._moment.state, self._words
        day = words.calendar.local(self._calls[1].begin)
        date = f"{day:%a %d %b %Y}" if state.scenario.start else ""
        practice = tr("Practice") if state.practice else ""
        km = sum(call.km for call in self._calls[1:])
        extent = joined(
            tr("Stops: {count}").format(count=sum(bool(number) for number, _ in self._stops)),
            words.distance(km) if km else "",
            words.period(self._calls[0].depart, self._calls[-1].depart),
            vehicle.phone,
        )
        name = joined(vehicle.id, vehicle.driver)
        titles = "", tr("Time"), tr("Stop"), tr("Ask for"), tr("Load and notes"), tr("Signed")
        rows = [block for stop in self._stops for block in self._row(*stop)]
        remarks = joined(state.scenario.name, date, practice), extent
        lines = self._lines(atlas.ground)
        across, up = np.ptp(np.vstack(lines), axis=0)
        if up > across:
            title = blocks.title(name, *remarks, width=HALF)
            head = [blocks.side_by_side(title, [self._map(atlas, lines, HALF, 380)])]
        else:
            head = [*blocks.title(name, *remarks), self._map(atlas, lines, WIDTH, 300)]
        content = [*head, *blocks.under_header(_COLUMNS, titles, rows)]
        as_of = tr("as of {time}").format(time=words.clock(self._moment.now))
        return Chapter(joined(name, date, as_of), content)

    def _row(self, number: str, call: Call) -> list[Block]:
        words, request = self._words, call.request
        time = call.depart if call.kind is StopKind.START else call.begin
        limits = self._limits(call, request) if request else ()
        if call.kind is StopKind.BREAK:
            limits = (tr("until {time}").format(time=words.clock(call.finish)),)
        cells = [
            [Text(number, 13, strong=True)],
            [Text(words.clock(time), 13, True), *(Text(t, 10, tone="muted") for t in limits)],
            [
                Text(words.place(call.place) or place_text(call.place), 13, strong=True),
                Text(stop_name(call.kind, request), 11),
            ],
            [Text(part, 11) for part in call.contact],
            [Text(line, 11) for line in (self._remarks(request, call.kind) if request else ())],
            [Text(tr("Done") if call.done and request else "", 11, tone="muted")],
        ]
        return blocks.row(_COLUMNS, cells, padding=6)

    def _limits(self, call: Call, request: Request) -> tuple[str, ...]:
        task, words = task_of(request, call.kind), self._words
        window = words.period(task.earliest or None, task.latest)
        if request.due is None or task is not request.last:
            return (window,)
        return tr("due {time}").format(time=words.clock(request.due)), window

    def _remarks(self, request: Request, kind: StopKind) -> Iterator[str]:
        state = self._moment.state
        if (record := state.requests[request.id]).status is Status.PENDING:
            yield tr("Not yet confirmed")
        if not request.is_visit:
            sizes = (f"{size:g} {name}" for name, size in request.named_loads if size)
            yield joined(tr("Load {load:g}").format(load=request.load), *sizes, *request.skills)
        if note := rescue_note(state, record, kind) or other_leg_note(
            state, record, kind, self._words
        ):
            yield note
        yield request.notes

    def _lines(self, ground: Ground) -> list[np.ndarray]:
        lines = []
        for before, call in pairwise(self._calls):
            path = call.path
            if not call.done and ground.travel is not None:
                path = ground.travel.path(before.place, call.place, self._vehicle.profile)
            lines.append(ground.line(before.place, call.place, path))
        return lines

    def _map(self, atlas: Atlas, lines: list[np.ndarray], width: int, height: int) -> Block:
        ground = atlas.ground
        numbered = [(number, ground.xy(call.place)) for number, call in self._stops if number]
        start = ground.xy(self._calls[0].place)

        def draw(painter: QPainter, camera: Camera) -> None:
            shapes = in_view([shapely.linestrings(line) for line in lines], camera)
            stroke(painter, shapes, pen(ink("panel"), 4), pen(ink("accent"), 2))
            painter.setPen(pen(ink("text"), 2))
            painter.setBrush(ink("panel"))
            painter.drawEllipse(camera.pixel(*start), 4, 4)
            _paint_numbers(painter, [(number, camera.pixel(*at)) for number, at in numbered])

        return atlas.map_of(np.vstack(lines), width, height, draw)


def _paint_numbers(painter: QPainter, numbered: Sequence[tuple[str, QPointF]]) -> None:
    """Stops that would cover each other share a badge."""
    piles: list[tuple[QPointF, list[str]]] = []
    for number, pixel in numbered:
        near = (pile for at, pile in piles if (at - pixel).manhattanLength() < 1.3 * _BADGE)
        if (pile := next(near, None)) is None:
            piles.append((pixel, [number]))
        else:
            pile.append(number)
    painter.setFont(typeface(9, strong=True))
    painter.setBrush(ink("text"))
    painter.setPen(pen(ink("panel"), 1))
    for pixel, pile in reversed(piles):
        label = Text(",".join(pile) if len(pile) <= 3 else f"{pile[0]},{pile[1]}…", 9, True)
        box = QRectF(0, 0, max(_BADGE, label.width + 7), _BADGE)
        box.moveCenter(pixel)
        painter.drawRoundedRect(box, _BADGE / 2, _BADGE / 2)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, label.words)
