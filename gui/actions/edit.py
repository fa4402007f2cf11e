"""Overruling the engine about a request, and taking that back."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from engine.shift import advice
from engine.shift.commands import Assign, Command, Redo, SetReady, TakeBack, Unassign, Undo
from engine.shift.records import RequestRecord
from engine.shift.views import possible
from engine.shift.views.language import tr
from engine.shift.views.overruling import deed
from gui.actions.action import Action, Menu, Test, on_desk, with_shift
from gui.actions.reopening import REOPEN
from gui.desk_model import DeskModel
from gui.overruling.carrier_slip import CarrierSlip
from gui.overruling.move_slips import MoveSlip
from gui.overruling.optimise_slip import OptimiseSlip
from gui.overruling.ready_slip import ReadySlip
from gui.overruling.request_slips import CancelSlip, FailedDeliverySlip, NoShowSlip
from gui.overruling.slip import Slip

if TYPE_CHECKING:
    from gui.desk.page import DeskPage
    from gui.main_window import MainWindow


def _record(model: DeskModel) -> RequestRecord | None:
    """The one request that is selected."""
    return model.selected_record if model.can_decide and not model.batch else None


def _if_request(test: Callable[[RequestRecord], bool]) -> Test:
    return with_shift(lambda model: (record := _record(model)) is not None and test(record))


def _sends(command: Callable[[str], Command]) -> Test:
    return with_shift(lambda model: model.send(command(model.selected_request or "")))


def _opens(slip: Callable[[DeskModel, str], Slip]) -> Test:
    return on_desk(
        lambda desk: desk.hands.open(slip(desk.model, desk.model.selected_request or ""))
    )


def _edit(desk: "DeskPage") -> None:
    if (record := desk.model.selected_record) is not None:
        desk.booking.edit(record.whole)


def _move(desk: "DeskPage") -> None:
    desk.hands.open(MoveSlip(desk.model, desk.model.selected_part or "", desk.hands.propose))


def _can_be_missed(model: DeskModel) -> bool:
    return (record := _record(model)) is not None and possible.can_be_missed(model.state, record)


def _can_hand_over(model: DeskModel) -> bool:
    record = _record(model)
    return (
        record is not None and possible.has_carriers(model.state) and possible.can_hand_over(record)
    )


def _fix(model: DeskModel) -> advice.Fix | None:
    if (record := _record(model)) is None:
        return None
    key = record.request.id
    return next((a.fix for a in model.snapshot.alerts if a.request == key and a.fix), None)


def _apply_fix(model: DeskModel) -> None:
    if (fix := _fix(model)) is not None:
        model.send(fix.command)


def _fix_label(window: "MainWindow") -> str:
    fix = _fix(window.desk.model) if window.desk else None
    return fix.words.replace("&", "&&") if fix else tr("Apply the alert's fix")


def _step(command: Undo | Redo, text: str, done: str, *keys: str) -> Action:
    name = type(command).__name__.lower()

    def last(model: DeskModel) -> advice.Action | None:
        action = model.snapshot.undo if isinstance(command, Undo) else model.snapshot.redo
        return action if model.can_decide else None

    def label(window: "MainWindow") -> str:
        action = last(window.desk.model) if window.desk else None
        return f"{text} {deed(action)}".replace("&", "&&") if action else text

    def run(model: DeskModel) -> None:
        if (action := last(model)) is not None:
            model.send(command, lambda: model.noticed.emit(done.format(deed=deed(action)), False))

    return Action(name, text, with_shift(run), keys, with_shift(last), label=label)


MENU = Menu(
    tr("&Edit"),
    (
        _step(Undo(), tr("Undo"), tr("Undid {deed}"), "Ctrl+Z"),
        _step(Redo(), tr("Redo"), tr("Redid {deed}"), "Ctrl+Shift+Z", "Ctrl+Y"),
        REOPEN,
        None,
        Action("move", tr("Move…"), on_desk(_move), ("M",), _if_request(possible.can_move)),
        Action(
            "unassign", tr("Unassign"), _sends(Unassign), ("U",), _if_request(possible.can_unassign)
        ),
        Action(
            "assign",
            tr("Hand back to the engine"),
            _sends(Assign),
            ("Shift+U",),
            _if_request(lambda record: record.held),
        ),
        Action(
            "hand_over",
            tr("Hand to a carrier…"),
            _opens(CarrierSlip),
            ("H",),
            with_shift(_can_hand_over),
        ),
        Action(
            "take_back",
            tr("Take back from the carrier"),
            _sends(TakeBack),
            ("Shift+H",),
            _if_request(lambda record: record.subcontract is not None),
        ),
        Action(
            "fix",
            tr("Apply the alert's fix"),
            with_shift(_apply_fix),
            ("X",),
            with_shift(_fix),
            label=_fix_label,
        ),
        None,
        Action(
            "edit",
            tr("Edit…"),
            on_desk(_edit),
            ("E",),
            _if_request(possible.can_move),
        ),
        Action(
            "cancel",
            tr("Cancel the request…"),
            _opens(CancelSlip),
            ("Del",),
            _if_request(possible.awaits_pickup),
        ),
        Action(
            "ready_now",
            tr("Ready for pickup now"),
            _sends(SetReady),
            ("Y",),
            _if_request(possible.can_set_ready),
        ),
        Action(
            "ready_later",
            tr("Ready later…"),
            _opens(ReadySlip),
            ("Shift+Y",),
            _if_request(possible.can_set_ready),
        ),
        Action("no_show", tr("No-show…"), _opens(NoShowSlip), (), with_shift(_can_be_missed)),
        Action(
            "fail_delivery",
            tr("Delivery failed…"),
            _opens(FailedDeliverySlip),
            enabled=_if_request(possible.can_fail),
        ),
        None,
        Action(
            "optimise",
            tr("Optimise now"),
            on_desk(lambda desk: desk.hands.open(OptimiseSlip(desk.model))),
            ("O",),
            with_shift(lambda model: model.can_decide and not model.state.closed),
        ),
    ),
)
