"""Routing on an OpenStreetMap extract, for cars, bikes and trucks."""

from engine.model import InputError, Place, TravelSettings
from engine.travel.addresses import open_addresses
from engine.travel.base import Progress
from engine.travel.extract import check_extract, unreported
from engine.travel.roads.profiles import PROFILES, profile_number
from engine.travel.roads.road_map import RoadMap
from engine.travel.roads.travel import RoadTravel

__all__ = ["RoadTravel", "open_roads"]


def open_roads(
    settings: TravelSettings, progress: Progress | None = None, *, for_shift: bool = True
) -> RoadTravel:
    """Opens a map, preparing it the first time.

    A shift must never wait, so every profile and the addresses are made ready for it. Otherwise
    they are prepared when first used.
    """
    if settings.map is None:
        raise InputError("Travel on roads needs a map: an OpenStreetMap extract.")
    report = progress or unreported
    road_map = RoadMap(check_extract(settings.map), report)
    travel = RoadTravel(road_map, settings.profile)
    own = profile_number(settings.profile)
    road_map.prepare(range(len(PROFILES)) if for_shift else [own], report)
    if for_shift:
        travel.addresses = open_addresses(road_map.map_file, report)

    report("Compiling the router", 0.0)
    centre = Place(lat=travel.projection.lat, lon=travel.projection.lon)
    travel.leg(centre, centre)
    report("Compiling the router", 0.5)
    travel.table([centre], [centre])
    report("Compiling the router", 1.0)
    return travel
