import json
import math
from itertools import combinations

import numpy as np
import pytest
from msgspec.structs import replace

from engine import cli
from engine.formats.scenario import read_scenario, write_scenario
from engine.model import Hub, Place, Request, Scenario, Task, TravelSettings, Vehicle
from engine.studies.planning.answer import ask
from engine.studies.planning.basis import Basis
from engine.studies.runs import Runner
from engine.studies.siting import proof, spread
from engine.studies.siting.even import even_hubs, even_posts
from engine.studies.siting.problem import Kind
from engine.studies.siting.question import Options, where_to_site
from engine.studies.siting.swaps import Choice
from engine.travel import open_travel
from resources import DEMO

SWEDEN = {
    "Stockholm": (0, 923516),
    "Södertälje": (34, 93202),
    "Nyköping": (101, 54262),
    "Norrköping": (160, 137035),
    "Linköping": (198, 152966),
    "Jönköping": (322, 133310),
    "Borås": (406, 108488),
    "Göteborg": (470, 548190),
}
PLANE = TravelSettings("plane")


def at(x, y=0.0):
    return Place(x=float(x), y=float(y))


def day_of(trips, travel=PLANE):
    requests = tuple(Request(f"R{n}", Task(a), Task(b)) for n, (a, b) in enumerate(trips))
    return Scenario("Test", travel, (Vehicle("Van", trips[0][0] if trips else at(0)),), requests)


def answer_to(day, progress=None, **options):
    def question(basis, runner):
        return where_to_site(basis, runner, Options(**options))

    return ask(question, Basis([day]), Runner(0, progress=progress))


def mean_km(day, sites, kind=Kind.HUBS):
    leg = open_travel(day).leg

    def by_way_of(site, request):
        if kind is not Kind.HUBS:
            return leg(site, request.first.place)[1]
        return leg(request.first.place, site)[1] + leg(site, request.last.place)[1]

    return np.mean([min(by_way_of(site, r) for site in sites) for r in day.requests])


def assert_equals_brute_force(day, kind, counts):
    ends = [r.first for r in day.requests] + [r.last for r in day.requests if kind is Kind.HUBS]
    places = list(dict.fromkeys(end.place for end in ends))
    for count in (count for count in counts if count <= len(places)):
        answer = answer_to(day, kind=kind, count=count, most=count)
        found, sites = answer.finding, [site.place for site in answer.finding.sites]
        best = min(mean_km(day, some, kind) for some in combinations(places, count))
        assert found.is_proven and len(set(sites)) == count
        assert found.mean_length == pytest.approx(best) == mean_km(day, sites, kind)
    return answer


def table(folder, text, name="towns.csv"):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


@pytest.fixture
def sweden(tmp_path):
    rows = "".join(f"{name},{km},0,{people}\n" for name, (km, people) in SWEDEN.items())
    return table(tmp_path, f"town,x,y,people\n{rows}")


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
    ("names", "mean"),
    [
        (["Norrköping"], 359.60),
        (["Stockholm", "Göteborg"], 235.19),
        (["Stockholm", "Linköping", "Göteborg"], 219.25),
        (["Stockholm", "Norrköping", "Jönköping", "Göteborg"], 216.90),
        (list(SWEDEN), 215.84),
    ],
)
def test_the_swedish_corridor(sweden, names, mean):
    answer = answer_to(day_of([]), count=len(names), towns=sweden)
    assert [site.name for site in answer.finding.sites] == names
    assert answer.finding.mean_length == pytest.approx(mean, abs=0.005)
    assert f"{mean:.2f} km" in answer.sentence and answer.finding.is_proven
    means = [row[1].value for row in answer.table.rows]
    assert means[:4] == pytest.approx([359.60, 235.19, 219.25, 216.90], abs=0.005)
    assert sum(site.share for site in answer.finding.sites) == pytest.approx(1)


def test_the_closed_forms():
    margins = [even_hubs(count)[0] for count in range(1, 6)]
    assert margins == pytest.approx([0.5, 0.2929, 0.2071, 0.1602, 0.1306], abs=5e-5)
    assert even_posts(4) == pytest.approx([1 / 8, 3 / 8, 5 / 8, 7 / 8])


@pytest.mark.parametrize(("kind", "form"), [(Kind.HUBS, even_hubs), (Kind.POSTS, even_posts)])
def test_even_demand_gives_the_closed_form(tmp_path, kind, form):
    rows = "".join(f"T{n},{(n + 0.5) / 200},0,1\n" for n in range(200))
    towns = table(tmp_path, f"name,x,y,weight\n{rows}")
    for count in (1, 2, 3, 5):
        found = answer_to(day_of([]), kind=kind, count=count, most=count, towns=towns).finding
        assert [site.place.x for site in found.sites] == pytest.approx(form(count), abs=0.01)


LINES = {
    "level": (PLANE, at),
    "upright": (PLANE, lambda km: at(3, km)),
    "slanted": (PLANE, lambda km: at(5 + 0.6 * km, -0.8 * km)),
    "meridian": (TravelSettings("straight"), lambda km: Place(lat=40 + km / 3, lon=18.0)),
    "date line": (
        TravelSettings("straight"),
        lambda km: Place(lat=0.0, lon=(345 + km) % 360 - 180),
    ),
}


