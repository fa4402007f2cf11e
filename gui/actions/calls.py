"""Taking work and finding things. The Dispatch and View menus list these."""

from typing import TYPE_CHECKING

from engine.shift.views.language import tr
from gui import sound
from gui.actions.action import Action, has_desk, with_shift
from gui.booking.several import undecided
from gui.desk_model import DeskModel

if TYPE_CHECKING:
    from gui.main_window import MainWindow


def can_reject(model: DeskModel) -> bool:
    return model.can_decide and bool(undecided(model))


def ask_for_reason(window: "MainWindow") -> None:
    from gui.booking.slips import ReasonSlip

    if window.desk is not None and (requests := undecided(window.desk.model)):
        window.desk.hands.open(ReasonSlip(window.desk.model, requests))


def _can_plan(model: DeskModel) -> bool:
    return model.can_decide and len(model.state.pending) > 1 and model.snapshot.optimising is None


def _plan_together(window: "MainWindow") -> None:
    from gui.booking.slips import planning_slip

    if window.desk is not None:
        window.desk.hands.open(planning_slip(window.desk.model))


def _select_all(model: DeskModel) -> None:
    model.select_requests(model.state.pending, model.selected_request)


def _open_form(window: "MainWindow") -> None:
    if window.desk is not None:
        window.desk.booking.open_new()


def _start_search(window: "MainWindow") -> None:
    if window.desk is not None:
        window.desk.map.start_search()


def _has_sound(window: "MainWindow") -> bool:
    return window.preferences.sound


def _toggle_following(window: "MainWindow") -> None:
    if window.desk is not None:
        window.desk.map.set_following(not window.desk.map.following)


def _toggle_sound(window: "MainWindow") -> None:
    window.preferences.remember("sound", "off" if window.preferences.sound else "on")
    if window.preferences.sound:
        sound.play("request")


NEW_REQUEST = Action(
    "new_request",
    tr("New request"),
    _open_form,
    ("N",),
    with_shift(lambda model: model.can_decide),
)
REJECT_WITH_REASON = Action(
    "reject_with_reason",
    tr("Reject with a reason…"),
    ask_for_reason,
    ("Shift+R",),
    with_shift(can_reject),
)
SELECT_ALL = Action(
    "select_pending",
    tr("Select the whole inbox"),
    with_shift(_select_all),
    ("Shift+A",),
    with_shift(lambda model: model.state.pending),
)
PLAN_TOGETHER = Action(
    "plan_together",
    tr("Plan the whole inbox together"),
    _plan_together,
    ("Shift+O",),
    with_shift(_can_plan),
)
FIND = Action(
    "find",
    tr("Find"),
    _start_search,
    ("Ctrl+F", "/", "Ctrl+L"),
    has_desk,
)
FOLLOW = Action(
    "follow",
    tr("Follow the vehicle"),
    _toggle_following,
    ("F",),
    with_shift(lambda model: model.highlighted_vehicle),
    checked=lambda window: window.desk is not None and window.desk.map.following,
)
SOUND = Action(
    "sound",
    tr("Sound for new requests and alerts"),
    _toggle_sound,
    checked=_has_sound,
)
