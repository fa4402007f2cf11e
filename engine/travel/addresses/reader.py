"""From an extract to its addresses, streets and named places."""

import re
from collections import Counter, defaultdict
from pathlib import Path

import msgspec
import numpy as np
from msgspec.structs import replace
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from engine.travel.addresses.entries import Entry, Gazetteer, Kind
from engine.travel.addresses.spelling import words_of
from engine.travel.base import Progress
from engine.travel.extract import Arrays
from engine.travel.osm import Node, OsmFile, Tags
from engine.travel.projection import Projection

_PLACE_KEYS = {"amenity", "shop", "tourism", "office", "craft", "leisure", "healthcare", "historic"}
_PLACE_KEYS |= {"building", "place", "aeroway"}
_STATIONS = ("station", "halt")
_DISTRICTS = ("city", "town", "village", "suburb", "quarter", "neighbourhood", "hamlet")
_NOT_STREETS = ("platform", "bus_stop", "proposed", "corridor", "elevator")
_OTHER_NAMES = ("alt_name", "short_name", "official_name", "loc_name", "name:en")
_SHORTEST_OTHER_NAME = 3
#: What may end an address, by the country code in the map.
_COUNTRY_NAMES = {
    "AT": ("Österreich", "Austria"),
    "BE": ("België", "Belgique", "Belgium"),
    "CH": ("Schweiz", "Suisse", "Switzerland"),
    "DE": ("Deutschland", "Germany"),
    "ES": ("España", "Spain"),
    "FI": ("Suomi", "Finland"),
    "FR": ("France",),
    "GB": ("UK", "United Kingdom"),
    "IT": ("Italia", "Italy"),
    "NL": ("Nederland", "Netherlands"),
    "PT": ("Portugal",),
    "US": ("USA", "United States"),
}
#: Countries where the house number is written before the street.
_NUMBER_FIRST = {"US", "CA", "GB", "IE", "FR", "LU", "AU", "NZ", "ZA", "IN", "SG"}
_ENGLISH_OR_FRENCH = re.compile(r"\b(Street|Road|Avenue|Lane|Drive|Rue|Boulevard)\b")
#: Things of one name that are nearer than this to each other are one and the same.
_SAME_THING_KM = 0.25
_STREET_POINTS_KM = 0.03


class _Findings:
    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self.other_names: dict[str, set[str]] = defaultdict(set)
        self.districts: list[Entry] = []
        self.countries: Counter[str] = Counter()
        self.states: set[str] = set()
        #: For a named place: its street and house number.
        self.address_of: dict[Entry, tuple[str, str]] = {}

    def add(self, tags: Tags, nodes: list[Node | None]) -> None:
        known = [node for node in dict.fromkeys(nodes) if node is not None]
        if not known:
            return
        name = tags.get("name", "")
        if name and len(nodes) > 1 and tags.get("highway", "platform") not in _NOT_STREETS:
            self._add_street(name, tags, known)
            return
        here = Entry(
            Kind.NAMED_PLACE,
            name,
            lat=round(sum(node.lat for node in known) / len(known), 7),
            lon=round(sum(node.lon for node in known) / len(known), 7),
            town=tags.get("addr:city", ""),
            postcode=tags.get("addr:postcode", ""),
        )
        street = tags.get("addr:street") or tags.get("addr:place", "")
        number = tags.get("addr:housenumber", "")
        if street and number:
            self.entries.append(replace(here, kind=Kind.ADDRESS, name=street, number=number))
            self.countries.update(tags.get("addr:country", "").upper().split())
            self.states.add(tags.get("addr:state") or tags.get("addr:province", ""))
        if name and (not _PLACE_KEYS.isdisjoint(tags) or tags.get("railway") in _STATIONS):
            self.entries.append(here)
            self.other_names[name].update(tags[key] for key in _OTHER_NAMES if key in tags)
            if street and number:
                self.address_of[here] = street, number
            if tags.get("place") in _DISTRICTS:
                self.districts.append(here)

    def _add_street(self, name: str, tags: Tags, nodes: list[Node]) -> None:
        self.other_names[name].update(
            text
            for key, text in tags.items()
            if key in _OTHER_NAMES or re.fullmatch("name:..", key)
        )
        _, lat, lon = np.array(nodes).T
        x, y = Projection(lat=lat[0], lon=lon[0]).xy(lat=lat, lon=lon)
        along = np.concatenate(([0], np.cumsum(np.hypot(np.diff(x), np.diff(y)))))
        count = int(along[-1] / _STREET_POINTS_KM) + 1
        at = (np.arange(count) + 0.5) * along[-1] / count
        points = np.round((np.interp(at, along, lat), np.interp(at, along, lon)), 7)
        self.entries += [Entry(Kind.STREET, name, *point) for point in points.T.tolist()]

    def writes_number_first(self) -> bool:
        if self.countries:
            return self.countries.most_common(1)[0][0] in _NUMBER_FIRST
        streets = {entry.name for entry in self.entries if entry.kind is Kind.ADDRESS}
        return 4 * sum(bool(_ENGLISH_OR_FRENCH.search(name)) for name in streets) > len(streets)


