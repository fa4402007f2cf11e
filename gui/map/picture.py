"""The layers of the map, kept up to date with the model and painted in order."""

from pathlib import Path

import numpy as np
import shapely
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QPainter

from engine.model import Place
from engine.shift.allowance import Allowance
from engine.shift.state import ShiftState
from gui import theme
from gui.desk_model import DeskModel, Kind
from gui.map import margins, sprites
from gui.map.backdrop import Backdrop
from gui.map.camera import Camera
from gui.map.fleet import Fleet
from gui.map.frame import FADED, Frame, Targets
from gui.map.ground import Ground
from gui.map.open_work import OpenWork
from gui.map.restrictions import Restrictions
from gui.map.route import Route
from gui.map.transfers import Hubs

#: The longest that a frame of a live shift spends on its open requests.
_RENEWAL_SECONDS = 0.012


class Picture(QObject):
    changed = Signal()

    def __init__(self, model: DeskModel, base_map: bytes | None, parent: QObject) -> None:
        super().__init__(parent)
        self._model = model
        self._base_map = base_map
        self._sprites = sprites.Sprites(1.0)
        self._loaded: object = None
        self.targets = Targets()
        #: A place that was looked up, marked until the next click.
        self.marked: Place | None = None
        self.backdrop = Backdrop(self)
        self.backdrop.changed.connect(self.changed)
        self._lay_out()
        model.travel_changed.connect(self._change_travel)
        #: A live shift moves slowly and never pauses, so what is put off is soon made up.
        self._is_rationed = model.kind is Kind.LIVE
        self._renewals = Allowance(0.02, reserve=0.05)
        for signal in (model.ticked, model.selection_changed, model.preview_changed):
            signal.connect(self.changed)
        model.units_changed.connect(self.changed)
        theme.events.changed.connect(self.changed)

    def _lay_out(self) -> None:
        self.ground = ground = Ground(self._model.state.scenario, self._model.travel)
        self.fleet = Fleet(ground)
        self.work = OpenWork(ground)
        self.restrictions = Restrictions(ground)
        self.hubs = Hubs(ground)
        self.route = Route(self._model, ground, self)
        self.route.changed.connect(self.changed)
        self._state: ShiftState | None = None
        self._state_of_work: ShiftState | None = None
        self._shown: object = None
        source = self._base_map if ground.roads is None else Path(ground.roads.map_file)
        #: What the base map is read from, if there is one.
        self.streets = source
        wanted = (source, ground.projection.lat, ground.projection.lon)
        if source and wanted != self._loaded:
            self._loaded = wanted
            self.backdrop.load(source, ground.projection)

    def _change_travel(self) -> None:
        self.route.jobs.close(wait=False)
        self.route.deleteLater()
        self._lay_out()
        self.changed.emit()

    @property
    def busy(self) -> bool:
        return self.backdrop.busy or self.route.jobs.busy

    @property
    def chosen_vehicle(self) -> str | None:
        """The one whose route is shown."""
        key, record = self._model.highlighted_vehicle, self._model.selected_record
        is_done = record is not None and not record.status.is_open
        return key if key in self._model.state.vehicles and not is_done else None

    def _renew_work(self) -> None:
        state = self._model.state
        if not self._is_rationed or self._state_of_work is None:
            self.work.renew(state)
            self._state_of_work = state
        elif self._renewals.is_left:
            with self._renewals.spent():
                if self.work.renew(state, _RENEWAL_SECONDS):
                    self._state_of_work = state

    def catch_up(self) -> None:
        """Done on demand, so that a hidden map costs nothing."""
        model = self._model
        if model.state is not self._state:
            self._state, self._shown = model.state, None
            for layer in (self.fleet, self.restrictions, self.hubs):
                layer.renew(model.state)
        if model.state is not self._state_of_work:
            self._renew_work()
        if (model.selection, model.shown_offer, model.draft) != self._shown:
            self._shown = (model.selection, model.shown_offer, model.draft)
            self.route.renew()
        self.fleet.move_to(model.now)

    def everything(self) -> np.ndarray:
        """Points in km that span the fleet, the open work and the zones."""
        self.catch_up()
        zones = shapely.get_coordinates(self.restrictions.areas)
        return np.vstack([self.fleet.positions, self.work.positions, self.hubs.positions, zones])

    def selection(self) -> np.ndarray:
        """Points in km that span what is selected."""
        self.catch_up()
        record = self._model.shown_record
        request = record.request.id if record else None
        calls = [call for call in self.route.itinerary.calls if request in (None, call.request)]
        points = self.ground.points(call.place for call in calls)
        vehicle = self.chosen_vehicle
        return points if vehicle is None else np.vstack([points, self.fleet.position_of(vehicle)])

    def paint(self, painter: QPainter, camera: Camera) -> Frame:
        if self._sprites.look != (theme.palette(), camera.ratio):
            self._sprites = sprites.Sprites(camera.ratio)
        frame = Frame(painter, camera, self._sprites)
        self.backdrop.paint(painter, camera)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint_shift(frame)
        if self.marked is not None:
            self._paint_mark(frame, self.marked)
        if self.ground.to_scale:
            margins.paint_scale(painter, camera, self._model.units, theme.palette())
        if self.ground.on_roads:
            margins.paint_attribution(painter, camera, theme.palette())
        self.targets = frame.targets
        return frame

    def _paint_shift(self, frame: Frame) -> None:
        vehicle = self.chosen_vehicle
        fade = vehicle is not None or self._model.shown_record is not None
        self.restrictions.paint(frame)
        frame.painter.setOpacity(FADED if fade else 1)
        for x, y in frame.camera.pixels(self.ground.points(self._model.state.posts)).tolist():
            frame.put(frame.sprites.sign(sprites.post), x, y)
        frame.painter.setOpacity(1)
        self.hubs.paint(frame)
        self.work.paint(frame, fade)
        chosen = [] if vehicle is None else self._model.highlighted_vehicles
        self.route.paint_lines(frame, [self.fleet.way_ahead(key) for key in chosen])
        self.fleet.paint(frame, vehicle, fade)
        self.route.paint_stops(frame)
        for key in chosen:
            self.fleet.paint_chosen(frame, key)
        if fade:
            self.route.paint_names(frame)
        else:
            self.work.paint_names(frame)
            self.hubs.paint_names(frame)
        self.restrictions.paint_names(frame)

    def _paint_mark(self, frame: Frame, place: Place) -> None:
        pixel = frame.camera.pixel(*self.ground.xy(place))
        frame.put(frame.sprites.sign(sprites.spot), pixel.x(), pixel.y())
        if words := self.ground.describe(place):
            frame.tag(frame.sprites.tag(words, "text", "panel"), pixel.x(), pixel.y(), must=True)

    def close(self) -> None:
        self.backdrop.close()
        self.route.jobs.close(wait=False)
