"""Keeping the alerts fresh, each with the best fix, within a budget of time."""

import time
from contextlib import suppress

from msgspec.structs import replace

from engine.model import FleetdeskError, Status
from engine.routing import quoting
from engine.routing.quote import Offer, Via
from engine.shift import commands
from engine.shift.actions.moves import preview
from engine.shift.advice import Alert, AlertKind, Fix
from engine.shift.alerts import RISK_MARGIN, keeps_promise, of_plan, ranked
from engine.shift.desk.trials import as_if_unplaced
from engine.shift.dispatcher import Dispatcher
from engine.shift.views.units import money

#: Seconds between rankings, after which a fix is looked for again, and of looking at one go.
_RANKING_LIFE, _FIX_LIFE, _BUDGET = 0.5, 2.0, 0.008
_MOST_FIXED = 30
#: The vehicles tried for a request that has to be forced on one.
_NEAREST = 4
_PROMISES = (AlertKind.PROMISE_BROKEN, AlertKind.PROMISE_AT_RISK)


class Alerts:
    def __init__(self) -> None:
        #: Replaced, never changed, as snapshots share it.
        self.current: tuple[Alert, ...] = ()
        self._ranked: list[Alert] = []
        self._ranked_at = -float("inf")
        #: The vehicles that the ranking under way has yet to look at, and the others' alerts.
        self._unseen: list[str] = []
        self._gathered: list[Alert] = []
        #: Each with the wall time at which it was found.
        self._fixes: dict[tuple[str, AlertKind], tuple[float, Fix | None]] = {}

    def expire(self) -> None:
        """The dispatcher has just changed something, and should see its effect at once."""
        self._ranked_at = -float("inf")
        self._fixes = {subject: (0.0, fix) for subject, (_, fix) in self._fixes.items()}

    def _rank(self, dispatcher: Dispatcher, started: float) -> None:
        """Tens of thousands of stops take several rounds, unless the dispatcher is waiting."""
        state, now = dispatcher.state, dispatcher.ledger.now
        is_awaited = self._ranked_at == -float("inf")
        if is_awaited or not self._unseen:
            self._unseen, self._gathered = list(state.vehicles)[::-1], []
        while self._unseen:
            self._gathered += of_plan(state, state.vehicles[self._unseen.pop()], now)
            if self._unseen and not is_awaited and time.monotonic() - started > _BUDGET / 2:
                return
        self._ranked, self._ranked_at = ranked(state, now, self._gathered), started

    def refresh(self, dispatcher: Dispatcher) -> None:
        started, state = time.monotonic(), dispatcher.state
        if started - self._ranked_at > _RANKING_LIFE:
            self._rank(dispatcher, started)
        subjects = [
            (alert.request, alert.kind) for alert in self._ranked[:_MOST_FIXED] if not alert.taps
        ]
        fixes = {subject: self._fixes.get(subject, (-1.0, None)) for subject in subjects}
        for subject in sorted(fixes, key=lambda subject: fixes[subject][0]):
            is_fresh = started - fixes[subject][0] < _FIX_LIFE
            if state.ended or is_fresh or time.monotonic() - started > _BUDGET:
                break
            fixes[subject] = started, best_fix(dispatcher, *subject)
        if fixes != self._fixes or self._ranked_at == started:
            self._fixes = fixes
            fixed = [
                a if a.taps else replace(a, fix=fixes[a.request, a.kind][1])
                for a in self._ranked[:_MOST_FIXED]
            ]
            if (alerts := (*fixed, *self._ranked[_MOST_FIXED:])) != self.current:
                self.current = alerts


def best_fix(dispatcher: Dispatcher, key: str, kind: AlertKind) -> Fix | None:
    record = dispatcher.state.requests[key]
    if not record.status.is_open or record.dropped_off is not None or kind is AlertKind.UNMARKED:
        return None  # Only the driver knows about an unmarked stop.
    if record.status is Status.PENDING:
        return _decide(dispatcher, key)
    if record.status is Status.ON_BOARD:
        return None if kind is AlertKind.FORCED else _deliver_next(dispatcher, key, kind)
    fix = _move(dispatcher, key, kind)
    if fix is None and kind in (AlertKind.UNASSIGNED, AlertKind.LATE):
        fix = _hand_over(dispatcher, key)
    return fix or (None if record.vehicle else _force(dispatcher, key))


def _offers(dispatcher: Dispatcher, key: str) -> list[Offer]:
    with as_if_unplaced(dispatcher, dispatcher.state.requests[key].request.unpinned()) as planner:
        return [choice.offer for choice in quoting.choices(planner, key)]


