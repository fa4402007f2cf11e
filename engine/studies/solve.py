"""A shift planned with every request known beforehand, and then driven."""

from collections.abc import Callable
from functools import partial

from msgspec.structs import replace

from engine.model import Scenario, Status
from engine.policies.base import Policy
from engine.routing.carriers.market import Market
from engine.routing.carriers.sharing import share_out
from engine.routing.carriers.weighing import Split
from engine.routing.planner import Planner
from engine.routing.warm_up import warm_up
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Decider, Mode
from engine.shift.ledger import Ledger
from engine.shift.state import ShiftState
from engine.shift.subcontracting import market_of
from engine.shift.transfers.offering import pays
from engine.studies.simulate import play_out
from engine.travel import Progress, Travel, open_travel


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
    search = partial(share_out, seconds=seconds, threads=threads, seed=seed, progress=progress)
    if not (scenario.hubs and scenario.dispatch.transfers):
        return _planned(scenario, travel, partial(search, on_proof=on_proof), progress)
    # The search moves legs, but makes none. So one half starts without any, and one with many.
    search = partial(search, seconds=seconds / 2)
    plans = [
        _planned(scenario, travel, search, progress, hubs_first) for hubs_first in (False, True)
    ]
    return min(plans, key=_badness)


def _badness(state: ShiftState) -> tuple[int, float]:
    rejected = (r.request for r in state.requests.values() if r.status is Status.REJECTED)
    return sum(request.revenue is None for request in rejected), state.figures.cost


def _planned(
    scenario: Scenario,
    travel: Travel,
    search: Callable[[Planner, Market, list[str]], Split],
    progress: Progress | None,
    hubs_first: bool = False,
) -> ShiftState:
    # `insert` neither reviews a plan nor moves idle vehicles, so the plan is driven as it is.
    plain = replace(scenario.dispatch, policy="insert", standby=False, hold=0.0, ready_spread=0.0)
    dispatcher = Dispatcher(Ledger.opening(replace(scenario, dispatch=plain), Mode.AUTO), travel)
    for request in scenario.requests:
        dispatcher.decisions.admit(request)
    planner = dispatcher.fleet.planner
    planner.evaluator.lingers = False
    keys, relay = list(planner.requests), dispatcher.decisions.transfers.take_if_best
    if hubs_first:  # Whether or not it pays alone, as others will share its legs.
        keys.sort(key=lambda key: planner.requests[key].ready)
        keys = [key for key in keys if not relay(key, Decider.POLICY)]
    found, handed = search(planner, market_of(dispatcher.state), keys)
    for vehicle, route in found.items():
        planner.assign(vehicle, route)
    dispatcher.decisions.carriers.record_group(handed, Decider.POLICY)
    keys = [key for key in keys if key not in handed]
    _add_what_still_pays(dispatcher.fleet.policy, keys)
    if not dispatcher.fleet.commit():
        raise AssertionError("The search and the evaluator disagree on a route")
    for key in keys:
        if not relay(key, Decider.POLICY, pays):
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
