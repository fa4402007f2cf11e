"""What the engine relies on from travel on roads."""

import math
import random
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import msgspec
import numpy as np
import pytest

import resources
from engine.formats.scenario import read_scenario
from engine.model import InputError, Place
from engine.travel import places_in
from tests.travel.towns import Town, at, dijkstra, open_map

DEMO = Path(resources.__file__).parent / "scenarios" / "helsinki"
PROFILES = ("car", "bike", "truck")


@pytest.fixture(scope="module")
def helsinki():
    return open_map(DEMO / "helsinki.osm.pbf")


def scattered(count, seed=0):
    chance = random.Random(seed)
    return [
        Place(lat=chance.uniform(60.165, 60.174), lon=chance.uniform(24.936, 24.953))
        for _ in range(count)
    ]


@pytest.mark.parametrize("profile", PROFILES)
def test_legs_in_a_real_town_agree_with_dijkstra(helsinki, profile):
    for a, b in zip(scattered(60), scattered(60, seed=1), strict=True):
        assert helsinki.leg(a, b, profile) == dijkstra(helsinki, a, b, profile)


@pytest.mark.parametrize(("rows", "columns"), [(3, 40), (40, 3), (0, 3), (3, 0)])
def test_a_table_holds_the_legs(helsinki, rows, columns):
    places = [*scattered(2), Place(lat=61.0, lon=25.0), *scattered(37, seed=2)]
    origins, destinations = places[:rows], places[:columns]
    legs = np.array([[helsinki.leg(a, b) for b in destinations] for a in origins])
    table = np.stack(helsinki.table(origins, destinations), axis=-1)
    assert np.array_equal(table, legs.reshape(rows, columns, 2))


def test_tables_stay_right_while_a_long_list_of_places_changes(helsinki):
    places = sorted(scattered(1500), key=lambda place: place.lat)
    for start in range(0, 1200, 100):
        one, many = places[-start], places[start : start + 300]
        outward, inward = helsinki.table([one], many).km, helsinki.table(many, [one]).km
        assert outward[0].tolist() == [helsinki.leg(one, other)[1] for other in many]
        assert inward[:, 0].tolist() == [helsinki.leg(other, one)[1] for other in many]


def test_a_leg_between_equal_spots_is_zero_even_off_the_map(helsinki):
    for place in (*scattered(20), Place(lat=61.0, lon=25.0)):
        assert helsinki.leg(place, msgspec.structs.replace(place, label="Here")) == (0, 0)


@pytest.mark.parametrize("profile", PROFILES)
def test_turning_points_split_a_leg_exactly_also_when_read_back_from_a_log(helsinki, profile):
    fresh = open_map(helsinki.map_file)
    chance = random.Random(0)
    for a, b in zip(scattered(60), scattered(60, seed=1), strict=True):
        for _ in range(3):  # Later rounds start from a turning point.
            minutes, km = helsinki.leg(a, b, profile)
            driven = chance.uniform(0, minutes / 2)
            turning = helsinki.turning_point(a, b, driven, profile)
            place = msgspec.json.decode(msgspec.json.encode(turning.place), type=Place)
            assert turning.minutes >= driven
            assert fresh.leg(a, place, profile) == (turning.minutes, turning.km)
            rest = minutes - turning.minutes, km - turning.km
            assert fresh.leg(place, b, profile) == pytest.approx(rest, abs=1e-9)
            assert helsinki.leg(place, b, profile) == fresh.leg(place, b, profile)
            assert helsinki.path(place, b, profile) == fresh.path(place, b, profile)
            whole, first = helsinki.path(a, b, profile), fresh.path(a, place, profile)
            if turning.km:
                assert first.lat == pytest.approx(whole.lat[: len(first.lat)], abs=1e-9)
                assert first.minutes == pytest.approx(whole.minutes[: len(first.lat)], abs=1e-9)
            a = place


def test_a_path_is_as_long_and_takes_as_long_as_its_leg(helsinki):
    for a, b in zip(scattered(60), scattered(60, seed=1), strict=True):
        path, (minutes, km) = helsinki.path(a, b), helsinki.leg(a, b)
        x, y = helsinki.projection.xy(lat=np.array(path.lat), lon=np.array(path.lon))
        assert np.hypot(np.diff(x), np.diff(y)).sum() == pytest.approx(km, abs=0.002)
        assert (path.minutes[0], path.minutes[-1]) == (0, minutes)
        assert sorted(path.minutes) == list(path.minutes)


def test_threads_get_the_same_answers(helsinki):
    places = scattered(150)
    expected = helsinki.table(places, places).minutes
    with ThreadPoolExecutor(4) as pool:
        for table in pool.map(lambda _: helsinki.table(places, places), range(16)):
            assert np.array_equal(table.minutes, expected)


def test_every_place_in_the_demo_can_be_reached_and_is_named_as_on_the_map(helsinki):
    places = list(set(places_in(read_scenario(DEMO))))
    for profile in ("car", "bike"):
        assert np.isfinite(helsinki.table(places, places, profile).minutes).all()
    for place in places:
        found = helsinki.addresses.resolve(place.label)
        assert math.dist(helsinki.xy(found), helsinki.xy(place)) < 0.001


@pytest.fixture
def ladder(tmp_path):
    """Two blocks side by side, ABC below DEF, and a dead end from C through G to H."""
    lower = {"A": (0, 0), "B": (300, 0), "C": (600, 0), "G": (700, 0), "H": (800, 0)}
    town = Town(tmp_path, **lower, D=(0, 200), E=(300, 200), F=(600, 220), I=(700, -100))
    return town.streets("AB BC DEF AD BE CF CG GH GI")


