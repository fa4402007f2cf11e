"""Giving a promise, and having the planner hold it."""

from engine.shift import events
from engine.shift.fleet import Fleet
from engine.shift.ledger import Ledger
from engine.shift.promises import gives_windows, promise_for


def give_promise(ledger: Ledger, fleet: Fleet, key: str) -> None:
    """To an accepted request that has none, where the shift gives windows."""
    state = ledger.state
    record = state.requests[key]
    vehicle = record.vehicle
    if (
        not gives_windows(state.scenario)
        or vehicle is None
        or record.promise
        or record.is_split
        or key in state.pending
    ):
        return
    # As it was offered: the plan in the state may be one that a patient policy has put off.
    planner = fleet.planner
    promise = promise_for(
        state.scenario, record.request, planner.schedule(vehicle).plan, ledger.now
    )
    if promise is None:
        return
    ledger.emit(events.TimesPromised(ledger.now, key, promise))
    fleet.put(key)
    if fleet.policy.holds or vehicle in fleet.eased:
        fleet.replan(vehicle)
