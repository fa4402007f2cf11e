"""Setting up a look ahead: how far, with which vehicles and with how much demand."""

import zlib
from collections.abc import Callable, Sequence

import numpy as np

from engine.model import FleetdeskError, Scenario
from engine.model.history import DAY, Forecast, time_of_day
from engine.policies.foresight.futures import PastDemand
from engine.policies.foresight.weighing import FUTURES, weigh
from engine.routing.planner import Planner
from engine.shift.foresight.rehearsal import Rehearsal, Way

#: Work that may run on another thread, and gives a forecast for each vehicle asked about.
Question = Callable[[], dict[str, Forecast]]

_SHORTEST_MINUTES = 30.0
#: Where more requests than usual are expected, a part of the fleet meets its part of them.
_USUAL_REQUESTS, _MOST_REQUESTS, _FEWEST_VEHICLES = 16, 24, 8


def question(
    scenario: Scenario, planner: Planner, key: str, ways: Sequence[Way], seed: int
) -> Question:
    """The scenario must have past demand. A seed and a request fix the futures."""
    history, request = scenario.history, planner.requests[key]
    assert history is not None
    end = max(s.begin for s in planner.schedule(*ways[0]).plan if s.request == key)
    # It can touch the work that comes while it is served, and for as long again on either side.
    ready = max(planner.now, request.ready)
    start = max(planner.now, 2 * ready - end)
    minutes = min(DAY, max(_SHORTEST_MINUTES, 2 * end - ready - start))
    clock = time_of_day(start, scenario.calendar, history.by_clock)
    demand = PastDemand(history, start, clock, minutes)
    chance = np.random.default_rng([seed, zlib.crc32(key.encode())])
    vehicles = _cast(planner, ways, _USUAL_REQUESTS / max(1.0, demand.expected), chance)
    share = len(vehicles) / len(planner.vehicles)
    rehearsal = Rehearsal(planner, vehicles, key, ways)

    def answer() -> dict[str, Forecast]:
        futures = [demand.draw(chance, share, _MOST_REQUESTS) for _ in range(FUTURES)]
        try:
            forecasts = weigh(request, futures, rehearsal)
        except FleetdeskError:  # Such as too many places. The offers stand without a forecast.
            return {}
        return {vehicle: each for (vehicle, _), each in zip(ways, forecasts, strict=True)}

    return answer


def _cast(
    planner: Planner, ways: Sequence[Way], share: float, chance: np.random.Generator
) -> list[str]:
    """The vehicles of the offers, and others by lot to make up a share of the fleet."""
    fleet = list(planner.vehicles)
    count = max(_FEWEST_VEHICLES, round(share * len(fleet)))
    if count >= len(fleet):
        return fleet
    drawn = (fleet[index] for index in chance.choice(len(fleet), count, replace=False))
    return list(dict.fromkeys([*(vehicle for vehicle, _ in ways), *drawn]))[:count]
