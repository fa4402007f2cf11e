"""A shift planned with every request known beforehand, and then driven."""

from collections.abc import Callable

from msgspec.structs import replace

from engine.model import Scenario
from engine.policies.base import Policy
from engine.routing.carriers.sharing import share_out
from engine.routing.warm_up import warm_up
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Decider, Mode
from engine.shift.ledger import Ledger
from engine.shift.state import ShiftState
from engine.shift.subcontracting import market_of
from engine.studies.simulate import play_out
from engine.travel import Progress, open_travel


def solve(
    scenario: Scenario,
    *,
    seconds: float = 10.0,
    threads: int = 1,
    seed: int = 0,
    progress: Progress | None = None,
    on_proof: Callable[[], None] | None = None,
) -> ShiftState:
    """`seconds` is the time for the search, not for compiling it.

    `on_proof` is called if the plan is proven to be the best there is.
    """
    travel = open_travel(scenario, progress)
    warm_up(progress or (lambda doing, share: None))
    # `insert` neither reviews a plan nor moves idle vehicles, so the plan is driven as it is.
    plain = replace(scenario.dispatch, policy="insert", standby=False, hold=0.0, ready_spread=0.0)
    dispatcher = Dispatcher(Ledger.opening(replace(scenario, dispatch=plain), Mode.AUTO), travel)
    for request in scenario.requests:
        dispatcher.decisions.admit(request)
    planner = dispatcher.fleet.planner
    planner.evaluator.lingers = False
    keys = list(planner.requests)
    found, handed = share_out(
        planner,
        market_of(dispatcher.state),
        keys,
        seconds=seconds,
        threads=threads,
        seed=seed,
        progress=progress,
        on_proof=on_proof,
    )
    for vehicle, route in found.items():
        planner.assign(vehicle, route)
    dispatcher.decisions.carriers.record_group(handed, Decider.POLICY)
    keys = [key for key in keys if key not in handed]
    _add_what_still_pays(dispatcher.fleet.policy, keys)
    if not dispatcher.fleet.commit():
        raise AssertionError("The search and the evaluator disagree on a route")
    for key in keys:
        dispatcher.decisions.settle(key, Decider.POLICY)
    return play_out(dispatcher, None, progress)


def _add_what_still_pays(policy: Policy, keys: list[str]) -> None:
    """A search that is cut short can leave out a request that fits its last routes."""
    left_out = policy.planner.unplaced(keys)
    while True:
        for key in left_out:
            policy.place(key, ())
        tried, left_out = left_out, policy.planner.unplaced(left_out)
        if len(left_out) == len(tried):
            return
