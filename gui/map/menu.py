"""The map's context menu, and what its entries do."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QPointF, Qt
from PySide6.QtWidgets import QFileDialog, QMenu

from engine.model import FleetdeskError, Place, Zone
from engine.shift.commands import CloseStreets
from engine.shift.views.language import tr
from gui.desk_model import DeskModel
from gui.map.canvas import Canvas
from gui.map.jobs import Jobs
from gui.map.picture import Picture
from gui.map.tools import Point, Tools
from gui.map.zone_form import ZoneForm, with_zones, without_zone

#: How near a click must be to a street, in pixels.
_ON_STREET = 14


class MapMenu(QObject):
    def __init__(
        self, model: DeskModel, picture: Picture, canvas: Canvas, tools: Tools, form: ZoneForm
    ) -> None:
        super().__init__(canvas)
        self._model = model
        self._picture = picture
        self._canvas = canvas
        self._tools = tools
        self._form = form
        self.jobs = Jobs(self)
        self.jobs.done.connect(lambda then, result: then(result))
        self.jobs.failed.connect(self._tell_failure)

    def open_at(self, pixel: QPointF) -> None:
        menu = self._new_menu()
        x, y = self._canvas.camera.km(pixel)
        if self._model.travel is not None:
            menu.addAction(tr("What is here?"), partial(self._look_up, x, y))
        closure = self._picture.restrictions.closure_at(x, y, self._reach)
        if closure is not None:
            self._offer(menu, tr("Reopen this street"), partial(self._reopen, closure))
        elif self._picture.ground.on_roads:
            self._offer(menu, tr("Close this street"), partial(self._close_street, x, y))
        for zone in self._picture.restrictions.zones_at(x, y):
            self._offer_zone(menu, zone)
        menu.addSeparator()
        self._offer_tools(menu)
        menu.popup(self._canvas.mapToGlobal(pixel.toPoint()))

    def open_tools(self, pixel: QPointF) -> None:
        """The same tools for someone who does not think of the right mouse button."""
        menu = self._new_menu()
        if self._picture.ground.on_roads:
            prompt = tr("Click a street to close it, or a closed one to reopen it.")
            toggle = partial(self._tools.pick, prompt, self._toggle_street)
            self._offer(menu, tr("Close or reopen a street"), toggle)
        self._offer_tools(menu)
        menu.addSeparator()
        for zone in self._model.state.scenario.zones:
            self._offer_zone(menu, zone)
        menu.popup(self._canvas.mapToGlobal(pixel.toPoint()))

    def _new_menu(self) -> QMenu:
        menu = QMenu(self._canvas)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        return menu

    def _offer(self, menu: QMenu, words: str, act: Callable[[], None], able: bool = True) -> None:
        action = menu.addAction(words.replace("&", "&&"), act)
        action.setEnabled(able and self._model.can_decide)

    def _offer_tools(self, menu: QMenu) -> None:
        if self._model.state.closed_streets:
            reopen_all = partial(self._model.send, CloseStreets(()))
            self._offer(menu, tr("Reopen all streets"), reopen_all)
        has_areas = self._picture.ground.to_scale
        self._offer(menu, tr("Draw a zone"), self._draw_zone, has_areas)
        self._offer(menu, tr("Load zones from GeoJSON…"), self._choose_file, has_areas)

    def _offer_zone(self, menu: QMenu, zone: Zone) -> None:
        edit, delete = partial(self._form.edit, zone), partial(self._delete_zone, zone.name)
        self._offer(menu, tr("Edit zone {name}…").format(name=zone.name), edit)
        self._offer(menu, tr("Delete zone {name}").format(name=zone.name), delete)

    def _tell_failure(self, job: object, error: Exception) -> None:
        if not isinstance(error, FleetdeskError):
            raise error
        self._model.noticed.emit(str(error), True)

    # Places and streets

    @property
    def _reach(self) -> float:
        return _ON_STREET / self._canvas.camera.scale

    def _look_up(self, x: float, y: float) -> None:
        ground = self._picture.ground
        self.jobs.want({self._mark: partial(ground.address_at, x, y)})

    def _mark(self, place: Place) -> None:
        self._picture.marked = place
        self._canvas.redraw()

    def _toggle_street(self, x: float, y: float) -> None:
        if (closure := self._picture.restrictions.closure_at(x, y, self._reach)) is not None:
            self._reopen(closure)
        else:
            self._close_street(x, y)

    def _close_street(self, x: float, y: float) -> None:
        self.jobs.want({self._close_at: partial(self._picture.ground.on_street, x, y, self._reach)})

    def _close_at(self, place: Place) -> None:
        self._model.send(CloseStreets((*self._model.state.closed_streets, place)))

    def _reopen(self, closure: Place) -> None:
        others = tuple(place for place in self._model.state.closed_streets if place != closure)
        self._model.send(CloseStreets(others))

    # Zones

    def _draw_zone(self) -> None:
        self._form.dismiss()
        self._tools.outline(self._name_zone)

    def _name_zone(self, corners: list[Point]) -> None:
        ring = tuple(self._picture.ground.exactly_at(*each) for each in corners)
        self._form.edit(Zone("", ((ring,),)))

    def _delete_zone(self, name: str) -> None:
        self._model.send(without_zone(self._model.state, name))

    def _choose_file(self) -> None:
        dialog = QFileDialog(self._canvas, tr("Load zones"), "", "GeoJSON (*.geojson *.json)")
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.fileSelected.connect(self._read_zones)
        dialog.setModal(False)
        dialog.show()

    def _read_zones(self, file: str) -> None:
        on_earth = self._picture.ground.on_earth

        def read() -> tuple[Zone, ...]:
            from engine.formats.zones import read_zones  # Not needed for the first window.

            return read_zones(Path(file), on_earth=on_earth)

        self.jobs.want({self._add_zones: read})

    def _add_zones(self, zones: tuple[Zone, ...]) -> None:
        self._model.send(with_zones(self._model.state, zones))