def _decide(dispatcher: Dispatcher, key: str) -> Fix | None:
    if dispatcher.state.requests[key].vehicle is not None:
        return None
    if choices := quoting.choices(dispatcher.fleet.planner, key, most=2):
        offer = choices[0].offer
        words = f"Accept for {offer.vehicle}: {_outcome(dispatcher, key, offer)}"
        return Fix(commands.Accept(key, offer.vehicle), words)
    rejection = Fix(commands.Reject(key, "No vehicle fits"), "Reject: no vehicle fits")
    return _relay(dispatcher, key) or _hand_over(dispatcher, key) or rejection


def _relay(dispatcher: Dispatcher, key: str) -> Fix | None:
    if not (
        relays := dispatcher.decisions.transfers.relays(dispatcher.state.requests[key].request)
    ):
        return None
    hub, outcome = relays[0].handover.hub, _outcome(dispatcher, key, relays[0].offers[1])
    return Fix(commands.Accept(key, via=Via("transfer", hub)), f"Accept by {hub}: {outcome}")


def _hand_over(dispatcher: Dispatcher, key: str) -> Fix | None:
    if (best := dispatcher.decisions.carriers.cheapest(key)) is None:
        return None
    price, name = best
    words = f"Hand to {name} for {money(price, dispatcher.state.scenario.currency)}"
    return Fix(commands.HandOver(key, name), words)


def _move(dispatcher: Dispatcher, key: str, kind: AlertKind) -> Fix | None:
    """To the cheapest other vehicle with which it is better off, and nobody else is late."""
    holder = dispatcher.state.requests[key].vehicle
    for offer in _offers(dispatcher, key):
        if offer.vehicle != holder and (holder is None or _helps(dispatcher, key, offer, kind)):
            verb = "Give to" if holder is None else "Move to"
            words = f"{verb} {offer.vehicle}: {_outcome(dispatcher, key, offer)}"
            return Fix(commands.Move(key, offer.vehicle), words)
    return None


def _deliver_next(dispatcher: Dispatcher, key: str, kind: AlertKind) -> Fix | None:
    kind = kind if kind in _PROMISES else AlertKind.LATE
    move = commands.Move(key, dispatcher.state.requests[key].vehicle or "", (None, 0))
    with suppress(FleetdeskError):
        seen, _ = preview(dispatcher, move)
        if not seen.breaches and _helps(dispatcher, key, seen.offer, kind):
            return Fix(move, f"Deliver it next: {_outcome(dispatcher, key, seen.offer)}")
    return None


def _force(dispatcher: Dispatcher, key: str) -> Fix | None:
    planner, state = dispatcher.fleet.planner, dispatcher.state
    place = state.requests[key].request.first.place

    def remoteness(vehicle: str) -> float:
        (x, y), (to_x, to_y) = map(planner.travel.xy, (state.vehicles[vehicle].place, place))
        return (x - to_x) ** 2 + (y - to_y) ** 2

    working = [vehicle for vehicle, record in state.vehicles.items() if record.broken_at is None]
    previews = []
    for vehicle in sorted(working, key=remoteness)[:_NEAREST]:
        with suppress(FleetdeskError):
            previews.append(preview(dispatcher, commands.Move(key, vehicle))[0])
    if not previews:
        return None
    best = min(previews, key=lambda seen: (len(seen.breaches), seen.offer.dropoff_at))
    vehicle, harm = best.offer.vehicle, "; ".join(best.breaches)
    words = f"Force onto {vehicle}: {harm}" if harm else f"Give to {vehicle}"
    return Fix(commands.Move(key, vehicle, force=bool(harm)), words)


def _helps(dispatcher: Dispatcher, key: str, offer: Offer, kind: AlertKind) -> bool:
    record = dispatcher.state.requests[key]
    if any(effect.late for effect in offer.effects) or record.vehicle is None:
        return False
    if kind in _PROMISES:
        return keeps_promise(record, offer.plan, kind is AlertKind.PROMISE_AT_RISK)
    plan = dispatcher.state.vehicles[record.vehicle].plan
    planned = max(stop.begin for stop in plan if stop.request == key)
    is_safe = record.deadline is None or offer.dropoff_at <= record.deadline - RISK_MARGIN
    is_sooner = offer.dropoff_at <= planned - 1
    return is_safe or (is_sooner and kind is AlertKind.LATE)


def _outcome(dispatcher: Dispatcher, key: str, offer: Offer) -> str:
    deadline = dispatcher.state.requests[key].deadline
    late = 0.0 if deadline is None else offer.dropoff_at - deadline
    return "on time" if late < 1e-6 else f"{max(1, round(late))} min late"
