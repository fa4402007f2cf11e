"""In Auto, looking now and then for groups of waiting requests that a carrier takes for less."""

import random
from collections.abc import Callable
from concurrent.futures import Executor
from itertools import islice

from engine.routing.carriers.weighing import Split, Weighing, lots_of
from engine.routing.overlay import independent_changes
from engine.routing.planner import Planner
from engine.shift.agenda import Agenda
from engine.shift.events import Decider, Mode
from engine.shift.fleet import Fleet
from engine.shift.ledger import Ledger
from engine.shift.reviews import Periodic
from engine.shift.subcontracting import (
    NO_VEHICLE,
    Subcontracting,
    lasting_share,
    market_of,
)
from engine.shift.views.possible import has_carriers

_MINUTES = 2.0
_SEARCHES, _ITERATIONS_A_JOB, _MOST_ITERATIONS = 6, 10, 300
_ROUNDING = 1e-6


class CarrierReviews(Periodic[Split]):
    def __init__(
        self,
        ledger: Ledger,
        agenda: Agenda,
        fleet: Callable[[], Fleet],
        executor: Executor | None,
        carriers: Subcontracting,
    ) -> None:
        super().__init__(ledger, agenda, fleet, executor)
        self._carriers = carriers

    def _minutes(self) -> float | None:
        state = self._ledger.state
        return _MINUTES if has_carriers(state) and state.mode is Mode.AUTO else None

    def _prepare(self) -> Callable[[], Split] | None:
        if self._minutes() is None:
            return None
        state, fleet = self._ledger.state, self._fleet()
        for key in list(state.unassigned):
            self._carriers.take(key, NO_VEHICLE)
        if fleet.policy.review_minutes is None:  # It changes no plan once that is made.
            return None
        planner, market = fleet.planner, market_of(state)
        lots = lots_of(planner, market, ())
        if not any(lot.fares for lot in lots.values()):
            return None
        weighing = Weighing(planner, market, lots, random.Random(state.event_count).getrandbits(48))
        # More work will come for a vehicle that has been brought in, so its fixed cost is spent.
        busy = [bool(route) for route in planner.routes.values()]
        weighing.search.problem.vehicles["opening_cost"][busy] = 0.0
        iterations = min(_MOST_ITERATIONS, _ITERATIONS_A_JOB * len(lots))

        def run() -> Split:
            for _ in islice(weighing.rounds(iterations), _SEARCHES):
                pass
            return weighing.split

        return run

    def _adopt(self, found: Split) -> None:
        """All of it or none, as a discount may hang on the whole group."""
        state, fleet = self._ledger.state, self._fleet()
        if not found.handed or self._minutes() is None:
            return
        planner, was = fleet.planner, dict(fleet.planner.routes)
        if (price := self._carriers.draft_group(found.handed)) is None:
            return
        is_overtaken = self._executor is not None
        for change in list(independent_changes(planner, found.routes, overtaken=is_overtaken)):
            if not any(planner.schedule(v, route).breach for v, route in change.items()):
                for vehicle, route in change.items():
                    planner.assign(vehicle, route)
        before = sum(planner.schedule(v, was[v]).cost for v in planner.drafts)
        after = sum(_cost_in_service(planner, vehicle) for vehicle in planner.drafts)
        saving = lasting_share(state) * (before - after) - price
        if saving <= max(_ROUNDING, state.scenario.dispatch.min_gain * before):
            planner.discard_drafts()
        elif fleet.commit():
            self._carriers.record_group(found.handed, Decider.POLICY)


def _cost_in_service(planner: Planner, vehicle: str) -> float:
    """Of a drafted route. Leaving a vehicle without work does not count as sparing it."""
    is_spared = not planner.routes[vehicle] and not planner.situation(vehicle).used
    return planner.vehicles[vehicle].fixed_cost if is_spared else planner.schedule(vehicle).cost
