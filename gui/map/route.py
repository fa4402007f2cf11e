"""The selected vehicle's or request's route, and the offer being previewed."""

from functools import partial

import numpy as np
import shapely
from PySide6.QtCore import QObject, QPointF, Signal
from PySide6.QtGui import QPen

from engine.model import Place, StopKind
from engine.shift.views.punctuality import Punctuality
from engine.travel import Path, Travel
from gui import theme
from gui.desk_model import DeskModel
from gui.map.drawing import in_view, mixed, pen, stroke
from gui.map.frame import Frame
from gui.map.ground import Ground
from gui.map.itinerary import Call, Itinerary, Line, Stretch, Way, itinerary_of
from gui.map.jobs import Jobs
from gui.map.piles import piles
from gui.map.transfers import both_legs

_MOST_PATHS = 2000
#: In pixels: stops closer than this share a badge, and arrows come this far apart.
_ONE_SPOT = 16
_ARROW_GAP = 90
_WARNING_SIGNS = {Punctuality.ON_TIME: "", Punctuality.AT_RISK: "!", Punctuality.LATE: "!!"}


class Route(QObject):
    changed = Signal()

    def __init__(self, model: DeskModel, ground: Ground, parent: QObject) -> None:
        super().__init__(parent)
        self._model = model
        self._ground = ground
        self._paths: dict[Way, Path | None] = {}
        self._subject: object = None
        self._request: str | None = None
        self.itinerary = Itinerary([], [])
        #: In km.
        self.lines: dict[Line, list[shapely.LineString]] = {}
        self.jobs = Jobs(self)
        self.jobs.done.connect(self._keep_paths)
        self.jobs.failed.connect(lambda ways, error: self._keep_paths(ways, [None] * len(ways)))

    def renew(self) -> None:
        """Streets are looked up in the background; until then the last lines stay, if apt."""
        model, roads = self._model, self._ground.roads
        vehicle = model.highlighted_vehicle
        record = model.shown_record
        self._request = record.request.id if record else None
        if record is not None and (record.is_split or len(model.offered_legs) > 1):
            self.itinerary = both_legs(model.offer_state, record, model.offered_legs)
        else:
            self.itinerary = itinerary_of(model.offer_state, vehicle, record, model.offer)
        stretches = [s for s in self.itinerary.stretches if s.way.start.spot != s.way.end.spot]
        if (self._request, vehicle) != self._subject:
            self._subject = (self._request, vehicle)
            self.lines = {}
        unknown = tuple(s.way for s in stretches if not s.driven and s.way not in self._paths)
        if roads is not None and unknown:
            self.jobs.want({unknown: partial(_find_paths, roads, unknown)})
            return
        self.lines = {line: [self._line(s) for s in stretches if s.line is line] for line in Line}

    def _line(self, stretch: Stretch) -> shapely.LineString:
        path = stretch.driven or self._paths.get(stretch.way)
        return shapely.linestrings(self._ground.line(stretch.way.start, stretch.way.end, path))

    def _keep_paths(self, ways: tuple[Way, ...], paths: list[Path | None]) -> None:
        if len(self._paths) > _MOST_PATHS:
            self._paths.clear()
        self._paths.update(zip(ways, paths, strict=True))
        self.renew()
        self.changed.emit()

    def paint_lines(self, frame: Frame, ways_ahead: list[np.ndarray]) -> None:
        offering = bool(self.lines.get(Line.OFFERED))
        for line in Line:
            shapes = self.lines.get(line, [])
            if line is Line.PLANNED:
                shapes = [*map(shapely.linestrings, ways_ahead), *shapes]
            if not shapes:
                continue
            flat, pens = in_view(shapes, frame.camera), _pens(line, offering)
            # Each dashed leg covers those before it, or two along one street would look solid.
            for legs in flat[:, None] if line is Line.OFFERED else [flat]:
                stroke(frame.painter, legs, *pens)
            if line is Line.PLANNED:
                _paint_arrows(frame, flat)

    def paint_stops(self, frame: Frame) -> None:
        calls, chosen = self.itinerary.calls, self._request
        pixels = frame.camera.pixels(self._ground.points(call.place for call in calls))
        for pile in reversed(piles(pixels.tolist(), _ONE_SPOT)):
            index, here = pile[0], [calls[at] for at in pile]
            own = any(call.request == chosen for call in here)
            worst = max((call.punctuality for call in here), key=list(Punctuality).index)
            colour = "accent" if worst is Punctuality.ON_TIME else worst.value
            text = f"{_numbers(here)} {_WARNING_SIGNS[worst]}".strip()
            frame.put(frame.sprites.stop(text, colour, own or chosen is None), *pixels[index])
            frame.keep_clear(*pixels[index])
        real = [at for at, call in enumerate(calls) if call.request in self._model.state.requests]
        frame.targets.add_requests(pixels[real], [calls[at].request or "" for at in real])

    def paint_names(self, frame: Frame) -> None:
        """Where and when, at both ends of the selected request."""
        calendar = self._model.state.scenario.calendar
        times: dict[Place, list[str]] = {}
        for call in self.itinerary.calls:
            if call.request == self._request:
                when = "" if call.at is None else calendar.clock(call.at)
                times.setdefault(call.place, []).extend((_arrow(call) if call.number else "", when))
        for place, parts in times.items():
            words = " ".join((*parts, self._ground.describe(place)))
            pixel = frame.camera.pixel(*self._ground.xy(place))
            if words.strip():
                frame.tag(frame.sprites.tag(words), pixel.x(), pixel.y(), gap=16, must=True)


def _find_paths(roads: Travel, ways: tuple[Way, ...]) -> list[Path | None]:
    return [roads.path(*way) for way in ways]


def _arrow(call: Call) -> str:
    return "▲" if call.kind is StopKind.PICKUP else "▼"


def _numbers(calls: list[Call]) -> str:
    names = [str(call.number or _arrow(call)) for call in calls]
    return "·".join(names) if len(names) <= 3 else f"{names[0]} +{len(names) - 1}"


def _pens(line: Line, offering: bool) -> list[QPen]:
    """Beside an offer the present route turns grey, so that only what would change stands out."""
    colours = theme.palette()
    present = colours.driving_loaded if offering else colours.accent
    if line is Line.ASIDE:
        return [pen(mixed(colours.land, present, 0.42), 3.5)]
    casing = pen(colours.map_halo, 8)
    if line is Line.PLANNED:
        return [casing, pen(present, 5)]
    if line is Line.OFFERED:
        return [casing, pen(colours.accent, 4, dashes=(9, 5))]
    return [pen(colours.map_halo, 6), pen(colours.muted, 3, dashes=(3, 4))]


def _paint_arrows(frame: Frame, lines: np.ndarray) -> None:
    frame.painter.setPen(pen(theme.colour("on_accent"), 1.1))
    for line in shapely.get_parts(lines):
        if (count := round(line.length / _ARROW_GAP)) == 0:
            continue
        along = (np.arange(count) + 0.5) * line.length / count
        tips, tails = (
            shapely.get_coordinates(shapely.line_interpolate_point(line, along + shift))
            for shift in (1.2, -1.2)
        )
        wings = (tips - tails)[:, ::-1] * (0.62, -0.62)
        for corners in np.stack([tails + wings, tips, tails - wings], axis=1).tolist():
            frame.painter.drawPolyline([QPointF(*corner) for corner in corners])
