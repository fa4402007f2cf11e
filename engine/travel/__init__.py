"""How far, how long and which way: on a plane, by great circle, by matrix and on roads."""

from collections.abc import Iterator

from engine.model import Place, Scenario
from engine.travel.base import Path, Progress, Table, Travel, TurningPoint
from engine.travel.direct import DirectTravel, PlaneTravel, StraightTravel
from engine.travel.matrix import MatrixTravel
from engine.travel.projection import Projection
from engine.travel.rounded import RoundedTravel
from engine.travel.traffic import Traffic

__all__ = [
    "DirectTravel",
    "Path",
    "Progress",
    "Projection",
    "Table",
    "Traffic",
    "Travel",
    "TurningPoint",
    "open_travel",
    "places_in",
]


def open_travel(scenario: Scenario, progress: Progress | None = None) -> Travel:
    """The travel that a scenario asks for. Preparing a map for the first time takes a while."""
    settings = scenario.travel
    if settings.kind in ("plane", "straight"):
        direct = _direct_travel(scenario)
        return RoundedTravel(direct) if settings.whole_minutes else direct
    if settings.kind == "matrix":
        assert settings.minutes is not None
        return MatrixTravel(settings.minutes, settings.km, places_in(scenario))

    from engine.travel.roads import open_roads  # Slow to import, and most studies need no map.

    return open_roads(settings, progress)


def _direct_travel(scenario: Scenario) -> DirectTravel:
    if scenario.travel.kind == "plane":
        return PlaneTravel(scenario.travel.speed_kmh)
    centre = next(places_in(scenario), Place())
    projection = Projection(lat=centre.lat or 0.0, lon=centre.lon or 0.0)
    return StraightTravel(scenario.travel.speed_kmh, projection)


def places_in(scenario: Scenario) -> Iterator[Place]:
    for vehicle in scenario.vehicles:
        yield vehicle.start
        if vehicle.end is not None:
            yield vehicle.end
    for request in scenario.requests:
        yield request.first.place
        yield request.last.place
