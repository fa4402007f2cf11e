"""What the shift that a sheet is meant for already says about it."""

from collections.abc import Callable
from datetime import datetime
from functools import cache

from msgspec import Struct
from msgspec.structs import replace

from engine.model import Place, Scenario
from engine.travel import Progress


class Context(Struct, frozen=True, kw_only=True):
    """Whatever is `None` is unknown, and so is not checked."""

    #: The kind of travel, which says what kind of place is needed.
    travel: str | None = None
    matrix_size: int | None = None
    start: datetime | None = None
    timezone: str | None = None
    #: Somewhere in the fleet's area, by which swapped coordinates are caught.
    near: Place | None = None
    #: The extract in which addresses are looked up.
    map: str | None = None
    vehicles: frozenset[str] | None = None
    zones: frozenset[str] | None = None
    #: The minutes at a stop for which the sheet gives none.
    service: float = 0.0

    @classmethod
    def of(cls, scenario: Scenario) -> "Context":
        travel = scenario.travel
        return cls(
            travel=travel.kind,
            matrix_size=len(travel.minutes) if travel.minutes else None,
            start=scenario.start,
            timezone=scenario.timezone,
            near=scenario.vehicles[0].start if scenario.vehicles else None,
            map=travel.map,
            vehicles=frozenset(vehicle.id for vehicle in scenario.vehicles),
            zones=frozenset(zone.name for zone in scenario.zones),
        )

    @classmethod
    def of_new_work(cls, scenario: Scenario) -> "Context":
        """For what comes from outside. A scenario's own tables leave out a service time of 0."""
        return replace(cls.of(scenario), service=scenario.service_minutes)

    def address_finder(self, progress: Progress) -> Callable[[str], Place]:
        from engine.travel.addresses import open_addresses  # Slow, and most sheets need no map.

        assert self.map is not None
        return cache(open_addresses(self.map, progress).resolve)
