"""One card by itself."""

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from engine.shift.views.cards import Card, Line
from gui.widgets.card_painter import CardPainter


class CardView(QWidget):
    def __init__(self, padding: int = 4) -> None:
        super().__init__()
        self.card = Card(Line(""))
        self._painter = CardPainter(padding)
        policy = QSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Minimum)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def show_card(self, card: Card) -> None:
        self.card = card
        self.setAccessibleName(card.spoken)
        self.updateGeometry()
        self.update()

    def heightForWidth(self, width: int) -> int:
        return self._painter.height(self.card, width)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self._painter.paint(painter, self.card, self.rect())
