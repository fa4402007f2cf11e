"""Winding a replay, and going on from it."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from engine.shift.views.language import tr
from gui.actions.action import Action, Menu, has_desk, with_shift
from gui.replay import rescue
from gui.replay.player import ReplayPlayer, player_of
from gui.replay.resuming import resume

if TYPE_CHECKING:
    from gui.main_window import MainWindow

_is_replay = with_shift(player_of)


def _winding(name: str, text: str, key: str, wind: Callable[[ReplayPlayer], str | None]) -> Action:
    """`wind` may return a request to select."""

    def run(window: "MainWindow") -> None:
        if window.desk is not None and (player := player_of(window.desk.model)) is not None:
            request = wind(player)
            window.desk.model.poll()
            if request is not None:
                window.desk.model.select_request(request)

    return Action(name, text, run, (key,), _is_replay, repeats=True)


def _what_if(window: "MainWindow", afresh: bool = False) -> None:
    from gui.replay.what_if import WhatIfWindow

    if window.desk is not None and (player := player_of(window.desk.model)) is not None:
        player.pause()
        window.desk.model.poll()
        WhatIfWindow(window, player.replay, afresh).bring_up()


def _compare(window: "MainWindow") -> None:
    from gui.replay.outcome import compare_by_hand

    if window.desk is not None and (original := window.desk.opened.original) is not None:
        compare_by_hand(window, original, window.desk.model.snapshot)


def _resume(window: "MainWindow") -> None:
    if window.desk is not None:
        resume(window, window.desk.log)


def _can_resume(window: "MainWindow") -> bool:
    desk = window.desk
    return desk is not None and (desk.opened.can_resume or bool(desk.model.snapshot.failure))


MENU = Menu(
    tr("&Replay"),
    (
        _winding("step_back", tr("Previous event"), "[", lambda player: player.step(-1)),
        _winding("step_on", tr("Next event"), "]", lambda player: player.step(1)),
        _winding("mark_back", tr("Previous mark"), "{", lambda player: player.jump(-1)),
        _winding("mark_on", tr("Next mark"), "}", lambda player: player.jump(1)),
        None,
        Action("what_if", tr("What if…"), _what_if, ("W",), _is_replay),
        Action(
            "decide_again",
            tr("Decide it otherwise…"),
            lambda window: _what_if(window, afresh=True),
            enabled=with_shift(lambda model: player_of(model) and model.selected_request),
        ),
        Action(
            "compare_branch",
            tr("Compare with the original"),
            _compare,
            enabled=lambda w: w.desk is not None and w.desk.opened.original is not None,
        ),
        None,
        Action(
            "resume",
            tr("Resume the shift"),
            _resume,
            enabled=_can_resume,
        ),
        Action(
            "carry_on",
            tr("Carry on in another file…"),
            rescue.carry_on,
            enabled=with_shift(lambda model: model.snapshot.log_trouble),
        ),
        Action(
            "anonymous", tr("Save a copy without names…"), rescue.export_without_names, (), has_desk
        ),
    ),
)
