"""Where something is."""

from msgspec import Struct


class Place(Struct, frozen=True, kw_only=True, omit_defaults=True, gc=False, cache_hash=True):
    """A point on a plane (`x`, `y` in km), on the earth (`lat`, `lon`) or in a matrix (`row`).

    A matrix place may carry coordinates as well; they serve only to draw it.
    """

    x: float | None = None
    y: float | None = None
    lat: float | None = None
    lon: float | None = None
    row: int | None = None
    #: Compass degrees of a vehicle that is moving along a street here and cannot turn on the spot.
    heading: float | None = None
    #: The address or street name to show.
    label: str = ""

    @property
    def spot(self) -> tuple[float | None, ...]:
        """Equal for two places that differ only in how they are shown."""
        if self.row is not None:
            return (self.row,)
        return (self.x, self.y, self.lat, self.lon, self.heading)
