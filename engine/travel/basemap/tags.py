"""Which OpenStreetMap objects are drawn, and as what."""

from typing import Protocol

from engine.travel.basemap.layers import Kind


class Tags(Protocol):
    def get(self, key: str, default: str, /) -> str: ...


_HIGHWAYS = {
    **dict.fromkeys(("motorway", "trunk"), Kind.MOTORWAY),
    **dict.fromkeys(("primary", "motorway_link", "trunk_link"), Kind.PRIMARY),
    **dict.fromkeys(("secondary", "tertiary", "primary_link", "secondary_link"), Kind.SECONDARY),
    **dict.fromkeys(
        ("residential", "unclassified", "living_street", "road", "tertiary_link", "busway"),
        Kind.MINOR,
    ),
    **dict.fromkeys(("footway", "cycleway", "path", "track", "steps"), Kind.PATH),
    "pedestrian": Kind.PEDESTRIAN,
    "service": Kind.SERVICE,
}
_WATERWAYS = {"river": Kind.RIVER, "canal": Kind.RIVER, "stream": Kind.STREAM}
_RAILWAYS = {"rail", "light_rail", "subway", "narrow_gauge"}
_WATER = {"natural": {"water"}, "waterway": {"riverbank", "dock"}, "landuse": {"reservoir"}}
_GREEN = {
    "leisure": {"park", "garden", "pitch", "golf_course", "common"},
    "landuse": {
        "forest",
        "grass",
        "cemetery",
        "allotments",
        "recreation_ground",
        "village_green",
    },
    "natural": {"wood", "scrub", "heath"},
}
_PLACES = {
    **dict.fromkeys(("city", "town"), Kind.TOWN),
    **dict.fromkeys(("borough", "suburb", "village"), Kind.DISTRICT),
    **dict.fromkeys(("quarter", "neighbourhood", "hamlet"), Kind.NEIGHBOURHOOD),
}


def place_kind(tags: Tags) -> Kind | None:
    return _PLACES.get(tags.get("place", ""))


def area_kind(tags: Tags) -> Kind | None:
    """What a closed way or a multipolygon covers."""
    if tags.get("location", "") == "underground":
        return None
    if tags.get("building", "no") != "no":
        return Kind.BUILDING
    if _any_of(tags, _WATER):
        return Kind.WATER
    if _any_of(tags, _GREEN):
        return Kind.PARK
    is_area = tags.get("area", "") == "yes" or tags.get("type", "") == "multipolygon"
    if is_area and tags.get("highway", "") == "pedestrian" and not _is_buried(tags):
        return Kind.SQUARE
    return None


def line_kind(tags: Tags) -> Kind | None:
    if tags.get("area", "") == "yes":
        return None
    if kind := _HIGHWAYS.get(tags.get("highway", "")):
        if _is_buried(tags):
            return None if kind in (Kind.PATH, Kind.PEDESTRIAN, Kind.SERVICE) else Kind.TUNNEL
        # Pavements and crossings would only outline every street a second time.
        is_pavement = tags.get("footway", "") in ("sidewalk", "crossing")
        return None if is_pavement else kind
    if _is_buried(tags):
        return None
    if tags.get("railway", "") in _RAILWAYS:
        return Kind.RAIL
    return _WATERWAYS.get(tags.get("waterway", ""))


def _any_of(tags: Tags, wanted: dict[str, set[str]]) -> bool:
    return any(tags.get(key, "") in values for key, values in wanted.items())


def _is_buried(tags: Tags) -> bool:
    return tags.get("tunnel", "no") not in ("no", "building_passage")
