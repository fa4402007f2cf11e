"""Whether a vehicle may take a request at all, whatever else it has to do."""

from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from engine.model import Place, Request, Vehicle, Zone
from engine.routing.kernels.rules import Rule
from engine.travel import Travel

if TYPE_CHECKING:
    from shapely import Geometry


class Needs(NamedTuple):
    """Requests with equal needs suit the same vehicles."""

    skills: tuple[str, ...]
    vehicle: str | None
    #: For each end of the request, the zones that it lies in.
    zones: tuple[frozenset[str], ...]


class Eligibility:
    def __init__(self, zones: Sequence[Zone], travel: Travel) -> None:
        self._travel = travel
        self._shapes = [(zone.name, self._shape_of(zone)) for zone in zones]
        self._service_areas = {zone.name for zone in zones if zone.service_area}
        self._zones_at = lru_cache(maxsize=20_000)(self._find_zones)
        #: Vehicles that take nothing that is not pinned to them: the rule to report, and its words.
        self.closed: dict[str, tuple[Rule, str]] = {}

    def needs(self, request: Request) -> Needs:
        if not self._shapes:
            return Needs(request.skills, request.vehicle, ())
        zones = (self._zones_at(request.first.place), self._zones_at(request.last.place))
        return Needs(request.skills, request.vehicle, zones)

    def rule(self, needs: Needs, vehicle: Vehicle) -> Rule:
        if vehicle.id in self.closed and needs.vehicle != vehicle.id:
            return self.closed[vehicle.id][0]
        return self.suitability(needs, vehicle)

    def suitability(self, needs: Needs, vehicle: Vehicle) -> Rule:
        if needs.vehicle is not None and needs.vehicle != vehicle.id:
            return Rule.PINNED
        if any(skill not in vehicle.skills for skill in needs.skills):
            return Rule.SKILL
        if vehicle.zones and any(zones.isdisjoint(vehicle.zones) for zones in needs.zones):
            return Rule.ZONE
        return Rule.NONE if self.in_service_area(needs) else Rule.ZONE

    def in_service_area(self, needs: Needs) -> bool:
        return not self._service_areas or all(zones & self._service_areas for zones in needs.zones)

    def _shape_of(self, zone: Zone) -> "Geometry":
        import shapely  # Most scenarios have no zones.

        outlines = [
            [[self._travel.xy(corner) for corner in ring] for ring in polygon]
            for polygon in zone.polygons
        ]
        parts = [shapely.make_valid(shapely.Polygon(rings[0], rings[1:])) for rings in outlines]
        shape = shapely.union_all(parts)
        shapely.prepare(shape)
        return shape

    def _find_zones(self, place: Place) -> frozenset[str]:
        import shapely

        x, y = self._travel.xy(place)
        return frozenset(name for name, shape in self._shapes if shapely.intersects_xy(shape, x, y))
