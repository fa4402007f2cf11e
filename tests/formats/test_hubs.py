import pytest

from engine.formats.scenario import read_scenario, write_scenario
from engine.formats.scenario.editing import Changes, Source
from engine.model import Hub, InputError, Place, Scenario, TravelSettings, Vehicle

HUBS = (Hub("Mid", Place(x=50, y=0, label="Yard 2"), 4, 10, 2.5), Hub("=East", Place(x=-1, y=2)))


@pytest.fixture
def folder(tmp_path):
    fleet = (Vehicle("van", Place(x=0, y=0)),)
    write_scenario(Scenario("Line", TravelSettings("plane"), fleet, hubs=HUBS), tmp_path)
    return tmp_path


def test_hubs_read_back_as_they_were_written(folder):
    assert read_scenario(folder).hubs == HUBS


def test_editing_replaces_the_hubs_or_leaves_them(folder):
    source = Source.open(folder).save(Changes(settings={"name": "Other"}))
    assert source.scenario.hubs == HUBS
    assert source.save(Changes(hubs=HUBS[1:])).scenario.hubs == HUBS[1:]
    assert source.save(Changes(hubs=())).scenario.hubs == ()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name,x,y,fee\nA,1,2,\nB,1,2,-3", 'row 3, column fee: "-3" must not be negative'),
        ("name,x,y,storage\n\nA,1,2,lots", 'row 3, column storage: "lots" is not a number'),
        ("name,x,y\nA,1,", "row 2, column y: y is missing"),
        ("name,x,y\nA,,", "row 2, column name: the hub's place is missing"),
        ("name,x,y\nA,1,2\nA,3,4", 'row 3, column name: the name "A" is used twice'),
        ("name,lat,lon\nA,60,24", "row 2, column lat: plane travel needs x and y"),
        ("name,x,y\nA,1,2,3", "row 2: it has more cells than the header"),
        ("name,x,y,fees\nA,1,2,3", 'row 1: "fees" is not a column of hubs'),
        ("x,y\n1,2", "row 1: the column name is missing"),
    ],
)
def test_a_malformed_hub_is_named_by_its_row(folder, text, words):
    (folder / "hubs.csv").write_text(text)
    with pytest.raises(InputError, match=f"hubs.csv, {words}"):
        read_scenario(folder)
