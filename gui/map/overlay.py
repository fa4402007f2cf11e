"""Lays out what floats over the canvas."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from engine.shift.views.language import tr
from gui.map.controls import MapButton, PromptBar
from gui.map.legend import Legend
from gui.widgets.text import Label


class Overlay:
    """Each widget is a child of the view itself, so the canvas gets the clicks between them."""

    def __init__(self, view: QWidget, search: QWidget, form: QWidget) -> None:
        self._view = view
        self.prompt = PromptBar(view)
        self.legend = Legend(view)
        self.status = Label()
        self.card = Label()
        for label in (self.status, self.card):
            label.setParent(view)
            label.setObjectName("mapCard")
            label.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
            label.hide()
        self.status.setWordWrap(True)

        self.zoom_in = MapButton("plus", tr("Zoom in"))
        self.zoom_out = MapButton("minus", tr("Zoom out"))
        self.fit = MapButton("fit-to-screen-outline", tr("Show everything"))
        self.follow = MapButton("crosshairs-gps", tr("Follow the selected vehicle (F)"))
        self.tools = MapButton("vector-polygon", tr("Zones and closed streets"))
        self.key = MapButton("map-legend", tr("Key to the map"))
        self.follow.setCheckable(True)
        self.key.setCheckable(True)
        self.key.toggled.connect(self.legend.setVisible)
        self._lay_out(search, form)

    def _lay_out(self, search: QWidget, form: QWidget) -> None:
        cards = QVBoxLayout()
        for widget in (search, self.status, form):
            cards.addWidget(widget, alignment=Qt.AlignmentFlag.AlignLeft)
        cards.addStretch()
        cards.addWidget(self.legend, alignment=Qt.AlignmentFlag.AlignRight)
        cards.addWidget(self.prompt)
        buttons = QVBoxLayout()
        buttons.setSpacing(4)
        for button in (self.zoom_in, self.zoom_out, self.fit, self.follow):
            buttons.addWidget(button)
        buttons.addStretch()
        buttons.addWidget(self.tools)
        buttons.addWidget(self.key)
        whole = QHBoxLayout(self._view)
        whole.setContentsMargins(10, 10, 10, 28)
        # An open card must not make the window's splitters move.
        whole.setSizeConstraint(QHBoxLayout.SizeConstraint.SetNoConstraint)
        whole.addLayout(cards, stretch=1)
        whole.addLayout(buttons)

    def tell(self, status: str) -> None:
        self.status.setText(status)
        self.status.setVisible(bool(status))

    def show_card(self, words: str, beside: QPointF | None) -> None:
        if not words or beside is None:
            self.card.hide()
            return
        self.card.setText(words)
        self.card.adjustSize()
        x, y = int(beside.x()) + 16, int(beside.y()) + 16
        if y + self.card.height() > self._view.height():
            y -= self.card.height() + 32
        self.card.move(max(0, min(x, self._view.width() - self.card.width() - 4)), y)
        self.card.show()
        self.card.raise_()
