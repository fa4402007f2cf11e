"""A vehicle that is held up, stops or joins."""

from collections.abc import Callable
from datetime import time

from msgspec.structs import replace
from PySide6.QtCore import QTime
from PySide6.QtWidgets import QTimeEdit

from engine.model import Place
from engine.shift.commands import AddVehicle, BreakDown, Delay, LeaveEarly, TakeBreak
from engine.shift.views.language import tr
from engine.shift.views.units import minute_of
from gui.desk_model import DeskModel
from gui.overruling.slip import Slip
from gui.widgets.buttons import Button


def _telling_who_takes_over(model: DeskModel, vehicle: str) -> Callable[[], None]:
    """Those drivers have to be told."""
    plan = model.state.vehicles[vehicle].plan
    work = dict.fromkeys(stop.request for stop in plan if stop.request)

    def tell() -> None:
        takers: dict[str | None, list[str]] = {}
        for key in work:
            record = model.state.requests[key]
            if record.status.is_open and record.vehicle != vehicle:
                takers.setdefault(record.vehicle, []).append(key)
        sentences = (
            tr("{vehicle} takes {requests}.").format(
                vehicle=taker or tr("No vehicle"), requests=", ".join(keys)
            )
            for taker, keys in takers.items()
        )
        if takers:
            model.noticed.emit(" ".join(sentences), None in takers)

    return tell


class DelaySlip(Slip):
    def __init__(self, model: DeskModel, vehicle: str) -> None:
        title = tr("{vehicle} is delayed").format(vehicle=vehicle)
        about = tr("Its later stops move back. Whoever that makes late appears in the alerts.")
        super().__init__(model, title, about, tr("Record the delay"), "at_risk")
        self._vehicle = vehicle
        self.minutes = self.add_minutes(tr("By"), 10)
        self.reason = self.add_text(tr("Reason"), tr("Optional"))

    def submit(self) -> None:
        self.send(Delay(self._vehicle, self.minutes.value(), self.reason.text().strip()))


class BreakSlip(Slip):
    def __init__(self, model: DeskModel, vehicle: str) -> None:
        record = model.state.vehicles[vehicle]
        owed = None if record.rested else record.vehicle.rest
        title = tr("A break for {vehicle}").format(vehicle=vehicle)
        about = tr("It begins as soon as the vehicle can stop.")
        super().__init__(model, title, about, tr("Start the break"))
        self._vehicle = vehicle
        self.minutes = self.add_minutes(tr("For"), round(owed.minutes) if owed else 15)

    def submit(self) -> None:
        self.send(TakeBreak(self._vehicle, self.minutes.value()))


class BreakdownSlip(Slip):
    def __init__(self, model: DeskModel, vehicle: str) -> None:
        about = tr("Its work goes to other vehicles. What none can take appears in the alerts.")
        if aboard := model.state.vehicles[vehicle].aboard:
            loads = tr("On board, to be collected where it stands: {requests}.")
            about = f"{about} {loads.format(requests=', '.join(aboard))}"
        title = tr("{vehicle} has broken down").format(vehicle=vehicle)
        super().__init__(model, title, about, tr("Take it out of service"), "late")
        self._vehicle = vehicle
        self.reason = self.add_text(tr("Reason"), tr("Optional"))

    def submit(self) -> None:
        command = BreakDown(self._vehicle, self.reason.text().strip())
        self.send(command, _telling_who_takes_over(self.model, self._vehicle))


class LeaveEarlySlip(Slip):
    def __init__(self, model: DeskModel, vehicle: str) -> None:
        title = tr("{vehicle} leaves early").format(vehicle=vehicle)
        about = tr("What is on board is still delivered. What no longer fits goes to others.")
        super().__init__(model, title, about, tr("End its shift"), "at_risk")
        self._vehicle = vehicle
        now = model.words.calendar.local(model.now)
        self.at = QTimeEdit(QTime(now.hour, now.minute))
        self.at.setDisplayFormat("HH:mm")
        self.add_field(tr("At"), self.at)

    def submit(self) -> None:
        shown, now = self.at.time(), self.model.now
        at = minute_of(time(shown.hour(), shown.minute()), self.model.words.calendar, now)
        command = LeaveEarly(self._vehicle, at if at > now else None)
        self.send(command, _telling_who_takes_over(self.model, self._vehicle))


class AddVehicleSlip(Slip):
    """`pick_point` hands the next click on the map to a function."""

    follows_selection = False

    def __init__(
        self, model: DeskModel, pick_point: Callable[[str, Callable[[Place], None]], None]
    ) -> None:
        about = tr("It starts now, with the room, skills and costs of the one that it is like.")
        super().__init__(model, tr("Add a vehicle"), about, tr("Add the vehicle"))
        self._start: Place | None = None
        self.name = self.add_text(tr("Name"))
        self.like = self.add_choice(tr("Like"))
        self.like.addItems(list(model.state.vehicles))
        self.like.setCurrentText(model.selected_vehicle or "")
        prompt = tr("Click where the vehicle is.")
        self.where = Button(tr("At that one's base"), lambda: pick_point(prompt, self._start_at))
        self.where.set_symbol("map-marker-outline")
        self.where.setToolTip(tr("Pick a place on the map"))
        self.where.setMinimumWidth(1)
        self.add_field(tr("Starts"), self.where)
        self.hours = self.add_minutes(tr("Works for"), 240)
        self.hours.setSingleStep(30)
        self.driver = self.add_text(tr("Driver"), tr("Optional"))
        self.phone = self.add_text(tr("Phone"), tr("Optional"))
        self.name.textChanged.connect(self._check_name)
        self._check_name()

    def _check_name(self) -> None:
        name = self.name.text().strip()
        taken = name in self.model.state.vehicles
        self.confirm.setEnabled(bool(name) and not taken)
        self.confirm.set_words(tr("That name is taken") if taken else tr("Add the vehicle"))

    def _start_at(self, place: Place) -> None:
        if self.is_open:
            self._start = place
            self.where.set_words(self.model.words.place(place))
            self.name.setFocus()

    def submit(self) -> None:
        model, name = self.model, self.name.text().strip()
        like = model.state.vehicles[self.like.currentText()].vehicle
        vehicle = replace(
            like,
            id=name,
            start=self._start or like.start,
            shift_start=model.now,
            shift_end=model.now + self.hours.value(),
            rest=None,
            driver=self.driver.text().strip(),
            phone=self.phone.text().strip(),
        )
        self.send(AddVehicle(vehicle), lambda: model.select_vehicle(name))
