"""What the drivers report, and what happens on the road."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from engine.model import PlannedStop
from engine.shift.commands import MarkArrived, MarkDone, Repair
from engine.shift.records import VehicleRecord
from engine.shift.views.language import tr
from engine.shift.views.possible import stands_at, stop_to_mark
from engine.shift.views.vehicles import stop_title
from gui.actions import link
from gui.actions.action import Action, Menu, on_desk, with_shift
from gui.desk_model import DeskModel, Kind
from gui.overruling import vehicle_slips as slips
from gui.overruling.shift_slips import TrafficSlip
from gui.overruling.slip import Slip

if TYPE_CHECKING:
    from gui.desk.page import DeskPage
    from gui.main_window import MainWindow


def _vehicle(model: DeskModel) -> VehicleRecord | None:
    """The selected one, or the one that has the selected request."""
    record = model.selected_record
    if not model.can_decide or model.batch or model.selected_request in model.state.pending:
        return None
    if record is not None and not record.status.is_open:
        return None
    return model.state.vehicles.get((record.vehicle if record else model.selected_vehicle) or "")


def _is_running(model: DeskModel) -> bool:
    return (record := _vehicle(model)) is not None and record.broken_at is None


def _report(name: str, text: str, slip: Callable[[DeskModel, str], Slip], *keys: str) -> Action:
    def run(desk: "DeskPage") -> None:
        if (record := _vehicle(desk.model)) is not None:
            desk.hands.open(slip(desk.model, record.vehicle.id))

    return Action(name, text, on_desk(run), keys, with_shift(_is_running))


def _mark(
    name: str, command: type[MarkArrived | MarkDone], text: str, named: str, key: str
) -> Action:
    def stop_of(model: DeskModel) -> PlannedStop | None:
        record = _vehicle(model)
        if record is None or model.kind is not Kind.LIVE:
            return None
        stop = stop_to_mark(record, model.selected_part)
        is_there = stop is not None and stands_at(model.state, record, stop)
        return None if command is MarkArrived and is_there else stop

    def words(model: DeskModel) -> str:
        stop = stop_of(model)
        return named.format(stop=stop_title(model.state, stop)) if stop else text

    def run(desk: "DeskPage") -> None:
        record, stop = _vehicle(desk.model), stop_of(desk.model)
        if record is not None and stop is not None and stop.request is not None:
            desk.hands.mark(command(record.vehicle.id, stop.request, stop.kind), words(desk.model))

    def label(window: "MainWindow") -> str:
        return words(window.desk.model).replace("&", "&&") if window.desk else text

    return Action(name, text, on_desk(run), (key,), with_shift(stop_of), label=label)


MENU = Menu(
    tr("F&leet"),
    (
        _mark("mark_arrived", MarkArrived, tr("Arrived"), tr("Arrived: {stop}"), "Shift+D"),
        _mark("mark_done", MarkDone, tr("Done"), tr("Done: {stop}"), "D"),
        None,
        _report("delay", tr("Delayed…"), slips.DelaySlip, "L"),
        _report("take_break", tr("Take a break now…"), slips.BreakSlip, "B"),
        _report("leave_early", tr("Leaves early…"), slips.LeaveEarlySlip),
        _report("break_down", tr("Broken down…"), slips.BreakdownSlip),
        Action(
            "repair",
            tr("Back in service"),
            with_shift(lambda model: model.send(Repair(model.selected_vehicle or ""))),
            enabled=with_shift(lambda model: _vehicle(model) and not _is_running(model)),
        ),
        None,
        Action(
            "add_vehicle",
            tr("Add a vehicle…"),
            on_desk(lambda d: d.hands.open(slips.AddVehicleSlip(d.model, d.map.pick_point))),
            enabled=with_shift(lambda model: model.can_decide and model.state.vehicles),
        ),
        Action(
            "traffic",
            tr("Slow all traffic…"),
            on_desk(lambda desk: desk.hands.open(TrafficSlip(desk.model))),
            ("T",),
            with_shift(lambda model: model.can_decide),
        ),
        None,
        *link.ACTIONS,
    ),
)
