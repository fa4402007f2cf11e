"""Times, places, amounts and states in a dispatcher's words."""

from functools import lru_cache

from engine.model import Place, Request, Scenario, Status, StopKind
from engine.shift.events import Decider, Mode
from engine.shift.views.language import tr
from engine.shift.views.units import Units, money
from engine.travel import Travel

MODE_NAMES = {Mode.MANUAL: tr("Manual"), Mode.ASSISTED: tr("Assisted"), Mode.AUTO: tr("Auto")}

MODE_DESCRIPTIONS = {
    Mode.MANUAL: tr("You decide every request."),
    Mode.ASSISTED: tr("Clear cases are accepted for you, and you are asked about the rest."),
    Mode.AUTO: tr("The policy decides every request."),
}

_STATUS_NAMES = {
    Status.PENDING: tr("Pending"),
    Status.ACCEPTED: tr("Accepted"),
    Status.ON_BOARD: tr("On board"),
    Status.SERVED: tr("Served"),
    Status.REJECTED: tr("Rejected"),
    Status.CANCELLED: tr("Cancelled"),
    Status.SUBCONTRACTED: tr("Subcontracted"),
    Status.NO_SHOW: tr("No-show"),
    Status.FAILED: tr("Returned"),
}

_DECIDER_NAMES = {
    Decider.DISPATCHER: tr("Dispatcher"),
    Decider.POLICY: tr("Policy"),
    Decider.CLOCK: tr("Clock"),
    Decider.DRIVER: tr("Driver"),
    Decider.GPS: tr("GPS"),
    Decider.CUSTOMER: tr("Customer"),
}

_STOP_NAMES = {
    StopKind.START: tr("Start"),
    StopKind.PICKUP: tr("Pick up"),
    StopKind.DROPOFF: tr("Drop off"),
    StopKind.BREAK: tr("Break"),
    StopKind.WAYPOINT: tr("Stand by"),
    StopKind.END: tr("Finish"),
}


def status_name(status: Status) -> str:
    return _STATUS_NAMES.get(status) or sentence(status)


def decider_name(decider: Decider) -> str:
    return _DECIDER_NAMES.get(decider) or sentence(decider)


def stop_name(kind: StopKind, request: Request | None = None) -> str:
    name = _STOP_NAMES.get(kind) or sentence(kind)
    if request is None:
        return name
    return f"{tr('Visit') if request.is_visit else name} {request.id}"


def sentence(text: str) -> str:
    """With a capital first letter, and names left as they are."""
    return text[:1].upper() + text[1:]


def joined(*parts: str) -> str:
    return " · ".join(part for part in parts if part)


class Wording:
    """What depends on the scenario, its map or the user's units."""

    def __init__(self, scenario: Scenario, travel: Travel | None, units: Units) -> None:
        self.calendar = scenario.calendar
        self.units = units
        self.carriers = {carrier.id: carrier for carrier in scenario.carriers}
        self._currency = scenario.currency
        # Finding a street is too slow to repeat for every row of a table.
        self._describe = lru_cache(maxsize=200_000)(travel.describe) if travel else None

    def clock(self, minute: float | None) -> str:
        return "" if minute is None else self.calendar.clock(minute)

    def period(self, start: float | None, end: float | None) -> str:
        if start is not None and end is not None:
            return f"{self.clock(start)}–{self.clock(end)}"
        if start is not None:
            return tr("from {time}").format(time=self.clock(start))
        return "" if end is None else tr("{time} at the latest").format(time=self.clock(end))

    def distance(self, km: float, signed: bool = False) -> str:
        return self.units.distance(km, signed)

    def money(self, amount: float | None, signed: bool = False) -> str:
        return "" if amount is None else money(amount, self._currency, signed)

    def place(self, place: Place) -> str:
        return place.label or (self._describe(place) if self._describe else "")

    def trip(self, request: Request) -> str:
        if request.is_visit:
            return tr("Visit at {place}").format(place=self.place(request.first.place))
        return f"{self.place(request.first.place)} → {self.place(request.last.place)}"
