"""The simplified map that a log carries, so that it replays without its extract."""

from engine.model import Scenario
from engine.travel import Progress, places_in

#: The attachment that holds it.
BASE_MAP = "basemap"


def base_map_for(scenario: Scenario, progress: Progress) -> bytes | None:
    """`None` unless the scenario is on roads."""
    if scenario.travel.kind != "roads" or scenario.travel.map is None:
        return None

    from engine.travel.basemap import portable_base_map  # Shapely is slow to import.

    progress("Drawing the map", 0.0)
    return portable_base_map(scenario.travel.map, list(places_in(scenario)))
