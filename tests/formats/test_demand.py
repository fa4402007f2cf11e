import math
from collections import Counter
from statistics import fmean

import pytest

import resources
from engine.formats.scenario import read_scenario, write_scenario
from engine.model import InputError
from tests.formats.samples import PLANE, folder_with


def shipped(name, *overrides, seed=0):
    return read_scenario(resources.SCENARIOS / name, overrides=overrides, seed=seed)


def km(request):
    return math.dist(request.pickup.place.spot[:2], request.dropoff.place.spot[:2])


def generated(tmp_path, demand, head=PLANE):
    return read_scenario(
        folder_with(tmp_path, f"{head}[fleet]\ncount = 3\n[demand]\n{demand}", None)
    )


def test_truckloads_are_as_the_study_describes():
    requests = shipped("truckloads", "demand.count=20000", "demand.notice=[0,200]").requests
    assert fmean(map(km, requests)) == pytest.approx(52.14, rel=0.01)
    assert len(requests) / requests[-1].received == pytest.approx(0.0958, rel=0.02)
    assert fmean(r.ready - r.received for r in requests) == pytest.approx(100, rel=0.02)
    assert fmean(r.due - r.ready - km(r) for r in requests) == pytest.approx(200, rel=0.02)
    for request in requests[:20]:
        assert request.revenue == pytest.approx(km(request), abs=1e-5)
        assert request.late_cost == pytest.approx(0.002 * km(request), abs=1e-5)


def test_pooling_trips_have_the_mean_length_of_a_disc():
    requests = shipped("pooling").requests
    assert len(requests) == pytest.approx(21_600, rel=0.02)
    assert fmean(map(km, requests)) == pytest.approx(4.527, rel=0.01)


def test_a_day_with_a_set_count_has_set_classes():
    requests = shipped("priority").requests
    assert Counter((r.priority, r.late_cost) for r in requests) == {(1, 10): 40, (2, 1): 160}
    assert all(r.received < 480 and r.due == pytest.approx(r.received + 15) for r in requests)


def test_changing_one_thing_leaves_the_other_draws_alone():
    def outline(scenario):
        return [(r.received, r.pickup.place, r.dropoff.place) for r in scenario.requests[:500]]

    changes = (
        "demand.slack=[0,100]",
        "demand.count=500",
        "fleet.count=3",
        "dispatch.policy=append",
    )
    assert outline(shipped("truckloads", *changes)) == outline(shipped("truckloads"))
    assert outline(shipped("truckloads", seed=1)) != outline(shipped("truckloads"))


@pytest.mark.parametrize("name", ["truckloads", "corridor", "priority"])
def test_generated_demand_is_saved_exactly(name, tmp_path):
    write_scenario(shipped(name), tmp_path)
    assert read_scenario(tmp_path) == shipped(name)


def test_towns_are_drawn_by_weight(tmp_path):
    towns = 'towns = [{km = 0, weight = 3, name = "West"}, {km = 70}]'
    demand = f'kind = "corridor"\ntrips = "visits"\ncount = 4000\nper_hour = 9\n{towns}'
    requests = generated(tmp_path, demand).requests
    assert all(request.is_visit for request in requests)
    assert fmean(r.pickup.place.x for r in requests) == pytest.approx(17.5, rel=0.07)


def test_street_demand_follows_its_hot_spots_and_daily_curve(tmp_path):
    extract = (resources.DEMO / "helsinki.osm.pbf").as_posix()
    head = f'start = 2026-03-02T06:00:00\n[travel]\nkind = "roads"\nmap = "{extract}"\n'
    demand = 'kind = "streets"\nper_hour = 100\nminutes = 1440\ndaily_curve = [0, 3, 1, 0]\n'
    demand += "hot_spots = [{lat = 60.17, lon = 24.945, radius_km = 0.05, share = 0.5}]"
    requests = generated(tmp_path, demand, head).requests
    quarters = Counter(request.received // 360 for request in requests)
    assert quarters == pytest.approx({0: 1800, 1: 600}, rel=0.1)
    places = [request.pickup.place for request in requests]
    near = [math.hypot(p.lat - 60.17, (p.lon - 24.945) / 2) < 0.0015 for p in places]
    assert 0.48 < fmean(near) < 0.62


@pytest.mark.parametrize(
    ("demand", "message"),
    [
        ('kind = "disc"\ncount = 1\nminutes = 1', "radius_km is missing"),
        ('kind = "square"\nsize_km = 1\ncount = 5', "two of per_hour, count and minutes"),
        ('kind = "square"\nsize_km = 1\nper_hour = 1e8\nminutes = 60', "limit"),
        ('kind = "square"\nsize_km = 1\ncount = 1\nminutes = 1\nslack = [5, 1]', "lower end"),
        ('kind = "streets"', "needs roads travel"),
    ],
)
def test_demand_that_makes_no_sense_is_refused(demand, message, tmp_path):
    with pytest.raises(InputError, match=message):
        generated(tmp_path, demand)