def test_a_point_snaps_along_the_street(ladder):
    assert ladder.open().leg(at(100, -20), at(250, 30))[1] == pytest.approx(0.15, abs=0.001)


def test_a_stop_behind_in_a_one_way_street_means_going_round_the_block(ladder):
    assert ladder.way("AB", {"oneway": "yes"}).route(at(200, 0), at(100, 0)) == "BEDA"


@pytest.mark.parametrize("tags", [{"tunnel": "yes"}, {"highway": "motorway", "oneway": "no"}])
def test_a_point_does_not_snap_to_a_tunnel_or_a_motorway(ladder, tags):
    travel = ladder.way("BE", tags).open()
    assert travel.leg(at(295, 60), ladder["A"])[1] == pytest.approx(0.295, abs=0.001)


def test_a_point_does_not_snap_to_an_island(ladder):
    ladder.places |= {"Y": at(100, -80), "Z": at(200, -80)}
    travel = ladder.way("YZ").open()
    assert travel.leg(at(150, -75), ladder["A"])[1] == pytest.approx(0.15, abs=0.001)


def test_points_out_of_reach_are_reported_and_have_no_legs(ladder):
    ladder.places |= {"Y": at(0, 3000), "Z": at(100, 3000)}
    travel = ladder.way("YZ").open()
    far, island = at(0, -2100), at(50, 3000)
    assert travel.problem_with(far) == "is 2.1 km from any street"
    assert travel.problem_with(island) == "is not near a street that a car can reach and stop on"
    assert travel.problem_with(ladder["A"]) is None
    for place in (far, island):
        assert travel.leg(ladder["A"], place) == travel.leg(place, ladder["A"]) == (math.inf,) * 2


def test_a_profile_with_no_street_on_the_map_reaches_nothing(tmp_path):
    town = Town(tmp_path, A=(0, 0), B=(300, 0)).way("AB", {"highway": "cycleway"})
    assert (town.route("A", "B", "car"), town.route("A", "B", "bike")) == (None, "AB")


def test_a_moving_vehicle_goes_on_to_the_next_junction_and_does_not_turn_round(ladder):
    travel = ladder.open()
    turning = travel.turning_point(ladder["A"], ladder["C"], 0.1)
    assert (turning.place.lat, turning.place.lon) == (ladder["B"].lat, ladder["B"].lon)
    assert turning.place.heading == pytest.approx(90, abs=0.1)
    assert ladder.route(turning.place, at(250, 0)) == "BEDA"


def test_a_heading_between_junctions_is_kept(ladder):
    assert ladder.route(at(100, 3, heading=265.0), "B") == "ADEB"


def test_past_the_last_junction_the_turning_point_is_the_stop(ladder):
    travel, stop = ladder.open(), at(450, 0)
    minutes, km = travel.leg(ladder["A"], stop)
    assert travel.turning_point(ladder["A"], stop, minutes - 0.01) == (stop, minutes, km)


def test_a_closed_street_is_driven_round_in_both_directions_by_all(ladder):
    travel = ladder.open()
    closed = travel.with_closed((at(450, 5),))
    for profile in PROFILES:
        assert ladder.route("B", "C", profile, closed) == "BEFC"
        assert ladder.route("C", "B", profile, closed) == "CFEB"
    assert ladder.route("B", "C", travel=travel) == "BC"
    assert ladder.route("B", "C", travel=closed.with_closed(())) == "BC"


def test_a_stop_on_a_closed_street_can_be_reached_and_left(ladder):
    stop = at(400, 0)
    closed = ladder.open().with_closed((stop,))
    assert closed.problem_with(stop) is None
    assert ladder.route("A", stop, travel=closed) == "AB"
    assert ladder.route(stop, "A", travel=closed) == "BA"


def test_behind_a_closed_street_stops_are_cut_off_but_vehicles_get_out(ladder):
    closed = ladder.open().with_closed((at(650, 0),))
    stop = at(780, 0)
    assert closed.problem_with(stop) == "is cut off by a closed street"
    assert closed.leg(ladder["A"], stop) == (math.inf, math.inf)
    assert closed.table([ladder["A"]], [stop]).minutes == math.inf
    assert ladder.route(stop, "A", travel=closed) == "GCBA"


def test_a_closure_runs_from_junction_to_junction(ladder):
    travel = ladder.open()
    line = travel.stretch_at(at(100, 0))
    assert set(zip(line.lat, line.lon, strict=True)) == {
        (ladder[name].lat, ladder[name].lon) for name in "BADE"
    }
    assert travel.stretch_at(at(0, -5000)) is None
    with pytest.raises(InputError, match="no street"):
        travel.with_closed((at(0, -5000),))


def test_closures_in_a_real_town_agree_with_dijkstra(helsinki):
    paths = map(helsinki.path, scattered(3), scattered(3, seed=1))
    middles = (Place(lat=np.median(path.lat), lon=np.median(path.lon)) for path in paths)
    closed = helsinki.with_closed(tuple(middles))
    pairs = zip(scattered(60), scattered(60, seed=1), strict=True)
    pairs = [(a, b) for a, b in pairs if closed.problem_with(b) is None]
    assert any(closed.leg(a, b) != helsinki.leg(a, b) for a, b in pairs)
    for a, b in pairs:
        assert closed.leg(a, b) == dijkstra(closed, a, b)
