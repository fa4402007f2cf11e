"""What a map knows of addresses, streets and named places."""

from enum import IntEnum

from msgspec import Struct

from engine.model import Place


class Kind(IntEnum):
    """In the order that equal matches are offered."""

    STREET = 0
    ADDRESS = 1
    NAMED_PLACE = 2


class Entry(Struct, frozen=True, array_like=True, gc=False):
    kind: Kind
    #: Of the street, or of the place.
    name: str
    lat: float
    lon: float
    number: str = ""
    #: As shown; it tells the entry from others of its name.
    label: str = ""
    town: str = ""
    postcode: str = ""
    district: str = ""

    @property
    def place(self) -> Place:
        return Place(lat=self.lat, lon=self.lon, label=self.label)


class Gazetteer(Struct, frozen=True):
    entries: list[Entry]
    #: Each name of a street or a place, with all that it is called, as plain words.
    names: dict[str, list[list[str]]]
    #: Towns, districts and postcodes, as plain words with spaces between.
    localities: list[str]
