"""Carrying a request to a vehicle, with the consequences shown on the way.

Qt's own drag and drop is not used: it runs a loop of its own, and its picture cannot change.
"""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QFrame, QWidget

from engine.model import Status
from engine.shift.advice import MovePreview
from engine.shift.commands import Move, Unassign
from engine.shift.queries import PreviewMove
from engine.shift.views.cards import Card, Line
from engine.shift.views.language import tr
from engine.shift.views.overruling import placing
from engine.shift.views.possible import can_unassign, position_at
from engine.shift.views.wording import joined
from gui.desk_model import DeskModel
from gui.overruling.asker import Asker
from gui.overruling.move_slips import Answer, card_of
from gui.overruling.surfaces import Grip, Landing, Surface
from gui.panels.timeline.chart import Chart
from gui.widgets.card_view import CardView
from gui.widgets.layouts import column, restyle
from gui.widgets.text import Label

_TAG_WIDTH = 300
_TAG_GAP = 18
_RENEW_MS = 150


class Tag(QFrame):
    """Follows the pointer, and says what a drop would do."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setProperty("surface", "tag")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.heading = Label(tone="muted", size=12, wrap=True)
        self.view = CardView()
        heading = column(self.heading, margins=(12, 0, 12, 0))
        self.setLayout(column(heading, self.view, gap=2, margins=(0, 7, 0, 5)))

    def tell(self, heading: str, card: Card) -> None:
        self.heading.setText(heading)
        self.view.show_card(card)
        restyle(self, "tone", card.mark.tone if card.mark else "muted")
        self.resize(_TAG_WIDTH, self.heightForWidth(_TAG_WIDTH))

    def stand_by(self, pointer: QPoint, window: QWidget) -> None:
        """Above the pointer if there is room, so that the lane pointed at stays in sight."""
        if self.parentWidget() is not window:
            self.setParent(window)
        point = window.mapFromGlobal(pointer)
        above = point.y() - _TAG_GAP - self.height()
        left = max(0, min(point.x() + _TAG_GAP, window.width() - self.width()))
        self.move(left, above if above >= 0 else point.y() + _TAG_GAP)
        self.show()
        self.raise_()


class Drag(QObject):
    #: Carries the `Move` or `Unassign` that was dropped, or `None`.
    ended = Signal(object)

    def __init__(
        self, model: DeskModel, page: QWidget, chart: Chart, surfaces: Sequence[Surface], grip: Grip
    ) -> None:
        super().__init__(page)
        self._model, self._page, self._chart, self._surfaces = model, page, chart, surfaces
        # Of a request that changes vehicle, it is the leg that is under way or next.
        parts = self._model.state.parts_of(grip.subject.id)
        self._request = parts[0].request.id if parts else grip.subject.id
        self._is_dropoff = grip.is_dropoff
        self._pointer = QPoint()
        self._is_over = False
        self.command: Move | Unassign | None = None
        self.tag = Tag(page)
        self._asker = Asker(model, self)
        self._renewal = QTimer(self, interval=_RENEW_MS)
        self._renewal.timeout.connect(self._keep_up)
        self._renewal.start()
        self._show_command()
        model.selection_changed.connect(self.give_up)  # As Esc does.
        page.installEventFilter(self)
        page.grabMouse(Qt.CursorShape.ClosedHandCursor)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Hide:
            self.give_up()
        if not isinstance(event, QMouseEvent):
            return False
        self.move_to(event.globalPosition().toPoint())
        if not event.buttons() & Qt.MouseButton.LeftButton:
            is_drop = event.type() == QEvent.Type.MouseButtonRelease
            self._end(self.command if is_drop else None)
        return True

    def give_up(self) -> None:
        self._end(None)

    def _end(self, command: Move | Unassign | None) -> None:
        if self._is_over:
            return
        self._is_over = True
        self._page.releaseMouse()
        self._page.removeEventFilter(self)
        self._renewal.stop()
        self._asker.drop()
        self._model.try_out(None)
        self.tag.hide()
        self.tag.deleteLater()
        self.deleteLater()
        self.ended.emit(command)

    def move_to(self, pointer: QPoint) -> None:
        self._pointer = pointer
        command = self._command_for(self._landing())
        if command != self.command:
            self.command = command
            self._show_command()
        self._place_tag()

    def _surface(self) -> Surface | None:
        """A panel in a window of its own lies over the main one."""
        under = [
            surface
            for surface in self._surfaces
            if (widget := surface.widget).isVisible()
            and widget.isEnabled()
            and widget.rect().contains(widget.mapFromGlobal(self._pointer))
        ]
        return min(under, key=lambda s: s.widget.window() is self._page.window(), default=None)

    def _landing(self) -> Landing | None:
        surface = self._surface()
        return surface.landing_at(surface.widget.mapFromGlobal(self._pointer)) if surface else None

    def _place_tag(self) -> None:
        surface = self._surface()
        window = (surface.widget if surface else self._page).window()
        self.tag.stand_by(self._pointer, self._page if window is self._page.window() else window)

    def _command_for(self, landing: Landing | None) -> Move | Unassign | None:
        state, key = self._model.state, self._request
        record = state.requests[key]
        if landing is None:
            return None
        if landing.vehicle is None:
            return Unassign(key) if can_unassign(record) else None
        if landing.minute is None:
            return Move(key, landing.vehicle)
        position = position_at(state.vehicles[landing.vehicle], key, landing.minute)
        is_last = record.status is Status.ON_BOARD or self._is_dropoff
        return Move(key, landing.vehicle, (None, position) if is_last else (position, None))

    def _show_command(self) -> None:
        if isinstance(self.command, Move):
            self._ask(self.command)
            self.tag.tell(self._heading(self.command), Card(Line(self.command.vehicle, "text")))
            return
        self._asker.drop()
        self._model.try_out(None)
        if self.command is None:
            hint = tr("Drop it on a vehicle's name for the best place, or along its lane.")
            self.tag.tell(self._request, Card(Line(hint)))
        else:
            hint = tr("It stays accepted, and waits for you to place it.")
            title, mark = Line(tr("Unassign"), "text"), Line("unassigned", "at_risk")
            self.tag.tell(self._request, Card(title, lines=(Line(hint),), mark=mark))

    def _heading(self, move: Move) -> str:
        return joined(move.request, placing(self._model.state, move))

    def _ask(self, move: Move) -> None:
        self._asker.ask([PreviewMove(move)], partial(self._show_answer, move))

    def _show_answer(self, move: Move, answer: Answer) -> None:
        self.tag.tell(self._heading(move), card_of(self._model, move, answer))
        self._model.try_out(answer.offer if isinstance(answer, MovePreview) else None)
        self._place_tag()

    def _keep_up(self) -> None:
        """The fleet moves on under a pointer that is held still."""
        self._chart.scroll_towards(self._chart.viewport().mapFromGlobal(self._pointer))
        self.move_to(self._pointer)
        if isinstance(self.command, Move) and not self._asker.is_waiting:
            self._ask(self.command)
