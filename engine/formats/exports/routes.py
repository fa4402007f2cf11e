"""The routes, driven and planned, as GeoJSON or GPX."""

import json
import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from engine.formats.exports.itinerary import Call, itinerary
from engine.formats.files import write_text
from engine.formats.sheets.timebase import Timebase
from engine.formats.zones import position
from engine.model import InputError, Place, Scenario, StopKind
from engine.shift.state import ShiftState
from engine.travel import Travel

#: Each vehicle's stops, and the line through them.
Routes = dict[str, tuple[list[Call], list[Place]]]

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write_routes(state: ShiftState, path: Path, travel: Travel | None = None) -> None:
    """Without `travel`, legs that are not yet driven are straight lines."""
    path, routes = Path(path), {}
    for key, record in state.vehicles.items():
        calls = itinerary(state, key)
        if len(calls) > 1:
            stops = [call for call in calls if call.kind is not StopKind.WAYPOINT]
            routes[key] = stops, list(_line(calls, travel, record.vehicle.profile))
    places = [place for _, line in routes.values() for place in line]
    on_earth = all(place.lat is not None for place in places)

    if path.suffix.lower() not in (".geojson", ".json", ".gpx"):
        raise InputError(f"{path} must end in .geojson or .gpx")
    if path.suffix.lower() != ".gpx" and (on_earth or all(p.x is not None for p in places)):
        write_text(path, _geojson(routes, state.scenario))
    elif on_earth:
        write_text(path, _gpx(routes, state.scenario))
    else:
        raise InputError(f"{path} needs latitudes and longitudes, which this shift does not have")


def _line(calls: list[Call], travel: Travel | None, profile: str | None) -> Iterator[Place]:
    yield calls[0].place
    for before, call in pairwise(calls):
        streets = call.path
        if not call.done and travel is not None:
            streets = travel.path(before.place, call.place, profile)
        if streets is not None:
            points = zip(streets.lat, streets.lon, strict=True)
            yield from (Place(lat=round(lat, 7), lon=round(lon, 7)) for lat, lon in points)
        yield call.place


def _geojson(routes: Routes, scenario: Scenario) -> str:
    def feature(shape: str, coordinates: Any, **properties: Any) -> dict[str, Any]:
        geometry = {"type": shape, "coordinates": coordinates}
        return {"type": "Feature", "geometry": geometry, "properties": properties}

    times, features = Timebase.of(scenario), []
    for vehicle, (stops, line) in routes.items():
        features.append(feature("LineString", list(map(position, line)), vehicle=vehicle))
        features += [
            feature(
                "Point",
                position(stop.place),
                vehicle=vehicle,
                kind=stop.kind,
                request=stop.request and stop.request.id,
                address=stop.place.label,
                begin=times.cell(stop.begin),
                done=stop.done,
            )
            for stop in stops
        ]
    on_earth = all(line[0].lat is not None for _, line in routes.values())
    document = {"type": "FeatureCollection", **({} if on_earth else {"plane": True})}
    return json.dumps({**document, "features": features}, ensure_ascii=False) + "\n"


def _gpx(routes: Routes, scenario: Scenario) -> str:
    """For each vehicle a route of its stops, to navigate by, and a track of the line."""
    add = ElementTree.SubElement

    def describe(parent: ElementTree.Element, **texts: str) -> ElementTree.Element:
        for tag, text in texts.items():
            if text:
                add(parent, tag).text = _NOT_IN_XML.sub(" ", text)
        return parent

    def point(parent: ElementTree.Element, tag: str, place: Place) -> ElementTree.Element:
        return add(parent, tag, lat=f"{place.lat:.7f}", lon=f"{place.lon:.7f}")

    times, space = Timebase.of(scenario), "http://www.topografix.com/GPX/1/1"
    root = ElementTree.Element("gpx", version="1.1", creator="Fleetdesk", xmlns=space)
    for vehicle, (stops, _) in routes.items():
        route = describe(add(root, "rte"), name=vehicle)
        for stop in stops:
            # GPX times are UTC, which is known only from a time zone.
            moment = f"{times.instant(stop.begin):%Y-%m-%dT%H:%M:%SZ}" if times.zone else ""
            name = f"{stop.kind} {stop.request.id}" if stop.request else stop.kind.value
            describe(
                point(route, "rtept", stop.place), time=moment, name=name, desc=stop.place.label
            )
    for vehicle, (_, line) in routes.items():
        segment = add(describe(add(root, "trk"), name=vehicle), "trkseg")
        for place in line:
            point(segment, "trkpt", place)
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'
