"""What the guide and the editors both offer."""

from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple
from zoneinfo import available_timezones

from PySide6.QtCore import Qt, QTimeZone, Signal
from PySide6.QtWidgets import QButtonGroup, QWidget

from engine.formats.sheets.timebase import is_time_zone
from engine.model import Costs
from engine.shift.views.language import tr
from gui.setup.fields import NEEDED, TextField
from gui.setup.notation import Notation
from gui.widgets.buttons import Button
from gui.widgets.layouts import STRETCH, column, row
from gui.widgets.text import Label, Symbol


class Option(NamedTuple):
    symbol: str
    title: str
    about: str


#: In money of about a euro's or a dollar's worth.
PRIORITIES = {
    Costs(0.6, 0.6, 0.2, customer_minute=0.01, late_minute=0.3): Option(
        "cash-multiple", tr("Cost"), tr("The least driving. Customers may wait for a shared trip.")
    ),
    Costs(0.6, 0.6, 0.2, customer_minute=0.5, late_minute=1.0): Option(
        "speedometer", tr("Speed"), tr("Everything as soon as can be, for more driving.")
    ),
    Costs(0.6, 0.6, 0.2, customer_minute=0.05, late_minute=3.0): Option(
        "clock-check-outline", tr("Punctuality"), tr("Deadlines come first, and then the driving.")
    ),
}


class Options(QWidget):
    """Cards side by side, of which one is chosen."""

    chosen = Signal()

    def __init__(self, options: Mapping[Any, Option]) -> None:
        super().__init__()
        self.value: Any = None
        self.cards = {value: self._card(value, option) for value, option in options.items()}
        self._group = QButtonGroup(self)
        layout = row(gap=12)
        for card in self.cards.values():
            self._group.addButton(card)
            layout.addWidget(card, 1)
        self.setLayout(layout)

    def _card(self, value: Any, option: Option) -> Button:
        card = Button("", lambda: self._choose(value), role="option")
        card.setCheckable(True)
        card.setAccessibleName(option.title)
        card.setAccessibleDescription(option.about)
        card.setCursor(Qt.CursorShape.PointingHandCursor)
        top = row(Symbol(option.symbol, "accent", 22), Label(option.title, size=14, strong=True))
        about = Label(option.about, "muted", 12, wrap=True)
        card.setLayout(column(top, about, STRETCH, gap=6, margins=14))
        card.setFixedHeight(92)
        return card

    def _choose(self, value: Any) -> None:
        self.value = value
        self.chosen.emit()

    def show_value(self, value: Any) -> None:
        """A value that is none of them leaves all unchosen."""
        self.value = value
        self._group.setExclusive(False)
        for own, card in self.cards.items():
            card.setChecked(own == value)
        self._group.setExclusive(True)


def system_time_zone() -> str:
    name = QTimeZone.systemTimeZoneId().toStdString()
    return name if is_time_zone(name) else "UTC"


@cache
def _time_zones() -> set[str]:
    return available_timezones() - {"localtime"}


def _read_time_zone(text: str) -> str:
    """A city's name alone will do."""
    wanted = text.lower().replace(" ", "_")
    exact = [name for name in _time_zones() if name.lower() == wanted]
    cities = [name for name in _time_zones() if name.lower().endswith(f"/{wanted}")]
    if len(found := exact or cities) != 1:
        raise ValueError(tr("Type a large city near you, such as Berlin"))
    return found[0]


def time_zone_field(*, needed: bool) -> TextField:
    field = TextField(
        tr("Time zone"),
        Notation(_read_time_zone),
        empty=NEEDED if needed else None,
        blank="" if needed else tr("This computer's"),
    )
    field.suggest(_time_zones())
    return field


def currency_field() -> TextField:
    return TextField(tr("Currency"), empty="", blank=tr("Such as €, $ or CHF"))
