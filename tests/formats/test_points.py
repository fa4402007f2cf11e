import json

import pytest
from msgspec.structs import replace

from engine.formats.exports import write_routes
from engine.formats.sheets import Context, Sheet
from engine.model import InputError, Place, Request, Scenario, Task, TravelSettings, Vehicle
from engine.studies.simulate import simulate

ON_EARTH = Place(lat=60.17, lon=24.94, label="Dock <1> & 2"), Place(lat=60.18, lon=24.95)
ON_A_PLANE = Place(x=1.5, y=2, label="Dock"), Place(x=3, y=-4)


@pytest.mark.parametrize(
    ("kind", "places", "name"),
    [
        ("straight", ON_EARTH, "routes.geojson"),
        ("straight", ON_EARTH, "routes.gpx"),
        ("plane", ON_A_PLANE, "routes.geojson"),
    ],
)
def test_exported_routes_read_back_as_the_same_places(tmp_path, kind, places, name):
    here, there = map(Task, places)
    requests = {Request("007 b", here, there), Request("visit", None, there)}
    scenario = Scenario("", TravelSettings(kind), (Vehicle("Van", places[1]),))
    write_routes(simulate(replace(scenario, requests=tuple(requests))), tmp_path / name)
    reading = Sheet.open(tmp_path / name).read(Context.of(scenario))
    assert set(reading.requests) == requests


def test_another_programs_points_are_visits_with_their_properties(tmp_path):
    point = {"type": "Point", "coordinates": [24.94, 60.17, 12]}
    feature = {"type": "Feature", "id": "S1", "geometry": point, "properties": {"phone": "040 1"}}
    (tmp_path / "a.json").write_text(
        json.dumps({"type": "FeatureCollection", "features": [feature]})
    )
    (request,) = Sheet.open(tmp_path / "a.json").read().requests
    assert (request.id, request.phone, request.is_visit) == ("S1", "040 1", True)
    assert request.first.place == Place(lat=60.17, lon=24.94)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"type": "FeatureCollection", "features": [1]}', "nor valid"),
        ('{"type": "FeatureCollection", "features": []}', "no points"),
        ("<gpx><wpt", "nor valid"),
        ('<?xml version="1.0"?><!DOCTYPE gpx []><gpx><wpt lat="1" lon="2"/></gpx>', "nor valid"),
    ],
)
def test_a_broken_map_file_gets_a_plain_message(tmp_path, text, message):
    (tmp_path / "file").write_text(text)
    with pytest.raises(InputError, match=message):
        Sheet.open(tmp_path / "file")
