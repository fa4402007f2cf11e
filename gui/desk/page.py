"""The desk as a whole."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from engine.shift.views.language import tr
from gui.actions.action import Actions
from gui.booking.booking import Booking
from gui.desk.docks import Docks
from gui.desk.header import Header
from gui.desk_model import DeskModel, Kind
from gui.link.switch import LinkSwitch
from gui.map import MapView
from gui.opening import Opened
from gui.overruling.hands import Hands
from gui.preferences import Preferences
from gui.replay.bar import ReplayBar
from gui.replay.player import ReplayPlayer
from gui.sound import Chimes
from gui.theme.style import font
from gui.widgets.buttons import Button
from gui.widgets.layouts import STRETCH, column, row, surface
from gui.widgets.text import ShortLabel

_REPLAY_KEYS = tr("Space play   ·   [ ] event   ·   { } mark   ·   W what if")


class DeskPage(QWidget):
    def __init__(
        self, model: DeskModel, opened: Opened, actions: Actions, preferences: Preferences
    ) -> None:
        super().__init__()
        self.model: DeskModel = model
        self.opened: Opened = opened
        self.log: Path = opened.log
        self._preferences = preferences
        self.link: LinkSwitch = LinkSwitch(model, opened.log, preferences)
        self.header = Header(model, actions, self.link)
        self.map: MapView = MapView(model, area=opened.area, base_map=opened.base_map)
        self.docks: Docks = Docks(model, actions, self.map, preferences.layout("panels"))
        self.booking: Booking = Booking(self)
        Chimes(model, preferences)
        self.hands: Hands = Hands(self, actions)
        layout = column(self.header, self.docks, self._footer(opened, actions), gap=0)
        layout.setStretchFactor(self.docks, 1)
        self.replay_bar = None
        if isinstance(opened.source, ReplayPlayer):
            self.replay_bar = ReplayBar(model, opened.source, actions, opened.can_resume)
            layout.insertWidget(1, self.replay_bar)
        self.setLayout(layout)
        self.setFocusProxy(self.docks.panel("inbox"))

    def _footer(self, opened: Opened, actions: Actions) -> QWidget:
        if isinstance(opened.source, ReplayPlayer):
            doing, keys = tr("Replaying {file}"), _REPLAY_KEYS
        else:
            doing = tr("Saved as it happens to {file}")
            routine = tr("N new   ·   J next   ·   1–9 offer   ·   A accept   ·   R reject")
            last = tr("D stop done") if self.model.kind is Kind.LIVE else tr("Space pause")
            keys = "   ·   ".join((routine, tr("M move"), last))
        self.where = ShortLabel(doing.format(file=opened.log.name), "muted", 11)
        self._show_folder = show = Button(
            tr("Show folder"), actions["show_folder"].trigger, role="link", tip=str(opened.log)
        )
        show.setFont(font(11))
        hints = ShortLabel(keys, "muted", 11)
        return surface("foot", row(self.where, show, STRETCH, hints, margins=(12, 1, 12, 1)))

    def show_log(self, log: Path) -> None:
        """The shift goes on in another file."""
        self.log = log
        self.where.setText(tr("Saved as it happens to {file}").format(file=log.name))
        self._show_folder.set_words(tr("Show folder"), str(log))

    def shut(self) -> None:
        """Remember the layout, and stop all that runs for this page."""
        self._preferences.remember("panels", self.docks.saveState())
        self.link.shut()
        self.map.close()
        self.booking.shut()
        for dock in self.docks.docks.values():
            dock.hide()
