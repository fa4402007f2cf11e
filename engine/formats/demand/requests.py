"""Drawing requests. In the arrays here, NaN stands for "not given"."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from engine.formats.demand.areas import Area, draw_places
from engine.formats.demand.arrivals import arrivals
from engine.formats.demand.settings import Demand, Spread
from engine.formats.demand.streams import pick, stream
from engine.formats.keys import SettingError
from engine.model import Place, Request, Scenario, Task
from engine.travel import Progress, open_travel

_LARGEST = 10**8


def generate_requests(
    demand: Demand, area: Area, scenario: Scenario, seed: int, progress: Progress
) -> list[Request]:
    progress("Generating demand", 0.0)
    received = arrivals(demand, scenario.start, stream(seed, "arrivals")).round(6)
    count = len(received)
    pickups = draw_places(area, count, stream(seed, "pickups"))
    dropoffs = pickups
    if demand.trips == "two-places":
        dropoffs = draw_places(area, count, stream(seed, "dropoffs"))
    draws = _Draws(demand, count, seed)
    minutes, km = _trips(demand, scenario, pickups, dropoffs, progress)

    earliest = received + draws.of("notice")
    ready = np.fmax(received, earliest)
    service = draws.of("service")
    due = ready + draws.of("due_after")
    due = np.where(np.isnan(due), ready + minutes + draws.of("slack"), due)
    windows = _values(np.nan_to_num(earliest)), _values(ready + draws.of("max_wait"))
    firsts = map(Task, pickups, *windows, services := _values(service))
    lasts = (
        None if demand.trips == "visits" else Task(place, service=service)
        for place, service in zip(dropoffs, services, strict=True)
    )
    columns: dict[str, Iterable[Any]] = {
        "id": [f"R{number}" for number in range(1, count + 1)],
        "pickup": firsts,
        "dropoff": lasts,
        "received": received.tolist(),
        "respond_by": _values(received + draws.of("response")),
        "due": _values(due),
        "late_cost": _values(_priced(draws.of("late_cost"), demand.late_cost_per_km, km)),
        "load": _values(draws.of("load")),
        "revenue": _values(_priced(draws.of("revenue"), demand.revenue_per_km, km)),
        "priority": (draws.classes + 1).tolist() if demand.classes else [None] * count,
    }
    rows = zip(*columns.values(), strict=True)
    return [Request(**dict(zip(columns, row, strict=True))) for row in rows]


class _Draws:
    def __init__(self, demand: Demand, count: int, seed: int) -> None:
        self._demand, self._count, self._seed = demand, count, seed
        random = stream(seed, "classes")
        shares = np.array([each.share for each in demand.classes] or [1.0])
        # A day with a set number of requests also has a set number in each class.
        exact = demand.per_hour is None
        draws = (random.permutation(count) + 0.5) / max(count, 1) if exact else random.random(count)
        self.classes = pick(shares, draws)

    def of(self, key: str) -> np.ndarray:
        draws = stream(self._seed, key).random(self._count)
        values = _spread(getattr(self._demand, key), draws, f"demand.{key}", whole=key == "load")
        for index, each in enumerate(self._demand.classes):
            if (own := getattr(each, key, None)) is not None:
                chosen = self.classes == index
                values[chosen] = _spread(own, draws[chosen], f"demand.classes[{index + 1}].{key}")
        return values


def _spread(spread: Spread | None, draws: np.ndarray, key: str, whole: bool = False) -> np.ndarray:
    if spread is None:
        return np.full(len(draws), np.nan)
    low, high = spread if isinstance(spread, tuple) else (spread, spread)
    if not 0 <= low <= high <= _LARGEST:
        raise SettingError(key, f"must be from 0 to {_LARGEST:,}, with a range's lower end first")
    if whole and low.is_integer() and high.is_integer():
        return np.floor(low + draws * (high + 1 - low))
    return low + draws * (high - low)


def _trips(
    demand: Demand,
    scenario: Scenario,
    pickups: list[Place],
    dropoffs: list[Place],
    progress: Progress,
) -> np.ndarray:
    """The minutes and km of each direct trip, if anything depends on them."""
    if demand.slack is None and demand.revenue_per_km is None and demand.late_cost_per_km is None:
        return np.zeros((2, len(pickups)))
    travel = open_travel(scenario, progress)
    legs = np.array(list(map(travel.leg, pickups, dropoffs))).reshape(-1, 2)
    return np.nan_to_num(legs, posinf=0.0).T


def _priced(fixed: np.ndarray, per_km: float | None, km: np.ndarray) -> np.ndarray:
    return fixed if per_km is None else np.nan_to_num(fixed) + per_km * km


def _values(numbers: np.ndarray) -> list[Any]:
    """Rounded, so that a saved scenario is short and yet exactly the same."""
    return [None if value != value else value for value in numbers.round(6).tolist()]
