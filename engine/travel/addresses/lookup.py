"""Between text and places on one map."""

from collections import defaultdict
from typing import Any

import msgspec
import numpy as np
from scipy.spatial import KDTree

from engine.model import InputError, Place
from engine.travel.addresses.book import AddressBook
from engine.travel.addresses.entries import Entry, Gazetteer, Kind
from engine.travel.addresses.matching import Matcher
from engine.travel.addresses.names import Fit
from engine.travel.extract import Arrays
from engine.travel.projection import Projection

#: A point takes the name of a house this near, or else of a street this near.
_HOUSE_KM = 0.075
_STREET_KM = 0.5
#: A place in the address book belongs to this map if a street of it is this near.
_ON_MAP_KM = 2.0


class _Points:
    """Finds the entry that has a point nearest to a place."""

    def __init__(self, lat: np.ndarray, lon: np.ndarray, entries: list[Entry]) -> None:
        self._entries = entries
        self._projection = (
            Projection(lat=lat[0], lon=lon[0]) if entries else Projection(lat=0, lon=0)
        )
        self._tree = KDTree(np.column_stack(self._projection.xy(lat=lat, lon=lon)))

    def within(self, place: Any, km: float) -> Entry | None:
        point = self._projection.xy(lat=place.lat, lon=place.lon)
        distance, index = self._tree.query(point, distance_upper_bound=km)
        return self._entries[index] if distance <= km else None


class Addresses:
    def __init__(self, arrays: Arrays, book: AddressBook) -> None:
        self.book = book
        gazetteer = msgspec.json.decode(arrays["gazetteer"].data, type=Gazetteer)
        entries = gazetteer.entries
        self._matcher = Matcher(gazetteer)
        self._labelled: dict[str, list[Entry]] = defaultdict(list)
        for entry in entries:
            self._labelled[entry.label.casefold()].append(entry)

        houses = [entry for entry in entries if entry.kind is Kind.ADDRESS]
        lat, lon = np.array([(house.lat, house.lon) for house in houses]).reshape(-1, 2).T
        self._houses = _Points(lat, lon, houses)
        streets = [entries[index] for index in arrays["street_entry"].tolist()]
        self._streets = _Points(arrays["street_lat"], arrays["street_lon"], streets)

    def suggest(self, text: str, limit: int = 8) -> list[Place]:
        """The best first, led by the address book. For no text, the places used most."""
        places: dict[str, Place] = {}
        for place in self.book.matching(text):
            if len(places) < limit and self._streets.within(place, _ON_MAP_KM):
                places.setdefault(place.label, place)
        entries = self._labelled.get(text.strip().casefold(), [])
        entries = entries + [match.entry for match in self._matcher.ranked(text)[: 2 * limit]]
        found = dict.fromkeys(entry.place for entry in entries)
        return [*places.values(), *(place for place in found if place.label not in places)][:limit]

    def resolve(self, text: str) -> Place:
        """The one place that a text names, or an `InputError` that offers the likeliest.

        The address book has no say, so a scenario means the same on every computer.
        """
        text = text.strip()
        meant = self._labelled.get(text.casefold()) or self._best_entries(text)
        # A house and the firm in it, or a square and its market, are the same destination.
        first = min(meant, key=lambda entry: entry.kind)
        if any(_km_apart(first, entry) > _STREET_KM / 2 for entry in meant):
            raise InputError(f"The address '{text}' is ambiguous: it may be {_either(meant)}.")
        if first.kind is Kind.STREET and len(meant) == 1 and self._matcher.has_numbers(first.name):
            raise InputError(f"The address '{text}' is ambiguous: it needs a house number.")
        return first.place

    def nearest(self, place: Place) -> Place | None:
        """The nearest house; failing that, the place itself with its street's name as its label."""
        if place.lat is None or place.lon is None:
            return None
        if house := self._houses.within(place, _HOUSE_KM):
            return house.place
        street = self._streets.within(place, _STREET_KM)
        return Place(lat=place.lat, lon=place.lon, label=street.name) if street else None

    def _best_entries(self, text: str) -> list[Entry]:
        matches = self._matcher.ranked(text)
        # The right name of a street that lacks the number is not a typo for another street.
        fit = max((match.fit for match in matches), default=Fit.EXACT)
        complete = [match for match in matches if match.is_complete and match.fit == fit]
        if not complete:
            likely = [match.entry for match in matches]
            hint = f"; did you mean {_either(likely)}?" if likely else "."
            raise InputError(f"The address '{text}' is not on the map{hint}")
        return [match.entry for match in complete if match.score == complete[0].score]


def _either(entries: list[Entry]) -> str:
    return " or ".join(f"'{entry.label}'" for entry in entries[:3])


def _km_apart(a: Entry, b: Entry) -> float:
    return float(np.hypot(*Projection(lat=a.lat, lon=a.lon).xy(lat=b.lat, lon=b.lon)))
