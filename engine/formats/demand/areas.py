"""Where requests come from. Each place takes two draws, so more places only add to the list."""

from collections.abc import Callable
from functools import partial

import numpy as np

from engine.formats.demand.settings import Demand, HotSpot, Town
from engine.formats.demand.streams import pick
from engine.formats.keys import SettingError
from engine.model import Place, TravelSettings
from engine.travel import Progress

#: Turns two arrays of draws from 0 to 1 into places.
Area = Callable[[np.ndarray, np.ndarray], list[Place]]

_SHAPE_KEYS = {
    "square": ("size_km",),
    "disc": ("radius_km",),
    "corridor": ("size_km", "towns"),
    "streets": ("hot_spots",),
}


def draw_places(area: Area, count: int, random: np.random.Generator) -> list[Place]:
    return area(*random.random((count, 2)).T)


def area_of(demand: Demand, travel: TravelSettings, progress: Progress) -> Area:
    needed = "roads" if demand.kind == "streets" else "plane"
    if travel.kind != needed:
        raise SettingError("demand.kind", f"{demand.kind} needs {needed} travel")
    own = _SHAPE_KEYS[demand.kind]
    given = [key for key in ("size_km", "radius_km", "towns", "hot_spots") if getattr(demand, key)]
    for key in given:
        if key not in own or key != given[0]:
            other = given[0] if key in own else f"kind {demand.kind}"
            raise SettingError(f"demand.{key}", f"cannot be used with {other}")

    if demand.kind == "streets":
        return _streets(demand.hot_spots, travel, progress)
    if demand.towns:
        return partial(_in_towns, demand.towns)
    size = demand.size_km or demand.radius_km
    if size is None:
        raise SettingError(f"demand.{own[0]}", f"is missing; a {demand.kind} needs it")
    if demand.kind == "disc":
        return partial(_in_disc, size)
    height = size if demand.kind == "square" else 0.0
    return lambda east, north: _on_plane(east * size, north * height)


def _on_plane(xs: np.ndarray, ys: np.ndarray) -> list[Place]:
    points = zip(xs.round(6).tolist(), ys.round(6).tolist(), strict=True)
    return [Place(x=x, y=y) for x, y in points]


def _in_disc(radius: float, out: np.ndarray, around: np.ndarray) -> list[Place]:
    km, angle = radius * np.sqrt(out), 2 * np.pi * around
    return _on_plane(km * np.cos(angle), km * np.sin(angle))


def _in_towns(towns: tuple[Town, ...], draws: np.ndarray, unused: np.ndarray) -> list[Place]:
    places = [Place(x=town.km, y=0.0, label=town.name) for town in towns]
    return [places[at] for at in pick(np.array([town.weight for town in towns]), draws).tolist()]


def _streets(hot_spots: tuple[HotSpot, ...], travel: TravelSettings, progress: Progress) -> Area:
    # Slow to import, and most scenarios need no map.
    from engine.travel.extract import check_extract
    from engine.travel.roads.profiles import profile_number
    from engine.travel.roads.road_map import RoadMap

    assert travel.map is not None
    road_map = RoadMap(check_extract(travel.map), progress)
    streets, lines = road_map.streets, road_map.lines
    drivable = streets.kmh[profile_number(travel.profile)].reshape(-1, 2).any(axis=1)
    usable = np.repeat(drivable & streets.is_stopping_place, np.diff(streets.first_point))
    usable[streets.first_point[1:] - 1] = False
    # Each usable piece of street runs from one of these points to the next.
    first = np.flatnonzero(usable)
    if not len(first):
        raise SettingError(
            "demand.kind", f"streets needs a map with streets for a {travel.profile}"
        )
    km = streets.along_km[first + 1] - streets.along_km[first]
    x, y = (lines.x[first] + lines.x[first + 1]) / 2, (lines.y[first] + lines.y[first + 1]) / 2

    elsewhere = 1 - sum(spot.share for spot in hot_spots)
    if elsewhere < -1e-9:
        raise SettingError("demand.hot_spots", "have shares that add up to more than 1")
    weights = max(elsewhere, 0) * km / km.sum()
    for number, spot in enumerate(hot_spots, start=1):
        east, north = lines.projection.xy(lat=spot.lat, lon=spot.lon)
        radii = np.hypot(x - east, y - north) / spot.radius_km
        if radii.min() > 3:
            raise SettingError(f"demand.hot_spots[{number}]", "is not near any street of the map")
        near = km * np.exp(-(radii**2) / 2)
        weights += spot.share * near / near.sum()

    def on_streets(which: np.ndarray, along: np.ndarray) -> list[Place]:
        at = first[pick(weights, which)]
        lats, lons = (
            (degrees[at] + along * (degrees[at + 1] - degrees[at])).round(6).tolist()
            for degrees in (streets.lat, streets.lon)
        )
        return [Place(lat=lat, lon=lon) for lat, lon in zip(lats, lons, strict=True)]

    return on_streets
