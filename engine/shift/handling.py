"""Carrying out the commands that change a shift."""

from collections.abc import Callable, Sequence
from typing import Any

from engine.model import InputError
from engine.shift import alternatives, commands, events
from engine.shift.actions import (
    carriers,
    conditions,
    intake,
    marks,
    mishaps,
    moves,
    ordering,
    pins,
    proposals,
    readiness,
    taps,
    tracking,
    undoing,
)
from engine.shift.actions.checks import check_values
from engine.shift.advice import Proposal
from engine.shift.commands import orders, phones
from engine.shift.dispatcher import Dispatcher
from engine.shift.sink import EventSink
from engine.shift.state import ShiftState
from engine.shift.transfers.overruling import redirected

Handlers = dict[type[commands.Command], Callable[[Dispatcher, Any], None]]


class Adopt(commands.Command, frozen=True):
    """`ApplyProposal`, with the proposal that the desk was showing."""

    proposal: Proposal


def _set_mode(dispatcher: Dispatcher, command: commands.SetMode) -> None:
    if command.mode is not dispatcher.state.mode:
        dispatcher.decisions.change_mode(command.mode)


def _end(dispatcher: Dispatcher, command: commands.EndShift) -> None:
    dispatcher.ledger.emit(events.ShiftClosed(dispatcher.ledger.now, events.Decider.DISPATCHER))


_UNDOABLE: Handlers = {
    commands.Book: intake.book,
    commands.Accept: lambda d, c: alternatives.accept(d, c.request, c.vehicle, c.via),
    commands.Reject: lambda d, c: d.decisions.reject(c.request, c.reason),
    commands.AcceptAll: lambda d, c: intake.accept_all(d, c.requests),
    commands.RejectAll: lambda d, c: intake.reject_all(d, c.requests, c.reason),
    commands.Edit: lambda d, c: intake.edit(d, c.request),
    commands.Cancel: lambda d, c: intake.cancel(d, c.request, c.reason),
    commands.Move: moves.move,
    commands.Unassign: lambda d, c: moves.unassign(d, c.request),
    commands.Assign: lambda d, c: moves.assign(d, c.request),
    commands.HandOver: lambda d, c: carriers.hand_over(d, c.request, c.carrier),
    commands.TakeBack: lambda d, c: carriers.take_back(d, c.request),
    commands.Pin: lambda d, c: pins.pin(d, c.request),
    commands.Unpin: lambda d, c: pins.unpin(d, c.request),
    commands.PinRoute: lambda d, c: pins.pin_route(d, c.vehicle),
    commands.UnpinRoute: lambda d, c: pins.unpin_route(d, c.vehicle),
    Adopt: lambda d, c: proposals.apply(d, c.proposal),
}

_HANDLERS: Handlers = {
    **_UNDOABLE,
    commands.Submit: lambda d, c: intake.submit(d, c.requests),
    orders.Order: ordering.take,
    orders.ChangeOrder: ordering.change,
    orders.CancelOrder: ordering.cancel,
    commands.Undo: lambda d, c: undoing.undo(d),
    commands.Redo: lambda d, c: undoing.redo(d),
    commands.SetReady: readiness.set_ready,
    commands.NoShow: mishaps.no_show,
    commands.FailDelivery: mishaps.fail_delivery,
    commands.Delay: mishaps.delay,
    commands.BreakDown: mishaps.break_down,
    commands.Repair: lambda d, c: mishaps.repair_vehicle(d, c.vehicle),
    commands.LeaveEarly: lambda d, c: mishaps.leave_early(d, c.vehicle, c.at),
    commands.TakeBreak: lambda d, c: mishaps.take_break(d, c.vehicle, c.minutes),
    commands.AddVehicle: lambda d, c: mishaps.add_vehicle(d, c.vehicle),
    commands.EditVehicle: lambda d, c: mishaps.edit_vehicle(d, c.vehicle),
    commands.MarkArrived: marks.mark_arrived,
    commands.MarkDone: marks.mark_done,
    phones.TakeTap: taps.take,
    phones.DismissTaps: taps.dismiss,
    phones.HonourTaps: taps.honour,
    phones.Locate: tracking.locate,
    commands.Reopen: marks.reopen,
    commands.EndShift: _end,
    commands.SetMode: _set_mode,
    commands.SetCosts: lambda d, c: conditions.set_costs(d, c.costs),
    commands.SetDispatch: lambda d, c: conditions.set_dispatch(d, c.dispatch),
    commands.SetHistory: lambda d, c: d.ledger.emit(events.HistoryLearnt(d.ledger.now, c.history)),
    commands.SetTraffic: lambda d, c: conditions.set_traffic(d, c.speed),
    commands.CloseStreets: lambda d, c: conditions.close_streets(d, c.streets),
    commands.SetZones: lambda d, c: conditions.set_zones(d, c.zones, c.vehicle_zones),
}


def handle(
    dispatcher: Dispatcher,
    command: commands.Command,
    sink: EventSink | None = None,
    *,
    saved: ShiftState | None = None,
) -> None:
    """One that cannot be done, or not be saved, raises `FleetdeskError` and changes nothing.

    With the state as it was last `saved`, no copy is made, and the command cannot be undone.
    """
    with dispatcher.all_or_nothing(saved) as mark:
        eased = frozenset(dispatcher.fleet.eased)
        carry_out(dispatcher, command)
        if saved is None and type(command) in _UNDOABLE:
            name = "ApplyProposal" if isinstance(command, Adopt) else type(command).__name__
            undoing.remember(dispatcher, name, mark, eased)
        if not dispatcher.state.ended:
            dispatcher.run_until(dispatcher.ledger.now)
            dispatcher.close_if_done()
        if sink is not None:
            dispatcher.ledger.save(sink)


def carry_out(dispatcher: Dispatcher, command: commands.Command) -> None:
    """The command alone: nothing that is due is done, and a refusal is not rolled back."""
    if dispatcher.state.ended:
        raise InputError("The shift has been ended")
    if not isinstance(command, Adopt):
        check_values(command)
    _HANDLERS[type(command)](dispatcher, redirected(dispatcher, command))
    if not isinstance(command, phones.Locate):  # Few positions change any work.
        dispatcher.work_changed()


def begin(dispatcher: Dispatcher, changes: Sequence[commands.Command]) -> None:
    """Make the changes that a branch starts with, before anything is decided."""
    if isinstance(dispatcher.state.journal[-1], events.ShiftBranched):
        conditions.adapt(dispatcher)  # Its plans may have been cut off half made.
    for command in changes:
        carry_out(dispatcher, command)
