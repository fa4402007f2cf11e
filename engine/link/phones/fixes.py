"""Reading what Traccar Client and OsmAnd send: a query, a form or JSON.

Speed and heading are left unread. The apps differ on their units, and two fixes give both.
"""

import json
import math
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any, NamedTuple
from urllib.parse import parse_qsl

#: A larger time stamp is in milliseconds, as OsmAnd's are; in seconds it is in the year 5138.
_MILLISECONDS_FROM = 1e11


class Reading(NamedTuple):
    #: From the start of 1970 in UTC; `None` if the fix has no time.
    seconds: float | None
    lat: float
    lon: float
    #: In metres; 0 if it is not known.
    accuracy: float


class Message(NamedTuple):
    device: str
    #: Without what cannot be used, such as a heartbeat that has no position.
    readings: list[Reading]


def read_message(query: str, body: bytes) -> Message:
    """By its content, as not every client says what type it sends."""
    text, fields = body.decode(errors="replace").strip(), dict(parse_qsl(query))
    if not text.startswith("{"):
        fields |= parse_qsl(text)
        return Message(_device(fields), _usable([_flat(fields)]))
    try:
        document = json.loads(text)
    except (ValueError, RecursionError):
        return Message(_device(fields), [])
    found = document.get("location")
    located = [_nested(each) for each in (found if isinstance(found, list) else [found])]
    return Message(_device(fields | document), _usable(located))


def _device(fields: Mapping[str, Any]) -> str:
    names = (fields.get(key) for key in ("device_id", "id", "deviceid"))
    return next((name for name in names if isinstance(name, str)), "")


def _flat(fields: Mapping[str, str]) -> dict[str, Any]:
    if fields.get("valid", "").lower() in ("false", "0"):
        return {}
    lat, _, lon = fields.get("location", "").partition(",")
    return {"lat": lat, "lon": lon, **fields}


def _nested(location: Any) -> dict[str, Any]:
    if not isinstance(location, dict) or not isinstance(coords := location.get("coords"), dict):
        return {}
    return {
        "timestamp": location.get("timestamp"),
        "lat": coords.get("latitude"),
        "lon": coords.get("longitude"),
        "accuracy": coords.get("accuracy"),
    }


def _usable(fixes: list[dict[str, Any]]) -> list[Reading]:
    readings = []
    for fix in fixes:
        lat, lon, stamp = _number(fix.get("lat")), _number(fix.get("lon")), fix.get("timestamp")
        seconds = _seconds(stamp)
        # A receiver that has no fix yet may say 0, 0.
        if lat is None or lon is None or abs(lat) > 90 or abs(lon) > 180 or lat == lon == 0:
            continue
        if seconds is not None or stamp is None:
            accuracy = min(max(_number(fix.get("accuracy")) or 0.0, 0.0), 1e6)
            readings.append(Reading(seconds, lat, lon, accuracy))
    return readings


def _number(value: Any) -> float | None:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        return None
    return number if math.isfinite(number) else None


def _seconds(stamp: Any) -> float | None:
    """A date and time without a zone is in UTC."""
    if (number := _number(stamp)) is not None:
        return number / 1000 if number >= _MILLISECONDS_FROM else number
    try:
        # The plus of a zone arrives as a space from a client that does not escape it.
        moment = datetime.fromisoformat(stamp[:19] + stamp[19:].replace(" ", "+"))
        return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    except (TypeError, ValueError, KeyError, OverflowError):
        return None
