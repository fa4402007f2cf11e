"""What the dispatcher's hands can do to a request or a vehicle, wherever it appears."""

import math
import time
from functools import partial
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtGui import QContextMenuEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QWidget

from engine.shift.commands import MarkArrived, MarkDone, Move, Unassign
from engine.shift.queries import PreviewMove
from engine.shift.views.language import tr
from engine.shift.views.possible import can_move
from gui.actions.action import Actions
from gui.overruling.asker import Asker
from gui.overruling.drag import Drag
from gui.overruling.menus import menu_for
from gui.overruling.move_slips import Answer, ForceSlip
from gui.overruling.slip import Slip
from gui.overruling.surfaces import Grip, Surface, surfaces_of
from gui.panels.details import DetailsPanel
from gui.panels.timeline import TimelinePanel

if TYPE_CHECKING:
    from gui.desk.page import DeskPage

_WATCHED = {
    QEvent.Type.MouseButtonPress,
    QEvent.Type.MouseMove,
    QEvent.Type.MouseButtonRelease,
    QEvent.Type.ContextMenu,
}


class Hands(QObject):
    def __init__(self, desk: "DeskPage", actions: Actions) -> None:
        super().__init__(desk)
        self.slip: Slip | None = None
        self.drag: Drag | None = None
        self._desk, self._model, self._actions = desk, desk.model, actions
        self._details = cast(DetailsPanel, desk.docks.panel("details"))
        self._chart = cast(TimelinePanel, desk.docks.panel("timeline")).chart
        self._asker = Asker(desk.model, self)
        self._done_at: dict[str, float] = {}
        self._pressed: tuple[Grip, QPoint] | None = None
        self._surfaces: dict[QObject, Surface] = {s.widget: s for s in surfaces_of(desk)}
        for widget in self._surfaces:
            widget.installEventFilter(self)
        self._model.selection_changed.connect(self._close_stale_slip)

    # Slips

    def open(self, slip: Slip) -> None:
        """In place of any other. The keys go back to where they were when it closes."""
        self.close_slip()
        focused = QApplication.focusWidget()
        self.slip = slip
        slip.closed.connect(partial(self._put_away, slip, focused))
        self._desk.docks.show_panel("details").set_showing(True)
        self._details.show_slip(slip)
        slip.setFocus(Qt.FocusReason.TabFocusReason)
        slip.begin()

    def close_slip(self) -> None:
        if self.slip is not None:
            self.slip.dismiss()

    def _put_away(self, slip: Slip, focused: QWidget | None) -> None:
        had_focus = slip.isAncestorOf(QApplication.focusWidget() or self._desk)
        self.slip = None
        self._details.show_slip(None)
        slip.deleteLater()
        if had_focus:
            is_usable = focused is not None and focused in self._desk.findChildren(QWidget)
            (focused if focused and is_usable and focused.isEnabled() else self._desk).setFocus()

    def _close_stale_slip(self) -> None:
        if self.slip is not None and self.slip.follows_selection:
            self.slip.dismiss()

    # Moves

    def propose(self, move: Move) -> None:
        """Carry it out if it breaks no rule, and otherwise warn first."""
        self._asker.ask([PreviewMove(move)], partial(self._hear_preview, move))

    def _hear_preview(self, move: Move, answer: Answer) -> None:
        if isinstance(answer, Exception):
            self._model.noticed.emit(str(answer), True)
            return
        self.close_slip()
        if answer.breaches:
            self._model.select_request(move.request)
            self.open(ForceSlip(self._model, move, answer))
        else:
            done = tr("{request} is pinned to {vehicle}").format(
                request=move.request, vehicle=move.vehicle
            )
            self._model.send(move, lambda: self._model.noticed.emit(done, False))

    # Stops

    def mark(self, report: MarkArrived | MarkDone, words: str) -> None:
        """A double click must not also mark the next stop: only the last can be reopened."""
        since = self._done_at.get(report.vehicle, -math.inf)
        if 1000 * (time.monotonic() - since) < QApplication.doubleClickInterval():
            return
        if isinstance(report, MarkDone):
            self._done_at[report.vehicle] = time.monotonic()
        self._model.send(report, lambda: self._model.noticed.emit(words, False))

    # The mouse

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() not in _WATCHED:
            return False
        surface = self._surfaces[watched]
        if isinstance(event, QContextMenuEvent):
            return self._open_menu(surface, event)
        assert isinstance(event, QMouseEvent)
        if event.type() == QEvent.Type.MouseMove:
            return self._pull(event)
        self._pressed = None
        if event.type() == QEvent.Type.MouseButtonPress:
            self._press(surface, event)
        return False

    def _open_menu(self, surface: Surface, event: QContextMenuEvent) -> bool:
        if (grip := surface.grip_at(event.pos())) is None:
            return False
        if grip.subject.kind == "vehicle" or grip.subject.id not in self._model.batch:
            self._model.select(grip.subject)
        if (selection := self._model.selection) is not None:
            menu_for(selection, self._actions, surface.widget).popup(event.globalPos())
        return True

    def _press(self, surface: Surface, event: QMouseEvent) -> None:
        is_plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        if not (is_plain and surface.lifts_requests and self._model.can_decide):
            return
        grip = surface.grip_at(event.position().toPoint())
        if grip is not None and grip.subject.kind == "request":
            record = self._model.state.requests.get(grip.subject.id)
            if record is not None and can_move(record):
                self._pressed = (grip, event.globalPosition().toPoint())

    def _pull(self, event: QMouseEvent) -> bool:
        if self._pressed is None or not event.buttons() & Qt.MouseButton.LeftButton:
            return False
        (grip, start), pointer = self._pressed, event.globalPosition().toPoint()
        if (pointer - start).manhattanLength() >= QApplication.startDragDistance():
            self._pressed = None
            self._lift(grip).move_to(pointer)
        return True

    def _lift(self, grip: Grip) -> Drag:
        self.close_slip()
        self._chart.hold_still(True)
        self._model.select(grip.subject)
        if not self._desk.docks.panel("vehicles").isEnabled():
            self._desk.docks.docks["timeline"].raise_()
        surfaces = list(self._surfaces.values())
        self.drag = Drag(self._model, self._desk, self._chart, surfaces, grip)
        self.drag.ended.connect(self._drop)
        return self.drag

    def _drop(self, command: Move | Unassign | None) -> None:
        self.drag = None
        self._chart.hold_still(False)
        if isinstance(command, Move):
            self.propose(command)
        elif command is not None:
            self._model.send(command)
