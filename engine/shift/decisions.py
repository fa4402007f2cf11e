"""Accepting and rejecting, in each mode."""

from collections.abc import Callable

from engine.model import InputError, Request, RoutingError, Status
from engine.routing import quoting
from engine.routing.quote import Offer
from engine.shift import events
from engine.shift.agenda import Agenda, Turn
from engine.shift.allowance import Allowance
from engine.shift.events import Decider, Mode
from engine.shift.fleet import Fleet
from engine.shift.foresight.look_ahead import LookAhead
from engine.shift.ledger import Ledger
from engine.shift.pricing import priced
from engine.shift.promising import give_promise
from engine.shift.subcontracting import KEPT_FREE, NO_VEHICLE, Subcontracting
from engine.shift.transfers.offering import Transfers, is_clear, pays

_OFFERS_KEPT = 3
#: Offers sought only for a story, and remedies for what is already rejected, cost more than
#: deciding does. In a live shift they get this share of the time, and so many seconds at once.
_STORY_SHARE, _STORY_RESERVE = 0.02, 0.1


class Decisions:
    def __init__(
        self,
        ledger: Ledger,
        agenda: Agenda,
        fleet: Callable[[], Fleet],
        keeps_offers: bool,
        look_ahead: LookAhead,
    ) -> None:
        self._ledger = ledger
        self._state = ledger.state
        self._agenda = agenda
        self._fleet = fleet
        self._keeps_offers = keeps_offers
        self._for_stories = Allowance(_STORY_SHARE, _STORY_RESERVE)
        self.look_ahead = look_ahead
        #: For each pending request, the best offers when it was last in no route.
        self._offers: dict[str, tuple[events.Option, ...]] = {}
        self.carriers = Subcontracting(ledger, fleet, lambda key: self._offers.pop(key, ()))
        self.transfers = Transfers(ledger, fleet, self.carriers)
        for key in self._state.pending:
            self.start_countdown(key)

    def admit(self, request: Request) -> None:
        """Make a request known and pending."""
        now, fleet = self._ledger.now, self._fleet()
        if self._state.scenario.tariff is not None:
            request = priced(request, self._state.scenario.tariff, fleet.travel)
        if request.respond_by is not None:
            decide_by = max(now, request.respond_by)
        elif self._state.mode is Mode.AUTO:
            decide_by = max(now, fleet.policy.pooled_until(request))
        else:
            decide_by = now + self._state.scenario.dispatch.countdown
        self._ledger.emit(events.RequestReceived(now, request, decide_by))
        fleet.planner.put(request)
        fleet.policy.observe(request)

    def receive(self, request: Request) -> None:
        self.admit(request)
        self.consider(request.id)
        if request.id in self._state.pending:
            self.start_countdown(request.id)

    def change_mode(self, mode: Mode) -> None:
        self._ledger.emit(events.ModeChanged(self._ledger.now, mode))
        for key in list(self._state.pending):
            if mode is not Mode.AUTO and not self._withdraw(key):
                self.settle(key, Decider.POLICY)
        for key in list(self._state.pending):
            self.consider(key)

    def consider(self, key: str) -> None:
        """Do what the mode says for a request whose countdown may still be running."""
        if self._state.mode is Mode.MANUAL:
            return
        if self._state.requests[key].decide_by <= self._ledger.now:
            self._leave_to_policy(key, is_due=True)
        elif self._state.mode is Mode.ASSISTED:
            self._take_if_clear(key)
        elif not self._fleet().policy.pools:
            self._leave_to_policy(key, is_due=False)

    def _leave_to_policy(self, key: str, is_due: bool) -> None:
        """A transfer or a carrier comes first, where it beats any one vehicle."""
        self.note_offers(key)
        request, policy = self._state.requests[key].request, self._fleet().policy
        is_final = is_due or request.respond_by is None or policy.answers_at_once
        if self.transfers.take_if_best(key, Decider.POLICY, pays):
            return
        if is_final and self.carriers.take_if_cheaper(key):
            return
        self._ask_policy(key)
        if is_final:
            self._conclude(key)

    def _take_if_clear(self, key: str) -> None:
        """Any case that is not clear waits for the dispatcher."""
        if self.transfers.take_if_best(key, Decider.POLICY, is_clear):
            return
        for choice in self._choices(key):
            if _is_clear(self._state.requests[key].request, choice.offer):
                if not self.carriers.undercuts(key, choice.offer.added_cost):
                    self._take(key, choice, Decider.POLICY)
                return

    def _conclude(self, key: str) -> None:
        """The policy has had its say, and look-ahead has the last."""
        if self.look_ahead.is_considering(key):
            self._withdraw(key)  # Or a vehicle might begin on it meanwhile.
        elif objection := self.look_ahead.objection(key):
            self.look_ahead.note_decision(key)
            if not self.carriers.take(key, KEPT_FREE):
                self.reject(key, objection, Decider.POLICY)
        else:
            self.settle(key, Decider.POLICY)

    def collect_forecasts(self) -> bool:
        """Decide what has been waiting for one, and return whether there was any."""
        keys = self.look_ahead.collect()
        for key in keys:
            if key in self._state.pending:
                self.consider(key)
        return bool(keys)

    def accept(self, key: str, vehicle: str | None) -> None:
        """The dispatcher's yes. The offer is made again, because the fleet has moved."""
        self._check_pending(key)
        if vehicle is not None and vehicle not in self._state.vehicles:
            raise InputError(f"There is no vehicle {vehicle}")
        holder = self._state.requests[key].vehicle
        if holder is not None and (vehicle in (None, holder) or not self._withdraw(key)):
            self.settle(key, Decider.DISPATCHER)
            return
        if vehicle is None and self.transfers.take_if_best(key, Decider.DISPATCHER):
            return
        planner = self._fleet().planner
        choices = self._choices(key)
        if vehicle is not None:
            own = [choice for choice in choices if choice.offer.vehicle == vehicle]
            choices = own or quoting.choices(planner, key, vehicle)
        if choices:
            self._take(key, choices[0], Decider.DISPATCHER)
        elif vehicle is None:
            raise RoutingError(f"{key} cannot be accepted. {quoting.why_not(planner, key)}")
        else:
            refusals = quoting.quote(planner, key).refusals
            words = next((r.words for r in refusals if r.vehicle == vehicle), "no longer fits")
            raise RoutingError(f"{key} cannot be accepted: {vehicle} {words}")

    def accept_if_it_fits(self, key: str) -> None:
        """For one of many: fewer offers are compared, and no reason is sought."""
        if self._state.requests[key].vehicle is not None:
            self.settle(key, Decider.DISPATCHER)
        elif self.transfers.take_if_best(key, Decider.DISPATCHER):
            return
        elif choices := self._choices(key, _OFFERS_KEPT):
            self._take(key, choices[0], Decider.DISPATCHER)

    def reject(self, key: str, reason: str, by: Decider = Decider.DISPATCHER) -> None:
        self._check_pending(key)
        self.note_offers(key)
        self.look_ahead.note_decision(key)
        fleet = self._fleet()
        if (holder := self._state.requests[key].vehicle) is not None:
            fleet.take_out(key, holder)
            fleet.replan(holder)
        fleet.planner.remove(key)
        reason = reason.strip() or "Rejected by the dispatcher"
        offers = self._offers.pop(key, ())
        self._ledger.emit(events.RequestRejected(self._ledger.now, key, reason, by, offers))

    def settle(self, key: str, by: Decider) -> None:
        """Make final what is so: a request in a route is accepted, and any other rejected."""
        planner, vehicle = self._fleet().planner, self._state.requests[key].vehicle
        if vehicle is None:
            if not self.carriers.take(key, NO_VEHICLE):
                self.reject(key, self._why_not(key), by)
        else:
            self.look_ahead.note_decision(key)
            planner.accept(key)
            begins = [s.begin for s in self._state.vehicles[vehicle].plan if s.request == key]
            promised = round(begins[0], 2), round(begins[-1], 2)
            now, offers = self._ledger.now, self._offers.pop(key, ())
            self._ledger.emit(events.RequestAccepted(now, key, vehicle, by, promised, offers))
            give_promise(self._ledger, self._fleet(), key)

    def note_offers(self, key: str) -> None:
        """Remember, for a pending request's story, what there is to choose from."""
        is_wanted = self._keeps_offers and self._state.requests[key].vehicle is None
        if is_wanted and not self._is_hurried:
            with self._for_stories.spent():
                self._choices(key, _OFFERS_KEPT)

    @property
    def _is_hurried(self) -> bool:
        """Never in practice, where nobody waits, and where a seed fixes the shift."""
        return not (self._state.practice or self._for_stories.is_left)

    def _why_not(self, key: str) -> str:
        fleet = self._fleet()
        if self._is_hurried:
            return quoting.why_not(fleet.planner, key, fleet.policy.scope, with_remedy=False)
        with self._for_stories.spent():
            return quoting.why_not(fleet.planner, key, fleet.policy.scope)

    def _choices(self, key: str, most: int = quoting.MOST_OFFERS) -> list[quoting.Choice]:
        choices = quoting.choices(self._fleet().planner, key, most=most)
        if self._keeps_offers:
            self._offers[key] = tuple(_option(choice.offer) for choice in choices[:_OFFERS_KEPT])
        return choices

    def start_countdown(self, key: str) -> None:
        time = max(self._ledger.now, self._state.requests[key].decide_by)
        self._agenda.add(time, Turn.COUNTDOWN, self._end_countdown, key)

    def _end_countdown(self, key: str) -> None:
        record = self._state.requests[key]
        is_put_off = record.decide_by > self._ledger.now
        if record.status is not Status.PENDING or record.overdue or is_put_off:
            return
        if self._state.mode is not Mode.MANUAL:
            self.consider(key)
        elif record.request.respond_by is not None:
            self.reject(key, "Expired: the time to respond ran out", Decider.CLOCK)
        else:
            self._ledger.emit(events.RequestOverdue(self._ledger.now, key))

    def _ask_policy(self, key: str) -> None:
        fleet, requests = self._fleet(), self._state.requests
        if requests[key].vehicle is not None:
            return
        waiting = []
        if self._state.mode is Mode.AUTO and len(self._state.pending) > 1:
            pending = (other for other in self._state.pending if other != key)
            waiting = [other for other in pending if requests[other].vehicle is None]
        fleet.catch_up()
        fleet.policy.place(key, waiting)
        fleet.commit(for_request=key)

    def _take(self, key: str, choice: quoting.Choice, by: Decider) -> None:
        fleet = self._fleet()
        fleet.planner.assign(choice.offer.vehicle, choice.route)
        fleet.commit()
        self.settle(key, by)

    def _withdraw(self, key: str) -> bool:
        """Take a pending request out of the route it may be in, if that route can do without."""
        fleet, holder = self._fleet(), self._state.requests[key].vehicle
        if holder is None:
            return True
        if fleet.is_bound_to(key, holder):
            return False
        fleet.take_out(key, holder)
        return fleet.commit()

    def _check_pending(self, key: str) -> None:
        record = self._state.requests.get(key)
        if record is None:
            raise InputError(f"There is no request {key}")
        if record.status is not Status.PENDING:
            raise InputError(f"{key} is {record.status} already")


def _option(offer: Offer) -> events.Option:
    amounts = (offer.added_cost, offer.pickup_at, offer.dropoff_at)
    return events.Option(offer.vehicle, *(round(amount, 2) for amount in amounts))


def _is_clear(request: Request, offer: Offer) -> bool:
    """Nobody is made late, and it makes a profit."""
    if offer.makes_anyone_late:
        return False
    return request.revenue is None or offer.added_cost < request.revenue
