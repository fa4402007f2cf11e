"""What is at risk, the gravest first, each with its best fix as a button."""

from msgspec.structs import replace
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QMouseEvent

from engine.shift.advice import Alert
from engine.shift.alerts import ranked
from engine.shift.tap_alerts import dismissal_of
from engine.shift.views.alerts import alert_card
from engine.shift.views.language import tr
from gui.desk_model import DeskModel, Kind, Selection
from gui.widgets.card_list import CardList

#: Nobody reads further, and the Requests table has them all.
_MOST_LISTED = 60
_HEIGHT = 132


def subject_of(alert: Alert) -> Selection:
    if alert.request:
        return Selection("request", alert.request)
    return Selection("vehicle", alert.taps[0].vehicle)


def apply_fix(model: DeskModel, alert: Alert) -> None:
    if (fix := alert.fix) is not None:
        model.select(subject_of(alert))
        model.send(fix.command)


class AlertList(CardList):
    def __init__(self, model: DeskModel) -> None:
        super().__init__(tr("Alerts"), padding=4)
        self.placeholder = tr("Nobody is late or at risk.")
        self.setFixedHeight(_HEIGHT)
        self._desk = model
        self._shown: dict[str, Alert] = {}
        self._pressed: Alert | None = None

    def renew(self) -> int:
        """Returns how many there are. Under the pointer, they keep their order."""
        model = self._desk
        found = model.snapshot.alerts
        if model.kind is Kind.REPLAY:
            found = tuple(replace(alert, fix=None) for alert in ranked(model.state, model.now))
        alerts = {alert.key: alert for alert in found[:_MOST_LISTED]}
        order = list(alerts)
        if self.underMouse():
            order = [key for key in self._shown if key in alerts] + order
        self._shown = {key: alerts[key] for key in order}
        cards = {key: alert_card(a, model.state, model.words) for key, a in self._shown.items()}
        self.show_entries(cards)
        return len(found)

    def subject(self, key: str) -> Selection:
        return subject_of(self._shown[key])

    @property
    def chosen(self) -> Alert | None:
        """That of the selected request or vehicle."""
        selection = self._desk.selection
        return next((a for a in self._shown.values() if subject_of(a) == selection), None)

    def dismiss_chosen(self) -> None:
        if (alert := self.chosen) is not None and alert.taps:
            self._desk.send(dismissal_of(alert.taps))

    def fix_area(self, request: str) -> QRect:
        at = self.rows.row_of(request)
        if at is None or self._shown[request].fix is None:
            return QRect()
        card = alert_card(self._shown[request], self._desk.state, self._desk.words)
        return self.painter.button_area(card, self.visualRect(self.rows.index(at, 0)))

    def _fix_at(self, point: QPoint) -> Alert | None:
        index = self.indexAt(point)
        key = self.rows.keys[index.row()] if index.isValid() else None
        return self._shown[key] if key and self.fix_area(key).contains(point) else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        is_left = event.button() == Qt.MouseButton.LeftButton
        self._pressed = self._fix_at(event.position().toPoint()) if is_left else None
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """The second half of a double click does nothing: it would land on the next alert."""
        pressed, self._pressed = self._pressed, None
        super().mouseReleaseEvent(event)
        under = self._fix_at(event.position().toPoint())
        if pressed is not None and under is not None and under.key == pressed.key:
            apply_fix(self._desk, pressed)
