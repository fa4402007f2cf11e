"""A driver's link, as a QR code to scan from the screen."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QGuiApplication, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from engine.link.tokens import Kind
from engine.shift.views.language import tr
from gui.desk_model import DeskModel
from gui.link.switch import LinkSwitch
from gui.overruling.slip import Slip
from gui.widgets.buttons import Button
from gui.widgets.layouts import restyle


class QrCode(QWidget):
    """Black on white in either theme, as not every camera reads the reverse."""

    def __init__(self) -> None:
        super().__init__()
        self._rows: list[list[int]] = []
        self.setAccessibleName(tr("QR code"))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_text(self, text: str) -> None:
        import segno

        self._rows = [list(row) for row in segno.make_qr(text).matrix_iter()] if text else []
        self.update()

    def minimumSizeHint(self) -> QSize:
        return QSize(130, 130)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not (count := len(self._rows)):
            return
        dot = max(1, min(self.width(), self.height()) // count)
        whole = QRect(0, 0, dot * count, dot * count)
        whole.moveCenter(self.rect().center())
        with QPainter(self) as painter:
            painter.translate(whole.topLeft())
            for y, row in enumerate(self._rows):
                for x, is_dark in enumerate(row):
                    colour = Qt.GlobalColor.black if is_dark else Qt.GlobalColor.white
                    painter.fillRect(x * dot, y * dot, dot, dot, colour)


class DriverSlip(Slip):
    """Only a token's hash is kept, so it shows a new link each time. The earlier ones stay good."""

    is_tall = True

    def __init__(self, model: DeskModel, switch: LinkSwitch, vehicle: str) -> None:
        title = tr("Driver's link for {vehicle}").format(vehicle=vehicle)
        about = tr("Scan it with the phone's camera. It is also the GPS app's server address.")
        if switch.is_local:
            about = tr(
                "No phone can open it yet: the link is on for this computer only. "
                "Click “Link on” above, turn it off, and change “Open to”."
            )
        super().__init__(model, title, about, tr("Copy"))
        restyle(self.about, "tone", "late" if switch.is_local else "muted")
        self._switch, self._vehicle, self.url = switch, vehicle, ""
        self.code = QrCode()
        self.body.addWidget(self.code)
        tip = tr("Revoke every link of this vehicle, and show a new one")
        self.renew = Button(tr("Replace"), self._replace, tip=tip)
        self.buttons.insertWidget(1, self.renew)
        self._issue()

    def _issue(self) -> None:
        self.url = self._switch.issue(Kind.DRIVER, self._vehicle) or ""
        self.code.show_text(self.url)
        self.confirm.setEnabled(bool(self.url))

    def _replace(self) -> None:
        if self._switch.revoke(Kind.DRIVER, self._vehicle):
            self.model.noticed.emit(tr("The earlier links work no more"), False)
            self._issue()

    def submit(self) -> None:
        QGuiApplication.clipboard().setText(self.url)
        self.model.noticed.emit(tr("Copied the driver's link"), False)
