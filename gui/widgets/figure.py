"""A number with its name."""

from PySide6.QtWidgets import QWidget

from engine.shift.views.figures import Figure
from gui.theme.style import font
from gui.widgets.layouts import column
from gui.widgets.text import Label, ShortLabel, plain_tip


class FigureTile(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.name = ShortLabel(tone="muted", size=11)
        self.value = Label()
        self.value.setFont(font(15, strong=True, steady=True))
        self.setLayout(column(self.name, self.value, gap=0))

    def show_figure(self, figure: Figure) -> None:
        self.name.setText(figure.name)
        self.value.setText(figure.value)
        self.setToolTip(plain_tip(figure.meaning))
        self.setAccessibleName(f"{figure.name}: {figure.value}")
