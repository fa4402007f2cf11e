"""Deciding on requests. Each acts on the selection alone, which only the user ever moves."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from engine.model import Status
from engine.routing.quote import choice_of
from engine.shift.commands import Accept, Pin, PinRoute, Reject, Unpin, UnpinRoute
from engine.shift.views.inbox import next_pending
from engine.shift.views.language import tr
from engine.shift.views.vehicles import route_is_pinned, work_ahead
from gui.actions import calls
from gui.actions.action import Action, Menu, with_shift
from gui.actions.calls import can_reject
from gui.booking.several import accept_several, undecided
from gui.desk_model import DeskModel, Selection

if TYPE_CHECKING:
    from gui.main_window import MainWindow


def _can_accept(model: DeskModel) -> bool:
    """On the offer that is shown, or on the vehicle that a policy has pencilled it in for."""
    return can_reject(model) and bool(model.batch or model.alternative or model.highlighted_vehicle)


def _accept(model: DeskModel) -> None:
    if model.batch:
        accept_several(model)
    elif model.selected_request is not None and model.alternative is not None:
        model.send(Accept(model.selected_request, via=model.alternative.via))
    elif model.selected_request is not None and model.highlighted_vehicle is not None:
        model.send(Accept(model.selected_request, model.highlighted_vehicle))


def _reject(window: "MainWindow") -> None:
    """One stray key must not reject a whole batch, so for that the reason is asked."""
    assert window.desk is not None
    model = window.desk.model
    if model.batch:
        calls.ask_for_reason(window)
    elif model.selected_request is not None:
        model.send(Reject(model.selected_request, model.quote.reason if model.quote else ""))


def _counted(verb: str) -> Callable[["MainWindow"], str]:
    def label(window: "MainWindow") -> str:
        model = window.desk.model if window.desk else None
        return f"{verb} {len(undecided(model))}" if model and model.batch else verb

    return label


def _can_move_on(model: DeskModel) -> bool:
    return any(key != model.selected_request for key in model.state.pending)


def _move_on(model: DeskModel, backwards: bool = False) -> None:
    key = next_pending(model.state, model.selected_request, backwards)
    if key is not None:
        model.select(Selection("request", key))


def _is_pinned(model: DeskModel) -> bool:
    if (vehicle := model.state.vehicles.get(model.selected_vehicle or "")) is not None:
        return route_is_pinned(model.state, vehicle)
    record = model.state.requests.get(model.selected_part or "")
    return record is not None and record.request.vehicle is not None


def _can_pin(model: DeskModel) -> bool:
    if (vehicle := model.state.vehicles.get(model.selected_vehicle or "")) is not None:
        return model.can_decide and bool(work_ahead(vehicle))
    record = model.selected_record
    return model.can_decide and record is not None and record.status is Status.ACCEPTED


def _toggle_pin(model: DeskModel) -> None:
    if (vehicle := model.selected_vehicle) is not None:
        model.send(UnpinRoute(vehicle) if _is_pinned(model) else PinRoute(vehicle))
    elif (request := model.selected_request) is not None:
        model.send(Unpin(request) if _is_pinned(model) else Pin(request))


def _pin_label(window: "MainWindow") -> str:
    pinned = with_shift(_is_pinned)(window)
    if window.desk is not None and window.desk.model.selected_vehicle is not None:
        return tr("Unpin route") if pinned else tr("Pin route")
    return tr("Unpin") if pinned else tr("Pin")


def _offer_action(rank: int) -> Action:
    def exists(model: DeskModel) -> bool:
        return model.quote is not None and len(model.quote.ranked) >= rank

    def show(model: DeskModel) -> None:
        if model.quote is not None and exists(model):
            model.preview(choice_of(model.quote.ranked[rank - 1]))

    text = tr("Offer {rank}").format(rank=rank)
    return Action(f"offer_{rank}", text, with_shift(show), (str(rank),), with_shift(exists))


MENU = Menu(
    tr("&Dispatch"),
    (
        calls.NEW_REQUEST,
        None,
        Action(
            "next_request",
            tr("Next request"),
            with_shift(_move_on),
            ("J",),
            with_shift(_can_move_on),
            repeats=True,
        ),
        Action(
            "previous_request",
            tr("Previous request"),
            with_shift(lambda model: _move_on(model, backwards=True)),
            ("K",),
            with_shift(_can_move_on),
            repeats=True,
        ),
        Menu(tr("Show an offer"), tuple(_offer_action(rank) for rank in range(1, 10))),
        None,
        Action(
            "accept",
            tr("Accept"),
            with_shift(_accept),
            ("A",),
            with_shift(_can_accept),
            label=_counted(tr("Accept")),
        ),
        Action(
            "reject",
            tr("Reject"),
            _reject,
            ("R",),
            with_shift(can_reject),
            label=_counted(tr("Reject")),
        ),
        calls.REJECT_WITH_REASON,
        calls.SELECT_ALL,
        calls.PLAN_TOGETHER,
        Action(
            "pin",
            tr("Pin"),
            with_shift(_toggle_pin),
            ("P",),
            with_shift(_can_pin),
            label=_pin_label,
        ),
        None,
        Action(
            "reveal",
            tr("Bring the selection into view"),
            with_shift(lambda model: model.reveal_requested.emit()),
            ("V",),
            with_shift(lambda model: model.selection),
        ),
        Action(
            "deselect",
            tr("Clear the selection"),
            with_shift(lambda model: model.select(None)),
            ("Esc",),
            with_shift(lambda model: model.selection),
        ),
    ),
)
