"""Reading limits of speed and size as OpenStreetMap spells them."""

import math
import re
from functools import lru_cache

from engine.travel.osm import Tags

WALKING_KMH = 6.0

_KM_PER_MILE = 1.609344
_MPH_COUNTRIES = {"gb", "uk", "us"}
_ZONE_KEYS = ("zone:maxspeed", "maxspeed:type", "source:maxspeed", "zone:traffic")
#: What most countries set for a kind of road.
_IMPLIED_KMH = {
    "urban": 50.0,
    "rural": 90.0,
    "trunk": 100.0,
    "motorway": 120.0,
    "living_street": 10.0,
    "bicycle_road": 30.0,
    "nsl_restricted": 30 * _KM_PER_MILE,
    "nsl_single": 60 * _KM_PER_MILE,
    "nsl_dual": 70 * _KM_PER_MILE,
    "walk": WALKING_KMH,
    "none": math.inf,
}
_NATIONAL_KMH = {"de:rural": 100.0, "at:rural": 100.0, "de:motorway": math.inf, "ru:urban": 60.0}
#: To km/h, metres or tonnes.
_UNITS = {"mph": _KM_PER_MILE, "knots": 1.852, "ft": 0.3048, "cm": 0.01}
_UNITS |= {"kg": 0.001, "lbs": 0.00045359, "st": 0.90718, "lt": 1.01605}


def speed_limit(tags: Tags, modes: tuple[str, ...], direction: str) -> float | None:
    """Km/h for a vehicle going `forward` or `backward`, if any limit is mapped."""
    keys = [f"maxspeed:{modes[0]}:{direction}", f"maxspeed:{modes[0]}"]
    keys += [f"maxspeed:{direction}", "maxspeed", *_ZONE_KEYS]
    limits = (_kmh(tags[key]) for key in keys if key in tags)
    return next(filter(None, limits), None)


@lru_cache(maxsize=1024)
def _kmh(text: str) -> float | None:
    text = text.strip().lower()
    if ";" in text:
        return min(filter(None, map(_kmh, text.split(";"))), default=None)
    country, _, kind = text.partition(":")
    if zone := re.fullmatch(r"(?:zone:?)?(\d+)", kind):
        return float(zone[1]) * (_KM_PER_MILE if country in _MPH_COUNTRIES else 1)
    return _NATIONAL_KMH.get(text) or _IMPLIED_KMH.get(kind or text) or quantity(text)


@lru_cache(maxsize=1024)
def quantity(text: str) -> float | None:
    """A number with its unit, in km/h, metres or tonnes; `None` for a word such as `default`."""
    text = text.strip().lower().replace(",", ".")
    if feet := re.fullmatch(r"(\d+)\s*'\s*(?:(\d+)\s*\")?", text):
        return (int(feet[1]) + int(feet[2] or 0) / 12) * _UNITS["ft"]
    if number := re.fullmatch(r"(\d+(?:\.\d+)?)\s*([a-z/]*)", text):
        return float(number[1]) * _UNITS.get(number[2], 1)
    return None
