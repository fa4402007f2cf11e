"""Bad map files, the cache of prepared maps, and the `route` command."""

import numpy as np
import pytest

from engine import cli
from engine.model import InputError, TravelSettings
from engine.travel import extract
from engine.travel.roads import open_roads
from tests.travel.test_roads import DEMO
from tests.travel.towns import Town, at, open_map

PBF = (DEMO / "helsinki.osm.pbf").read_bytes()


@pytest.fixture
def town(tmp_path):
    return Town(tmp_path, A=(0, 0), B=(500, 0)).way("AB", {"maxspeed": "25"})


@pytest.fixture
def own_maps(tmp_path, monkeypatch):
    """An empty cache of maps; the compiled kernels stay where they are."""
    monkeypatch.setattr(extract, "prepared_folder", lambda map_file: tmp_path / "cache")
    return tmp_path / "cache"


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("absent.osm.pbf", None, "does not exist"),
        ("empty.osm.pbf", b"", "not an OpenStreetMap extract"),
        ("page.osm.pbf", b"<html>Not found</html>", "not an OpenStreetMap extract"),
        ("page.osm", b"<html>Not found</html>", "not an OpenStreetMap extract"),
        ("map.csv", b"a,b", "not an OpenStreetMap extract"),
        ("half.osm.pbf", PBF[: len(PBF) // 2], "truncated"),
        ("nearly.osm.pbf", PBF[:-1], "truncated"),
        ("half.osm", b'<osm version="0.6"><node id="1" lat="1" lon="1"/>', "truncated"),
        ("flipped.osm.pbf", PBF[:5000] + bytes(100) + PBF[5100:], "damaged"),
        ("broken.osm", b'<osm version="0.6"><node id="1" lat="x" lon="1"/></osm>', "damaged"),
        ("bare.osm", b'<osm version="0.6"></osm>', "no streets"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_by_name(tmp_path, name, content, message):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        open_map(tmp_path / name)


def test_a_file_past_the_limit_is_refused_with_the_limit(tmp_path):
    with (tmp_path / "country.osm.pbf").open("wb") as file:
        file.truncate(201_000_000)
    with pytest.raises(InputError, match="201 MB and the limit is 200 MB"):
        extract.check_extract(tmp_path / "country.osm.pbf")


def test_the_cache_follows_the_content_and_not_the_name(town, tmp_path):
    before = extract.prepared_folder(town.write())
    assert extract.prepared_folder(town.file.rename(tmp_path / "moved.osm")) == before
    assert extract.prepared_folder(town.way("AB", {"oneway": "yes"}).write()) != before


@pytest.mark.parametrize(
    "damage", [lambda data: data[:100], lambda data: data[:400] + b"\xff" + data[401:]]
)
def test_a_map_is_prepared_once_and_again_if_its_cache_is_damaged(town, own_maps, damage):
    builds = []

    def load():
        def build():
            builds.append(1)
            return {"numbers": np.arange(100)}

        return extract.prepared(town.write(), "test", 1, build)["numbers"].tolist()

    assert (load(), load(), len(builds)) == (list(range(100)), list(range(100)), 1)
    (file,) = own_maps.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert (load(), len(builds)) == (list(range(100)), 2)


@pytest.mark.parametrize("stage", ["streets", "routes", "addresses"])
def test_an_import_can_be_cancelled_and_taken_up_again(town, own_maps, stage):
    class CancelError(RuntimeError):
        pass

    def cancel(activity, share):
        if stage in activity:
            raise CancelError

    settings = TravelSettings("roads", map=str(town.write()))
    with pytest.raises(CancelError):
        open_roads(settings, cancel)
    assert open_roads(settings).leg(town["A"], town["B"]) == pytest.approx((1.5, 0.5), abs=1e-3)


def route(town, text, *flags):
    pairs = town.file.with_name("pairs.csv")
    pairs.write_text(text)
    return cli.run(["route", str(town.write()), "--pairs", str(pairs), *flags], None)


def test_route_adds_km_and_minutes_and_warns_of_an_unroutable_pair(town, capsys):
    a, b, far = (f"{place.lat},{place.lon}" for place in (town["A"], town["B"], at(0, 9000)))
    header = "trip,from_lat,from_lon,to_lat,to_lon"
    assert route(town, f'{header}\n"one, two",{a},{b}\nfar,{a},{far}\n', "--profile", "bike") == 0
    out, err = capsys.readouterr()
    assert out == f'{header},km,minutes\n"one, two",{a},{b},0.5000,1.8750\nfar,{a},{far},,\n'
    assert "pairs.csv, row 3: the end is 9.0 km from any street" in err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("from_lat,from_lon,to_lat\n", "row 1: the column to_lon is missing"),
        ("from_lat,from_lon,to_lat,to_lon\n1,2,nan,4\n", "row 2, column to_lat"),
        ("from_lat,from_lon,to_lat,to_lon\n95,2,3,4\n", "row 2, column from_lat: 95 is not"),
        ("from_lat,from_lon,to_lat,to_lon\n1,2,3\n", "row 2, column to_lon: the cell is empty"),
    ],
)
def test_route_names_the_row_and_column_of_bad_input(town, capsys, text, message):
    assert route(town, text) == 2
    assert message in capsys.readouterr().err