@pytest.mark.parametrize("line", LINES)
@pytest.mark.parametrize("kind", [Kind.HUBS, Kind.DEPOTS])
def test_random_lines_equal_brute_force(line, kind):
    travel, place = LINES[line]
    for seed in range(4):
        random = np.random.default_rng(seed)
        towns = (random.random(8) * 30 if seed % 2 else random.integers(0, 12, 8)).tolist()
        trips = [(place(towns[a]), place(towns[b])) for a, b in random.integers(0, 8, (14, 2))]
        answer = assert_equals_brute_force(day_of(trips, travel), kind, (1, 2, 3, 4))
        assert "lies on a line" in answer.notes[0]


@pytest.mark.parametrize("kind", [Kind.HUBS, Kind.DEPOTS])
def test_areas_and_one_way_matrices_equal_brute_force(kind):
    random = np.random.default_rng(1)
    trips = [(at(a, b), at(c, d)) for a, b, c, d in random.random((7, 4)) * 10]
    assert "candidate sites" in assert_equals_brute_force(day_of(trips), kind, (1, 2, 3)).notes[0]
    km = tuple(map(tuple, (1 + 9 * random.random((7, 7))).tolist()))
    trips = [(Place(row=a), Place(row=(3 * a + 1) % 7)) for a in range(7)]
    day = day_of(trips, TravelSettings("matrix", minutes=km, km=km))
    assert_equals_brute_force(day, kind, (1, 2, 3))


def test_cp_sat_settles_what_the_bound_leaves_open(monkeypatch):
    settled, settle = [], proof._settle
    monkeypatch.setattr(proof, "_settle", lambda *given: settled.append(1) or settle(*given))
    for seed in range(8):
        random = np.random.default_rng(seed)
        choice = Choice(random.random((12, 30)), random.random(12) * (seed % 2))
        counts = range(1, 6) if seed % 2 else range(3, 4)
        sites, gap = proof.best_sites(choice, np.arange(3), counts, lambda share: None)
        every = (np.array(some) for count in counts for some in combinations(range(12), count))
        assert (choice.cost(sites), gap) == (pytest.approx(min(map(choice.cost, every))), 0)
    assert settled


@pytest.mark.parametrize("bend", [0, 40])
def test_opening_costs_choose_the_number_and_the_sites(tmp_path, bend):
    towns = [(at(10 * n, bend * (n % 2)), 1 + n % 3, 15 + 40 * (n % 4 == 1)) for n in range(8)]
    rows = "".join(f"T{n},{p.x},{p.y},{w},{cost}\n" for n, (p, w, cost) in enumerate(towns))
    path = table(tmp_path, f"name,x,y,weight,opening_cost\n{rows}")

    def cost(some):
        away = (w * min(math.dist((p.x, p.y), (s.x, s.y)) for s, *_ in some) for p, w, _ in towns)
        return sum(away) + sum(opening for *_, opening in some)

    best = min(cost(some) for count in range(1, 9) for some in combinations(towns, count))
    answer = answer_to(day_of([]), kind=Kind.DEPOTS, towns=path)
    assert answer.table.rows[answer.chosen][4].value == pytest.approx(best)
    assert 1 < len(answer.finding.sites) < 8 and "costs least" in answer.sentence


def test_a_large_demand_is_sampled_and_owns_up_to_it(monkeypatch):
    corners = np.array([[0, 0], [30, 0], [0, 30]])
    points = np.tile(corners, (100, 1)) + np.random.default_rng(0).normal(size=(300, 2))
    day = day_of([(at(*point), at(9, 9)) for point in points])
    best = answer_to(day, kind=Kind.DEPOTS, count=3, most=3).finding
    monkeypatch.setattr(spread, "_MOST_TRIPS", 150)
    monkeypatch.setattr(spread, "_MOST_CELLS", 150 * 40)
    answer, again = (answer_to(day, kind=Kind.DEPOTS, count=3) for _ in range(2))
    found = answer.finding
    assert best.is_proven and not found.is_proven and "Not proven" in answer.notes[0]
    assert best.mean_length <= found.mean_length < 1.03 * best.mean_length
    sites = [site.place for site in found.sites]
    assert found.mean_length == pytest.approx(mean_km(day, sites, Kind.DEPOTS))
    assert again.table == answer.table


def test_it_can_be_cancelled_while_it_looks_for_a_proof():
    def progress(doing, share):
        if "proof" in doing:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        answer_to(day_of([(at(0), at(1)), (at(0, 1), at(2, 2))]), progress, count=2)


def test_sites_on_streets_are_measured_along_them():
    demo = read_scenario(DEMO)
    day = replace(demo, requests=demo.requests[:25])
    found = answer_to(day, count=2, most=2).finding
    assert found.mean_length == pytest.approx(mean_km(day, [s.place for s in found.sites]), 1e-4)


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
