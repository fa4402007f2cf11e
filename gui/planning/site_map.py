"""The chosen sites on the map, each with the pickups that it serves."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import shapely
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QHideEvent, QPainter, QShowEvent
from PySide6.QtWidgets import QWidget

from engine.model import Scenario
from engine.shift.views.language import tr
from engine.shift.views.units import Units, percent
from engine.shift.views.wording import joined
from engine.studies.siting.sites import Finding
from gui import theme
from gui.map import margins
from gui.map.backdrop import Backdrop
from gui.map.camera import CLOSEST
from gui.map.canvas import Canvas
from gui.map.drawing import paths_of, pen
from gui.map.frame import Frame
from gui.map.ground import Ground
from gui.map.sprites import Sprites
from gui.widgets.layouts import column
from gui.widgets.text import ShortLabel

_TONES = ("accent", "at_risk", "on_time", "late", "practice")
#: Pixels across the dots, by class of weight.
_DOTS = (5, 8, 12, 17)
#: The view and the outlines leave out this share of the pickups, the farthest.
_STRAYS = 0.02
#: No name covers one of a few dots, many are drawn small, and of more only some are drawn.
_FEW_DOTS, _MANY_DOTS, _MOST_DOTS = 30, 1500, 8000


class SiteMap(QWidget):
    """Drag it and zoom it; a double click shows everything again."""

    def __init__(self, finding: Finding, scenario: Scenario, units: Callable[[], Units]) -> None:
        super().__init__()
        self._finding, self._units, self._is_moved = finding, units, False
        self._ground = ground = Ground(scenario, finding.problem.travel)
        self._sites = ground.points(site.place for site in finding.sites)
        places, weights, owners = finding.catchments
        some = slice(None, None, 1 + len(places) // _MOST_DOTS)
        self._points, self._owners = ground.points(places[some]), owners[some]
        heavy = np.sqrt(weights[some] / max(weights.max(), 8 * weights.min()))
        self._dots = np.minimum(heavy * len(_DOTS) - 0.5, len(_DOTS) - 1).astype(int)
        self._areas = [self._outline(site) for site in range(len(self._sites))]
        self._tones = _tones_apart(self._sites)
        self._sprites = Sprites(1.0)
        self.backdrop: Backdrop | None = None
        self.canvas = canvas = Canvas(self._paint, self)
        canvas.setAccessibleName(tr("Map of the sites and their catchments"))
        canvas.setMinimumSize(200, 160)
        canvas.dragged.connect(self._drag)
        canvas.zoomed.connect(self._zoom)
        canvas.double_clicked.connect(self._show_all)
        theme.events.changed.connect(canvas.redraw)
        title = ShortLabel(tr("Sites, their pickups and their share of the trips"), strong=True)
        layout = column(title, canvas, gap=4)
        layout.setStretchFactor(canvas, 1)
        self.setLayout(layout)

    def showEvent(self, event: QShowEvent) -> None:
        """The backdrop has threads, so it lasts only while the map is in sight."""
        if self.backdrop is None:
            self.backdrop = Backdrop(self)
            self.backdrop.changed.connect(self.canvas.redraw)
            if roads := self._ground.roads:
                self.backdrop.load(Path(roads.map_file), self._ground.projection)

    def hideEvent(self, event: QHideEvent) -> None:
        if self.backdrop is not None:
            self.backdrop.close()
            self.backdrop = None

    def _drag(self, by: QPointF) -> None:
        self._is_moved = True
        self.canvas.look(self.canvas.camera.dragged(by))

    def _zoom(self, levels: int, about: QPointF) -> None:
        self._is_moved = True
        self.canvas.look(self.canvas.camera.zoomed(levels, about))

    def _show_all(self) -> None:
        self._is_moved = False
        self.canvas.redraw()

    def _outline(self, site: int) -> shapely.Geometry:
        points = self._points[self._owners == site]
        away = np.hypot(*(points - self._sites[site]).T)
        near = points[np.argsort(away)[: len(points) - int(_STRAYS * len(points))]]
        return shapely.multipoints([self._sites[site], *near]).convex_hull

    def _paint(self, painter: QPainter) -> None:
        if not self._is_moved:
            everything = shapely.get_coordinates(self._areas)
            self.canvas.look(self.canvas.camera.framing(everything, CLOSEST - 8, margin=22))
        camera = self.canvas.camera
        if self._sprites.look != (theme.palette(), camera.ratio):
            self._sprites = Sprites(camera.ratio)
        frame = Frame(painter, camera, self._sprites)
        if self.backdrop is not None:
            self.backdrop.paint(painter, camera)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint_catchments(frame)
        self._paint_sites(frame)
        if self._ground.to_scale:
            margins.paint_scale(painter, camera, self._units(), theme.palette())
        if self._ground.on_roads:
            margins.paint_attribution(painter, camera, theme.palette())

    def _paint_catchments(self, frame: Frame) -> None:
        painter, camera = frame.painter, frame.camera
        for area, tone in zip(self._areas, self._tones, strict=True):
            rounded = shapely.transform(area, camera.pixels).buffer(11)
            seen = shapely.clip_by_rect(rounded, -20, -20, camera.width + 20, camera.height + 20)
            painter.setPen(pen(theme.colour(tone, 0.6), 1))
            painter.setBrush(theme.colour(tone, 0.1))
            for path in paths_of(np.array([seen]), filled=True):
                painter.drawPath(path)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        pixels, tones = camera.pixels(self._points), np.array(self._tones)[self._owners]
        for tone in _TONES:
            for size, across in enumerate(_DOTS):
                these = pixels[(tones == tone) & (self._dots == size) & camera.sees(pixels)]
                painter.setPen(
                    pen(theme.colour(tone, 0.6), across if len(pixels) < _MANY_DOTS else across / 2)
                )
                painter.drawPoints([QPointF(x, y) for x, y in these.tolist()])

    def _paint_sites(self, frame: Frame) -> None:
        pixels = frame.camera.pixels(self._sites).tolist()
        for number, ((x, y), tone) in enumerate(zip(pixels, self._tones, strict=True), start=1):
            frame.put(frame.sprites.stop(str(number), tone, True), x, y)
            frame.keep_clear(x, y)
        if len(self._points) <= _FEW_DOTS:
            for x, y in frame.camera.pixels(self._points).tolist():
                frame.keep_clear(x, y, 4)
        for (x, y), site in zip(pixels, self._finding.sites, strict=True):
            words = joined(site.place.label, percent(site.share, 1))
            frame.tag(frame.sprites.tag(words), x, y)


def _tones_apart(sites: np.ndarray) -> list[str]:
    """Each takes the tone whose nearest use is farthest away."""
    tones: list[str] = []
    for site in sites:
        away = dict.fromkeys(_TONES, np.inf)
        for other, tone in zip(sites, tones, strict=False):
            away[tone] = min(away[tone], float(np.hypot(*(other - site))))
        tones.append(max(away, key=away.__getitem__))
    return tones
