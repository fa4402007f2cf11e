"""Letting a forecast overrule the policy, and logging the forecasts behind decisions."""

from collections.abc import Callable, Mapping
from concurrent.futures import Executor, Future

from engine.model import Request, Scenario
from engine.model.history import Forecast
from engine.policies.foresight.weighing import is_worth_it
from engine.routing.placing import without
from engine.shift import events
from engine.shift.fleet import Fleet
from engine.shift.foresight.asking import Question, question
from engine.shift.ledger import Ledger
from engine.shift.promises import has_same_stops

#: With so many requests waiting for a forecast, the next is decided without one.
_MOST_WAITING = 8
_MOST_REMEMBERED = 64


def looks_ahead(scenario: Scenario) -> bool:
    history = scenario.history
    return scenario.dispatch.look_ahead != "off" and history is not None and bool(history.demand)


class LookAhead:
    """Without an executor it looks on the spot, so that a seed fixes the shift."""

    def __init__(
        self, ledger: Ledger, fleet: Callable[[], Fleet], seed: int, executor: Executor | None
    ) -> None:
        self._ledger = ledger
        self._state = ledger.state
        self._fleet = fleet
        self.seed = seed
        self._executor = executor
        #: The latest forecasts for a request, by vehicle, with the terms that they were made for.
        self._known: dict[str, tuple[Request, Mapping[str, Forecast]]] = {}
        #: The requests that wait for a forecast, the first of which is being made.
        self._waiting: dict[str, tuple[Request, Question]] = {}
        self._running: Future[dict[str, Forecast]] | None = None
        self._answered: set[str] = set()

    def is_considering(self, key: str) -> bool:
        """Whether the decision on a request has to wait until `collect` names it."""
        if key not in self._waiting and key not in self._answered and self._has_a_say(key):
            request = self._state.requests[key].request
            if self._executor is None:
                self._hear(request, self._question(key))
            elif len(self._waiting) < _MOST_WAITING:
                self._waiting[key] = request, self._question(key)
        return key in self._waiting

    def collect(self) -> list[str]:
        """The pending requests that need wait no longer. It also starts on the next."""
        done = []
        while self._waiting and (self._running is None or self._running.done()):
            key, (request, work) = next(iter(self._waiting.items()))
            if key in self._state.pending:
                if self._running is None:
                    assert self._executor is not None
                    self._running = self._executor.submit(work)
                    break
                self._hear(request, self._running.result)
                done.append(key)
            del self._waiting[key]
            self._running = None
        return done

    def objection(self, key: str) -> str:
        """Why a request that the policy has placed had better be turned down, if it had."""
        if key not in self._answered or not self._has_a_say(key):
            return ""
        record, planner = self._state.requests[key], self._fleet().planner
        assert record.vehicle is not None
        others = without(planner.routes[record.vehicle], key)
        cost = planner.schedule(record.vehicle).cost - planner.schedule(record.vehicle, others).cost
        _, forecast = self._forecast(key, record.vehicle) or (None, None)
        if forecast is None or is_worth_it(record.request, cost, forecast):
            return ""
        money = self._state.scenario.currency
        return (
            f"Better work is likely to come: it earns {money}{record.request.revenue:.2f}, and "
            f"would cost {money}{cost:.2f} now and {money}{forecast.later_cost:.2f} in later work"
        )

    def remember(self, request: Request, forecasts: Mapping[str, Forecast]) -> None:
        self._known.pop(request.id, None)
        self._known[request.id] = request, forecasts
        if len(self._known) > _MOST_REMEMBERED:
            del self._known[next(iter(self._known))]

    def note_decision(self, key: str) -> None:
        """A request is about to be accepted or rejected."""
        if not (self._known or self._answered):
            return
        if found := self._forecast(key, self._state.requests[key].vehicle):
            self._ledger.emit(events.LookedAhead(self._ledger.now, key, *found))
        self._known.pop(key, None)
        self._answered.discard(key)

    def _forecast(self, key: str, vehicle: str | None) -> tuple[str, Forecast] | None:
        """For a vehicle or, without one, for the best. A review may have moved it since."""
        terms, forecasts = self._known.get(key, (None, {}))
        if terms is None or not has_same_stops(terms, self._state.requests[key].request):
            return None
        if vehicle is not None and vehicle in forecasts:
            return vehicle, forecasts[vehicle]
        may_differ = vehicle is None or key in self._answered
        return next(iter(forecasts.items()), None) if may_differ else None

    def _hear(self, request: Request, answer: Question) -> None:
        self._answered.add(request.id)
        self.remember(request, answer())

    def _has_a_say(self, key: str) -> bool:
        """A request without a revenue is served whenever it can be."""
        scenario = self._state.scenario
        if scenario.dispatch.look_ahead != "act" or not looks_ahead(scenario):
            return False
        record = self._state.requests[key]
        is_placed = key in self._state.pending and record.vehicle is not None
        return is_placed and record.request.revenue is not None

    def _question(self, key: str) -> Question:
        planner, vehicle = self._fleet().planner, self._state.requests[key].vehicle
        assert vehicle is not None
        ways = [(vehicle, planner.routes[vehicle])]
        return question(self._state.scenario, planner, key, ways, self.seed)
