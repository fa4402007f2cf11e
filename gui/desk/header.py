"""The bar across the top: which shift, what time, who decides, and how it is going."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QComboBox, QFrame, QLayout

from engine.shift.commands import SetSpeed
from engine.shift.events import Mode
from engine.shift.views.cards import Line
from engine.shift.views.figures import figures_of
from engine.shift.views.language import tr
from engine.shift.views.wording import MODE_DESCRIPTIONS, MODE_NAMES
from gui.actions.action import Actions
from gui.actions.shift import has_clock_controls
from gui.desk_model import DeskModel, Kind
from gui.link.sign import LinkSign
from gui.link.switch import LinkSwitch
from gui.opening import SPEEDS
from gui.theme.style import font
from gui.widgets.buttons import Button
from gui.widgets.figure import FigureTile
from gui.widgets.layouts import STRETCH, row, surface
from gui.widgets.text import Label, ShortLabel, plain_tip

_BADGES = {
    Kind.LIVE: (Line(tr("● LIVE"), "on_time"), tr("Real vehicles, on the real clock.")),
    Kind.PRACTICE: (Line(tr("PRACTICE"), "practice"), tr("The drivers are simulated.")),
    Kind.REPLAY: (Line(tr("REPLAY"), "at_risk"), tr("A recording. Nothing can be changed.")),
}

#: Each figure, with the width of window from which there is room for it.
_FIGURES = {"served": 1150, "rejected": 1250, "on_time": 0, "wait": 0, "empty": 1050, "cost": 1500}


class Header(QFrame):
    def __init__(self, model: DeskModel, actions: Actions, link: LinkSwitch) -> None:
        super().__init__()
        self._model = model
        self.setProperty("surface", "bar")
        self.name = ShortLabel(model.state.scenario.name, size=15, strong=True)
        self.name.setMaximumWidth(300)
        self.badge = self._make_badge()
        self.clock = Label()
        self.clock.setFont(font(20, strong=True, steady=True))
        self.pause = Button("", actions["pause"].trigger)
        self.pause.setFixedSize(38, 30)
        self.speed = self._make_speed()
        self.end = Button(tr("End the shift…"), actions["end_shift"].trigger, role="quiet")
        self.traffic = Button(
            "", actions["traffic"].trigger, role="link", symbol="speedometer-slow"
        )
        self.link = LinkSign(link, actions["link"])
        self.modes = {mode: self._make_mode(mode, actions) for mode in Mode}
        self.tiles = {key: FigureTile() for key in _FIGURES}
        for tile in self.tiles.values():
            tile.setMinimumWidth(62)
        layout = row(
            *(self.name, self.badge, 14),
            *(self.clock, 2, self.pause, self.speed, self.end, 14),
            surface("segments", row(*self.modes.values(), gap=0, margins=2)),
            self.traffic,
            self.link,
            STRETCH,
            *self.tiles.values(),
            margins=(12, 7, 8, 7),
        )
        layout.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        self.setLayout(layout)
        self.setMinimumWidth(860)
        self._show_kind()
        self.link.refresh()
        self._paused: bool | None = None

        model.ticked.connect(self._show_clock)
        model.state_changed.connect(self._show_state)
        model.units_changed.connect(self._show_state)
        self._show_clock()
        self._show_state()

    def _show_kind(self) -> None:
        """A real clock has no controls."""
        is_live = self._model.kind is Kind.LIVE
        self.setProperty("live", is_live)
        self.end.setVisible(is_live)
        self.pause.setVisible(not is_live)
        self.speed.setVisible(not is_live)

    def _make_badge(self) -> Label:
        line, meaning = _BADGES[self._model.kind]
        badge = Label(line.text, line.tone, 11, strong=True)
        badge.setProperty("role", "badge")
        badge.setFixedHeight(20)
        badge.setToolTip(plain_tip(meaning))
        return badge

    def _make_speed(self) -> QComboBox:
        box = QComboBox(maxVisibleItems=len(SPEEDS))
        box.addItems([f"{speed}×" for speed in SPEEDS])
        box.setFixedSize(74, 30)
        box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        box.setAccessibleName(tr("Speed"))
        box.setToolTip(tr("How many times as fast as a real clock"))
        box.activated.connect(lambda at: self._model.send(SetSpeed(SPEEDS[at])))
        return box

    def _make_mode(self, mode: Mode, actions: Actions) -> Button:
        action = actions[f"mode_{mode}"]
        button = Button(
            MODE_NAMES[mode], action.trigger, role="segment", tip=MODE_DESCRIPTIONS[mode]
        )
        button.setCheckable(True)
        button.clicked.connect(self._show_state)  # It is the engine that changes the mode.
        return button

    def _show_clock(self) -> None:
        model, snapshot = self._model, self._model.snapshot
        time = model.words.calendar.clock(model.now, seconds=True)
        self.clock.show_line(Line(time, "muted" if snapshot.paused else "text"))
        if snapshot.paused != self._paused:
            self._paused = snapshot.paused
            self.pause.set_symbol("play" if snapshot.paused else "pause")
            self.pause.set_words("", tr("Run (Space)") if snapshot.paused else tr("Pause (Space)"))
        if snapshot.speed in SPEEDS:
            self.speed.setCurrentIndex(SPEEDS.index(snapshot.speed))
        for control in (self.pause, self.speed):
            control.setEnabled(has_clock_controls(model))
        for button in self.modes.values():
            button.setEnabled(model.can_decide)

    def _show_state(self) -> None:
        for mode, button in self.modes.items():
            button.setChecked(mode is self._model.state.mode)
        share = self._model.state.traffic_speed
        self.traffic.set_words(
            tr("Traffic {share:.0%}").format(share=share), tr("Of its usual speed")
        )
        self.traffic.setVisible(share != 1)
        self.end.setEnabled(not self._model.state.ended)
        figures = figures_of(self._model.state, self._model.words)
        for key, tile in self.tiles.items():
            tile.show_figure(figures[key])

    def resizeEvent(self, event: QResizeEvent) -> None:
        for key, room in _FIGURES.items():
            self.tiles[key].setVisible(self.width() >= room)
