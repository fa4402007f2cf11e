"""The clock, the mode and the end."""

from typing import TYPE_CHECKING

from engine.shift.commands import SetMode, SetPaused, SetSpeed
from engine.shift.events import Mode
from engine.shift.views.language import tr
from engine.shift.views.wording import MODE_NAMES
from gui.actions.action import Action, Menu, on_desk, with_shift
from gui.desk_model import DeskModel, Kind
from gui.opening import SPEEDS
from gui.overruling.shift_slips import EndShiftSlip

if TYPE_CHECKING:
    from gui.main_window import MainWindow


def has_clock_controls(model: DeskModel) -> bool:
    return model.kind is Kind.REPLAY or (model.kind is Kind.PRACTICE and model.can_decide)


def _speed_action(name: str, text: str, key: str, faster: bool) -> Action:
    def next_speed(model: DeskModel) -> float | None:
        speed = model.snapshot.speed
        if faster:
            return min((step for step in SPEEDS if step > speed), default=None)
        return max((step for step in SPEEDS if step < speed), default=None)

    def change(model: DeskModel) -> None:
        if (speed := next_speed(model)) is not None:
            model.send(SetSpeed(speed))

    enabled = with_shift(lambda model: has_clock_controls(model) and next_speed(model))
    return Action(name, text, with_shift(change), (key,), enabled)


def _mode_action(mode: Mode, keys: str) -> Action:
    return Action(
        f"mode_{mode}",
        MODE_NAMES[mode],
        with_shift(lambda model: model.send(SetMode(mode))),
        (keys,),
        enabled=with_shift(lambda model: model.can_decide),
        checked=with_shift(lambda model: model.state.mode is mode),
    )


def _learn(window: "MainWindow") -> None:
    from gui.setup.learning import open_learning  # Seldom needed.

    open_learning(window)


MENU = Menu(
    tr("&Shift"),
    (
        Action(
            "pause",
            tr("Pause"),
            with_shift(lambda model: model.send(SetPaused(not model.snapshot.paused))),
            ("Space",),
            enabled=with_shift(has_clock_controls),
            checked=with_shift(lambda model: model.snapshot.paused),
        ),
        _speed_action("faster", tr("Faster"), ".", faster=True),
        _speed_action("slower", tr("Slower"), ",", faster=False),
        None,
        _mode_action(Mode.MANUAL, "F5"),
        _mode_action(Mode.ASSISTED, "F6"),
        _mode_action(Mode.AUTO, "F7"),
        None,
        Action(
            "learn",
            tr("Learn from history…"),
            _learn,
            enabled=with_shift(lambda model: model.can_decide),
        ),
        Action(
            "end_shift",
            tr("End the shift…"),
            on_desk(lambda desk: desk.hands.open(EndShiftSlip(desk.model))),
            enabled=with_shift(lambda model: model.can_decide),
        ),
    ),
)
