"""The controls that wind a replay."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QFrame

from engine.shift.views.cards import Line
from engine.shift.views.language import tr
from engine.shift.views.steps import caption_of
from gui.actions.action import Actions
from gui.desk_model import DeskModel
from gui.replay.player import ReplayPlayer
from gui.replay.slider import TimeSlider
from gui.widgets.buttons import Button
from gui.widgets.layouts import row
from gui.widgets.text import Label, ShortLabel, plain_tip

_STEPS = {
    "mark_back": "skip-previous",
    "step_back": "chevron-left",
    "step_on": "chevron-right",
    "mark_on": "skip-next",
}


class ReplayBar(QFrame):
    def __init__(
        self, model: DeskModel, player: ReplayPlayer, actions: Actions, resumable: bool
    ) -> None:
        super().__init__()
        self._model, self._player = model, player
        self.setProperty("surface", "bar")
        self.slider = TimeSlider(player.replay, model.words)
        self.steps = {}
        for name, symbol in _STEPS.items():
            action = actions[name]
            tip = f"{action.text()}  {action.shortcut().toString()}"
            self.steps[name] = Button("", action.trigger, role="quiet", symbol=symbol, tip=tip)
        #: The latest event, while the replay stands still.
        self.caption = ShortLabel(size=12)
        self.caption.setFixedWidth(250)
        self.what_if = Button(tr("What if…"), actions["what_if"].trigger, symbol="source-branch")
        self.resume = Button(tr("Resume"), actions["resume"].trigger, tip=tr("Go on from its end"))
        start = Label(model.words.clock(player.replay.start), "muted", 12)
        end = Label(model.words.clock(player.replay.end), "muted", 12)
        steps = row(*self.steps.values(), gap=0)
        parts = (start, self.slider, end, steps, self.caption, self.what_if, self.resume)
        layout = row(*parts, gap=8, margins=(12, 3, 8, 4))
        layout.setStretchFactor(self.slider, 1)
        self.setLayout(layout)
        self.resume.setVisible(resumable)
        self.slider.valueChanged.connect(self._seek)
        model.ticked.connect(self._show_time)
        self._show_time()

    def _seek(self, seconds: int) -> None:
        self._player.seek(self._player.replay.start + seconds / 60)

    def _show_time(self) -> None:
        model, replay = self._model, self._player.replay
        if not self.slider.isSliderDown():
            with QSignalBlocker(self.slider):
                self.slider.setValue(round((model.now - replay.start) * 60))
        line = Line("")
        if model.snapshot.paused:
            line = caption_of(replay.event(model.state.event_count), model.state, model.words)
        self.caption.show_line(line)
        self.caption.setToolTip(plain_tip(line.text))