def read_addresses(map_file: Path, progress: Progress) -> Arrays:
    """The gazetteer as JSON, and points along the streets with the entry of each."""
    found = _find(OsmFile(map_file, "Reading the addresses", progress))
    entries, entry_of = _merged(found.entries)
    entries = _labelled(entries, found)
    names = {
        name: [
            words_of(text)
            for text in (name, *";".join(sorted(found.other_names.get(name, ()))).split(";"))
            if text == name or len(text) >= _SHORTEST_OTHER_NAME
        ]
        for name in dict.fromkeys(entry.name for entry in entries)
    }
    localities = {text for entry in entries for text in (entry.town, entry.postcode)}
    localities |= {district.name for district in found.districts} | found.states
    localities |= {name for code in found.countries for name in _COUNTRY_NAMES.get(code, ())}
    plain = sorted({" ".join(words_of(text)) for text in localities} - {""})
    gazetteer = msgspec.json.encode(Gazetteer(entries, names, plain))
    on_street = [index for index, entry in enumerate(found.entries) if entry.kind is Kind.STREET]
    return {
        "gazetteer": np.frombuffer(gazetteer, np.uint8),
        "street_lat": np.array([found.entries[index].lat for index in on_street]),
        "street_lon": np.array([found.entries[index].lon for index in on_street]),
        "street_entry": entry_of[on_street],
    }


def _find(file: OsmFile) -> _Findings:
    found = _Findings()
    keys = ("name", "addr:housenumber")
    for node, tags in file.nodes(*keys):
        found.add(tags, [node])
    for _, tags, nodes in file.ways(*keys):
        found.add(tags, nodes)
    outlines = {
        ref: tags
        for tags, members in file.relations(*keys)
        if tags.get("type") == "multipolygon"
        for ref in [ref for role, kind, ref in members if (role, kind) == ("outer", "w")][:1]
    }
    for way, nodes in file.ways_by_id(set(outlines)) if outlines else ():
        found.add(outlines[way], nodes)
    return found


def _flatten(entries: list[Entry], centre: Entry) -> np.ndarray:
    lat, lon = np.array([(entry.lat, entry.lon) for entry in entries]).T
    return np.column_stack(Projection(lat=centre.lat, lon=centre.lon).xy(lat=lat, lon=lon))


def _merged(entries: list[Entry]) -> tuple[list[Entry], np.ndarray]:
    """The most central of each group of like entries, and the group of each entry."""
    if not entries:
        return [], np.empty(0, int)
    points = _flatten(entries, entries[0])
    keys: dict[tuple[Kind, str, str], int] = {}
    # Unlike entries are set a km apart in a third dimension, so that they never pair up.
    layer = [
        keys.setdefault((entry.kind, entry.name, entry.number.lower().replace(" ", "")), len(keys))
        for entry in entries
    ]
    pairs = KDTree(np.column_stack((points, layer))).query_pairs(
        _SAME_THING_KM, output_type="ndarray"
    )
    links = coo_array((np.ones(len(pairs), bool), tuple(pairs.T)), shape=(len(entries),) * 2)
    count, group = connected_components(links, directed=False)
    centres = np.column_stack([np.bincount(group, axis) / np.bincount(group) for axis in points.T])
    order = np.lexsort((np.linalg.norm(points - centres[group], axis=1), group))
    central = order[np.searchsorted(group[order], np.arange(count))]
    return [entries[index] for index in central], group


def _labelled(entries: list[Entry], found: _Findings) -> list[Entry]:
    pattern = "{1} {0}" if found.writes_number_first() else "{0} {1}"

    def label(entry: Entry) -> str:
        if entry in found.address_of:
            return f"{entry.name}, {pattern.format(*found.address_of[entry])}"
        return pattern.format(entry.name, entry.number).strip()

    entries = [replace(entry, label=label(entry)) for entry in entries]
    entries = [
        replace(entry, district=district)
        for entry, district in zip(entries, _nearest_names(entries, found.districts), strict=True)
    ]
    streets = [entry for entry in found.entries if entry.kind is Kind.STREET]
    namesakes = Counter(entry.name for entry in entries if entry.kind is Kind.NAMED_PLACE)
    for index, street in enumerate(_nearest_names(entries, streets)):
        entry = entries[index]
        is_vague = entry.kind is Kind.NAMED_PLACE and entry.label == entry.name
        if street and is_vague and namesakes[entry.name] > 1:
            entries[index] = replace(entry, label=f"{entry.name}, near {street}")
    for detail in ("town", "district", "postcode"):
        entries = _told_apart(entries, [getattr(entry, detail) for entry in entries])
    return entries


def _nearest_names(entries: list[Entry], others: list[Entry]) -> list[str]:
    if not others:
        return [""] * len(entries)
    _, nearest = KDTree(_flatten(others, others[0])).query(_flatten(entries, others[0]))
    return [others[index].name for index in nearest]


def _told_apart(entries: list[Entry], details: list[str]) -> list[Entry]:
    """Adds its detail to a label that entries of one kind share, if their details differ."""
    seen = defaultdict(set)
    for entry, detail in zip(entries, details, strict=True):
        seen[entry.kind, entry.label].add(detail)
    return [
        replace(entry, label=f"{entry.label}, {detail}")
        if detail and len(seen[entry.kind, entry.label]) > 1
        else entry
        for entry, detail in zip(entries, details, strict=True)
    ]
