"""A map over a shift whose events the test writes itself."""

from concurrent.futures import Future

from msgspec.structs import replace
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QWheelEvent
from PySide6.QtWidgets import QApplication

from engine.model import Place, PlannedStop, Request, StopKind, Task
from engine.shift import commands, events
from engine.shift.snapshot import Snapshot
from engine.shift.state import ShiftState
from gui.desk_model import DeskModel
from gui.map import MapView


def at(x, y, label=""):
    return Place(x=x, y=y, label=label)


def trip(key, pickup, dropoff, **details):
    return Request(key, Task(pickup), Task(dropoff), **details)


def stop(kind, request, minute):
    return PlannedStop(StopKind(kind), request, minute - 1, minute, minute, minute, 1.0)


class ScriptedShift:
    """A source for `DeskModel` that does as it is told about streets and zones."""

    def __init__(self, scenario, travel):
        opened = events.ShiftOpened(0.0, scenario, events.Mode.MANUAL, True)
        self.snapshot = Snapshot(ShiftState(opened), 0.0)
        self.travel = travel

    def happen(self, *happened):
        state = self.snapshot.state.copy()
        for event in happened:
            state.apply(event)
        self.snapshot = replace(self.snapshot, state=state)

    def send(self, command):
        now = self.snapshot.now
        if isinstance(command, commands.CloseStreets):
            self.happen(events.StreetsClosed(now, command.streets))
        if isinstance(command, commands.SetZones):
            self.happen(events.ZonesChanged(now, command.zones, command.vehicle_zones))
        answer = Future()
        answer.set_result(None)
        return answer

    def close(self):
        pass


class MapDesk:
    def __init__(self, qtbot, scenario, travel, replay=False, **options):
        self.qtbot = qtbot
        self.shift = ScriptedShift(scenario, travel)
        self.model = DeskModel(self.shift, replay=replay)
        self.notices = []
        self.model.noticed.connect(lambda words, is_problem: self.notices.append(words))
        self.view = MapView(self.model, **options)
        qtbot.addWidget(self.view, before_close_func=lambda view: self.model.close())
        self.view.resize(800, 600)
        with qtbot.waitActive(self.view):
            self.view.show()
            self.view.activateWindow()
        self.surface = self.view.canvas.viewport()
        self.settle()

    @property
    def camera(self):
        return self.view.canvas.camera

    def settle(self):
        """The picture, once all that is done in the background is in it."""
        self.model.poll()
        while True:
            image = self.view.grab().toImage()
            if not self.view.picture.busy:
                return image
            self.qtbot.waitUntil(lambda: not self.view.picture.busy, timeout=120_000)

    def happen(self, *happened):
        self.shift.happen(*happened)
        return self.settle()

    def receive(self, *requests):
        return self.happen(*(events.RequestReceived(0.0, request, 5.0) for request in requests))

    def plan(self, vehicle, *stops):
        keys = dict.fromkeys(s.request for s in stops if s.request in self.model.state.pending)
        accepted = [events.RequestAccepted(0.0, k, vehicle, events.Decider.POLICY) for k in keys]
        return self.happen(*accepted, events.RoutePlanned(0.0, vehicle, stops))

    def change(self, **fields):
        self.shift.snapshot = replace(self.shift.snapshot, **fields)
        return self.settle()

    def pixel(self, place):
        return self.camera.pixel(*self.view.picture.ground.xy(place)).toPoint()

    def click(self, place):
        self.qtbot.mouseClick(self.surface, Qt.MouseButton.LeftButton, pos=self.pixel(place))
        return self.settle()

    def press(self, button):
        self.qtbot.mouseClick(button, Qt.MouseButton.LeftButton)

    def drag(self, start, end):
        self.qtbot.mousePress(self.surface, Qt.MouseButton.LeftButton, pos=start)
        self.qtbot.mouseMove(self.surface, end)
        self.qtbot.mouseRelease(self.surface, Qt.MouseButton.LeftButton, pos=end)

    def wheel(self, pixel, turn):
        event = QWheelEvent(
            QPointF(pixel),
            QPointF(self.surface.mapToGlobal(pixel)),
            QPoint(),
            QPoint(0, turn),
            Qt.MouseButton.NoButton,
            Qt.KeyboardModifier.NoModifier,
            Qt.ScrollPhase.NoScrollPhase,
            False,
        )
        QApplication.sendEvent(self.surface, event)

    def menu(self, place):
        pixel = self.pixel(place)
        reason = QContextMenuEvent.Reason.Mouse
        QApplication.sendEvent(
            self.surface, QContextMenuEvent(reason, pixel, self.surface.mapToGlobal(pixel))
        )
        return QApplication.activePopupWidget()

    def choose(self, menu, words):
        (action,) = (action for action in menu.actions() if action.text() == words)
        centre = menu.actionGeometry(action).center()
        self.qtbot.mouseClick(menu, Qt.MouseButton.LeftButton, pos=centre)
        self.view.activateWindow()
        self.qtbot.waitUntil(self.view.isActiveWindow)
        self.settle()
