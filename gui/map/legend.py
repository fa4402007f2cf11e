"""The key to the map's signs."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from engine.shift.views.language import tr
from gui import theme
from gui.map import sprites
from gui.map.controls import Card
from gui.map.sprites import Mark, Sprite, Sprites
from gui.widgets.text import Label


class Legend(Card):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(tr("Key to the map"), parent)
        self._signs: list[QLabel] = []
        grid = QGridLayout(self)
        grid.setContentsMargins(6, 6, 12, 6)
        grid.setSpacing(0)
        for index, (_, words) in enumerate(self._entries()):
            column, row = divmod(index, 5)
            sign = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
            sign.setFixedSize(40, 28)
            self._signs.append(sign)
            grid.addWidget(sign, row, 2 * column)
            grid.addWidget(Label(words), row, 2 * column + 1)
        self._colour()
        theme.events.changed.connect(self._colour)
        self.hide()

    def _entries(self) -> list[tuple[Sprite, str]]:
        drawn = Sprites(self.devicePixelRatioF())
        return [
            (drawn.vehicle(0, 0, small=False), tr("Empty vehicle")),
            (drawn.vehicle(0, 2, small=False), tr("2 requests on board")),
            (drawn.stop("1", "accent", solid=True), tr("Stop on the route")),
            (drawn.sign(sprites.post), tr("Standby post")),
            (drawn.sign(sprites.no_entry), tr("Closed street")),
            (drawn.mark(Mark.PENDING), tr("Needs a decision")),
            (drawn.mark(Mark.PICKUP), tr("To pick up")),
            (drawn.mark(Mark.DROPOFF), tr("To drop off")),
            (drawn.mark(Mark.AT_RISK), tr("At risk")),
            (drawn.mark(Mark.LATE), tr("Late")),
        ]

    def _colour(self) -> None:
        for sign, (sprite, _) in zip(self._signs, self._entries(), strict=True):
            sign.setPixmap(QPixmap.fromImage(sprite.image))
