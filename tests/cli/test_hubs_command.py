"""`fleetdesk hubs`."""

import json

import pytest
from msgspec.structs import replace

from engine import cli
from engine.formats.scenario import read_scenario, write_scenario
from engine.model import Hub, Place, TravelSettings
from tests.studies.siting_cases import PLANE, at, day_of, mean_km, table


@pytest.fixture
def hubs(tmp_path, capsys):
    """Runs the command on a scenario; gives its status and what it printed."""

    def run(day, *words):
        if day is not None:
            write_scenario(day, tmp_path / "day")
        status = cli.run(["hubs", str(tmp_path / "day"), *map(str, words)], None)
        printed = capsys.readouterr()
        return status, printed.err if status else printed.out

    return run


@pytest.mark.parametrize(
    ("travel", "places", "site"),
    [
        (PLANE, (at(0), at(4), at(9)), {"x": 4, "y": 0}),
        (
            TravelSettings("straight"),
            [Place(lat=lat, lon=24.0) for lat in (60.0, 60.1, 60.3)],
            {"lat": 60.1, "lon": 24},
        ),
        (
            TravelSettings("matrix", minutes=((0, 4, 9), (4, 0, 5), (9, 5, 0))),
            [Place(row=row) for row in range(3)],
            {"place": 1},
        ),
    ],
)
def test_the_json_gives_places_as_the_scenario_does(hubs, travel, places, site):
    day = day_of([places[:2], places[1:]], travel)
    printed = json.loads(hubs(day, "--count", 1, "--json")[1])
    assert printed["sites"] == [site] and printed["proven"]
    assert printed["mean_km"] == pytest.approx(mean_km(day, [places[1]]))
    assert printed.get("mean_minutes") == (4.5 if travel.kind == "matrix" else None)


def test_trips_without_a_way_are_left_out_and_said_to_be(hubs):
    km = ((0, 2, None, None), (2, 0, None, None), (None, None, 0, 7), (None, None, 7, 0))
    pairs = [(0, 1), (1, 0), (2, 3), (0, 3)]
    day = day_of(
        [(Place(row=a), Place(row=b)) for a, b in pairs], TravelSettings("matrix", 60, km, km)
    )
    one, two = (json.loads(hubs(day, "--count", count, "--json")[1]) for count in (1, 2))
    assert (one["mean_km"], one["left_out"]) == (2, 0.5)
    assert (two["mean_km"], two["left_out"]) == (pytest.approx(11 / 3), 0.25)
    assert "25% of the trips have no way" in hubs(day, "--count", 2)[1]


def test_only_the_candidates_given_are_used(hubs, tmp_path):
    sites = table(tmp_path, "name,x,y,opening_cost\nDear,5,0,100\nYard,5,3,1\nFar,50,50,0\n")
    printed = hubs(day_of([(at(1), at(9))]), "--sites", sites)[1]
    assert "With 1 hub, at Yard, a load travels 10.00 km" in printed
    assert "Too few requests to rely on (1)" in printed


def test_saving_hubs_replaces_none_unasked_and_keeps_the_terms_of_those_that_stay(hubs, tmp_path):
    old = (Hub("West", at(0), fee=3), Hub("Gone", at(7)))
    day = replace(day_of([(at(0), at(0)), (at(20), at(20))]), hubs=old)
    status, printed = hubs(day, "--count", 2, "--save")
    assert status == 2 and "--force" in printed and read_scenario(tmp_path / "day").hubs == old
    assert hubs(None, "--count", 2, "--save", "--force")[0] == 0
    assert read_scenario(tmp_path / "day").hubs == (old[0], Hub("Hub 2", at(20)))


@pytest.mark.parametrize(
    ("towns", "words", "message"),
    [
        (None, [], "how many sites"),
        (None, ["--count", 3], "more than there are places for them, which is 2"),
        (None, ["--count", 0], "must be a whole number from 1"),
        (None, ["--count", 1, "--kind", "posts", "--save"], "keeps hubs, but no posts"),
        ("name,x,y,weight\nA,0,0,1\nB,1,0,many", [], 'row 3, column weight: "many" is not'),
        ("name,x,y,weight\nA,0,0,-1", [], "row 2, column weight"),
        ("name,x,y,people\nA,0,0,", [], "row 2, column people: the weight is missing"),
        ("name,x,y,weight\n\nA,,,1", [], "row 3, column name: the town's place is missing"),
        ("name,lat,lon,weight\nA,60,24,1", [], "row 2, column lat: plane travel needs x and y"),
        ("name,x,y,weight\nA,0,0,0", [], "no town has a weight above 0"),
        ("name,x,y\nA,0,0", [], "the column weight is missing"),
        ("name,x,y,weight", [], "has 0 rows"),
    ],
)
def test_bad_input_gets_one_message(hubs, tmp_path, towns, words, message):
    given = ["--count", 1, "--towns", table(tmp_path, towns)] if towns else words
    status, printed = hubs(day_of([(at(0), at(1))]), *given)
    assert status == 2 and message in printed


def test_no_requests_is_said(hubs):
    assert "no requests to site hubs for" in hubs(day_of([]), "--count", 1)[1]
