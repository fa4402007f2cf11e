"""Making the vehicles of `[fleet]`."""

from engine.formats.demand.areas import Area, draw_places
from engine.formats.demand.settings import Fleet
from engine.formats.demand.streams import stream
from engine.formats.keys import SettingError
from engine.model import Place, Scenario, Vehicle

_START_KEYS = {
    "plane": ["start_x", "start_y"],
    "straight": ["start_lat", "start_lon"],
    "roads": ["start_lat", "start_lon"],
    "matrix": ["start_place"],
}


def fleet_ids(fleet: Fleet) -> list[str]:
    return [f"{fleet.name} {number}".strip() for number in range(1, fleet.count + 1)]


def generate_fleet(fleet: Fleet, area: Area | None, scenario: Scenario, seed: int) -> list[Vehicle]:
    if fleet.shift_end is not None and fleet.shift_end < fleet.shift_start:
        raise SettingError("fleet.shift_end", "must not be before shift_start")
    return [
        Vehicle(
            key,
            start,
            end=start if fleet.returns else None,
            shift_start=fleet.shift_start,
            shift_end=fleet.shift_end,
            capacity=fleet.capacity,
            fixed_cost=fleet.fixed_cost,
        )
        for key, start in zip(fleet_ids(fleet), _starts(fleet, area, scenario, seed), strict=True)
    ]


def _starts(fleet: Fleet, area: Area | None, scenario: Scenario, seed: int) -> list[Place]:
    travel, random = scenario.travel, stream(seed, "fleet")
    needed = _START_KEYS[travel.kind]
    keys = [key for key in fleet.__struct_fields__ if key.startswith("start_")]
    given = [key for key in keys if getattr(fleet, key) is not None]
    if not given and area is not None:
        return draw_places(area, fleet.count, random)
    if not given and scenario.requests:
        chosen = random.random(fleet.count) * len(scenario.requests)
        return [scenario.requests[int(at)].first.place for at in chosen]
    if given != needed:
        raise SettingError("fleet", f"needs {' and '.join(needed)}, for {travel.kind} travel")
    if travel.minutes and (fleet.start_place or 0) >= len(travel.minutes):
        raise SettingError("fleet.start_place", f"must be under {len(travel.minutes)}")
    place = Place(
        x=fleet.start_x,
        y=fleet.start_y,
        lat=fleet.start_lat,
        lon=fleet.start_lon,
        row=fleet.start_place,
    )
    return [place] * fleet.count
