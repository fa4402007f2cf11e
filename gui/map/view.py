"""The map as the window embeds it."""

from collections.abc import Callable, Iterable

import numpy as np
from PySide6.QtCore import QPointF, QSize, QTimer
from PySide6.QtGui import QCloseEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QWidget

from engine.model import Place
from engine.shift.views.language import tr
from gui import theme
from gui.desk_model import DeskModel
from gui.map.camera import Camera
from gui.map.canvas import Canvas
from gui.map.controls import style_sheet
from gui.map.hover import words_for
from gui.map.menu import MapMenu
from gui.map.overlay import Overlay
from gui.map.picture import Picture
from gui.map.search import SearchBox
from gui.map.tools import Tools
from gui.map.zone_form import ZoneForm

_BUTTON_LEVELS = 3
#: The closest that the map goes unasked: about a kilometre across.
_STREET_LEVEL = 39
_STATUS_MS = 200


class MapView(QWidget):
    """`area` is what to show at first. `base_map`, from a shift log, stands in for an extract.

    The view moves only when the user asks for it. Call `close` before deleting it.
    """

    def __init__(
        self,
        model: DeskModel,
        parent: QWidget | None = None,
        *,
        area: Iterable[Place] = (),
        base_map: bytes | None = None,
    ) -> None:
        super().__init__(parent)
        self._model = model
        self._area = list(area)
        #: What the first view frames, kept in frame through resizes until the user takes over.
        self._opening: np.ndarray | None = None
        self._mouse: QPointF | None = None
        self.picture = Picture(model, base_map, self)
        self.canvas = Canvas(self._draw, self)
        self.canvas.setAccessibleName(tr("Map"))
        self.search = SearchBox(model, self)
        self.search.setObjectName("mapCard")
        self.search.setFixedWidth(250)
        self.zone_form = ZoneForm(model, self)
        self.overlay = Overlay(self, self.search, self.zone_form)
        self.tools = Tools(self.canvas, self.overlay.prompt)
        self._menu = MapMenu(model, self.picture, self.canvas, self.tools, self.zone_form)
        self._status_timer = QTimer(self, interval=_STATUS_MS)
        self._connect()
        self._colour()
        self._open()

    def _connect(self) -> None:
        model, canvas, overlay = self._model, self.canvas, self.overlay
        self.picture.changed.connect(canvas.redraw)
        self.picture.backdrop.loaded.connect(self._frame_the_streets)
        canvas.clicked.connect(self._click)
        canvas.double_clicked.connect(self._double_click)
        canvas.menu_requested.connect(self._menu.open_at)
        canvas.hovered.connect(self._hover)
        canvas.dragged.connect(self._drag)
        canvas.zoomed.connect(self._zoom)
        overlay.zoom_in.clicked.connect(self.zoom_in)
        overlay.zoom_out.clicked.connect(self.zoom_out)
        overlay.fit.clicked.connect(self.fit_all)
        overlay.follow.toggled.connect(self.set_following)
        overlay.tools.clicked.connect(lambda: self._menu.open_tools(QPointF(overlay.tools.pos())))
        self.search.place_chosen.connect(self.show_place)
        # The window's keys must work again once the typing is over.
        self.zone_form.closed.connect(canvas.setFocus)
        self.search.dismissed.connect(canvas.setFocus)
        self.zone_form.closed.connect(self.tools.cancel)
        self._status_timer.timeout.connect(self._renew_words)
        model.travel_changed.connect(self._renew_controls)
        model.selection_changed.connect(self._renew_controls)
        model.preview_changed.connect(self._renew_controls)
        model.reveal_requested.connect(self.reveal_selection)
        theme.events.changed.connect(self._colour)

    def _open(self) -> None:
        self._opening = np.vstack(
            [self.picture.ground.points(self._area), self.picture.everything()]
        )
        self._renew_controls()
        self._renew_words()
        self._status_timer.start()

    # What others may ask for

    def zoom_in(self) -> None:
        self._zoom(_BUTTON_LEVELS)

    def zoom_out(self) -> None:
        self._zoom(-_BUTTON_LEVELS)

    def fit_all(self) -> None:
        self.set_following(False)
        points = np.vstack([self.picture.ground.points(self._area), self.picture.everything()])
        self._move(self._framing(points))

    def reveal_selection(self) -> None:
        """Moves only if some of it is out of sight, and never zooms in."""
        points, camera = self.picture.selection(), self.canvas.camera
        if not camera.sees(camera.pixels(points), margin=-20).all():
            self._move(camera.framing(points, camera.level, margin=60))

    def show_place(self, place: Place) -> None:
        self.set_following(False)
        self.picture.marked = place
        x, y = self.picture.ground.xy(place)
        camera = self.canvas.camera
        self._move(camera._replace(x=x, y=y, level=max(camera.level, _STREET_LEVEL)))
        self.canvas.redraw()

    @property
    def following(self) -> bool:
        return self.overlay.follow.isChecked()

    @property
    def _can_follow(self) -> bool:
        return self._model.selection is not None and self.picture.chosen_vehicle is not None

    def set_following(self, following: bool) -> None:
        """Keep the selected vehicle, or request's vehicle, in the middle until the map is moved."""
        self.overlay.follow.setChecked(following and self._can_follow)
        self.canvas.redraw()

    def pick_point(self, prompt: str, then: Callable[[Place], None]) -> None:
        """Hand the next click to `then`, unless the user cancels."""
        if (travel := self._model.travel) is not None:
            self.tools.pick(prompt, lambda x, y: then(travel.place_at(x, y)))

    def start_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    # The view

    def _move(self, camera: Camera) -> None:
        self._opening = None
        self.canvas.look(camera)

    def _framing(self, points: np.ndarray) -> Camera:
        """A fleet that stands at its depot says little of the area, so the streets are framed."""
        tiles = self.picture.backdrop.tiles
        spread = len(points) > 0 and np.ptp(points, axis=0).any()
        if not spread and tiles is not None:
            return self.canvas.camera.framing(np.reshape(tiles.bounds, (2, 2)), _STREET_LEVEL, 0)
        closest = _STREET_LEVEL if spread else Camera().level
        return self.canvas.camera.framing(points if len(points) else np.zeros((1, 2)), closest)

    def _frame_the_streets(self) -> None:
        if self._opening is not None:
            self.canvas.look(self._framing(self._opening))

    def _zoom(self, levels: int, about: QPointF | None = None) -> None:
        self._move(self.canvas.camera.zoomed(levels, about))

    def _drag(self, by: QPointF) -> None:
        self.set_following(False)
        self._move(self.canvas.camera.dragged(by))

    def _draw(self, painter: QPainter) -> None:
        self.picture.catch_up()
        if self.following and (vehicle := self.picture.chosen_vehicle):
            x, y = self.picture.fleet.position_of(vehicle).tolist()
            self._move(self.canvas.camera._replace(x=x, y=y))
        self.tools.paint(self.picture.paint(painter, self.canvas.camera))

    # The mouse

    def _click(self, pixel: QPointF) -> None:
        """Clicking a pile again selects the next thing in it."""
        if self.tools.active:
            self.tools.click(pixel)
            return
        self.picture.marked = None
        self.canvas.redraw()
        pile, chosen = self.picture.targets.at(pixel), self._model.selection
        if chosen is not None and chosen in pile:
            pile.sort()
            self._model.select(pile[(pile.index(chosen) + 1) % len(pile)])
        else:
            self._model.select(pile[0] if pile else None)

    def _double_click(self, pixel: QPointF) -> None:
        if self.tools.active:
            self.tools.finish()
        elif self.picture.targets.at(pixel):
            self._click(pixel)
        else:
            self._zoom(_BUTTON_LEVELS, pixel)

    def _hover(self, pixel: QPointF | None) -> None:
        self._mouse = pixel
        self._renew_words()

    # The controls

    def _renew_words(self) -> None:
        mouse, ground = self._mouse, self.picture.ground
        pile = [] if mouse is None or self.tools.active else self.picture.targets.at(mouse)
        self.overlay.show_card(words_for(pile[0], self._model, ground) if pile else "", mouse)
        self.overlay.tell(self.picture.backdrop.status)

    def _renew_controls(self) -> None:
        self.overlay.follow.setEnabled(self._can_follow)
        self.set_following(self.following)

    def _colour(self) -> None:
        self.setStyleSheet(style_sheet())

    def minimumSizeHint(self) -> QSize:
        return QSize(320, 250)

    def sizeHint(self) -> QSize:
        return QSize(720, 480)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.canvas.setGeometry(self.rect())
        self._frame_the_streets()

    def closeEvent(self, event: QCloseEvent) -> None:
        self._status_timer.stop()
        self.picture.close()
        self._menu.jobs.close(wait=False)
        self.search.close()
