import math
from itertools import combinations

import numpy as np
import pytest
from msgspec.structs import replace

from engine.formats.scenario import read_scenario
from engine.model import Place, TravelSettings
from engine.studies.planning.answer import ask
from engine.studies.planning.basis import Basis
from engine.studies.runs import Runner
from engine.studies.siting import proof, spread
from engine.studies.siting.even import even_hubs, even_posts
from engine.studies.siting.problem import Kind
from engine.studies.siting.question import Options, where_to_site
from engine.studies.siting.swaps import Choice
from resources import DEMO
from tests.studies.siting_cases import PLANE, at, day_of, mean_km, table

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


def answer_to(day, progress=None, **options):
    def question(basis, runner):
        return where_to_site(basis, runner, Options(**options))

    return ask(question, Basis([day]), Runner(0, progress=progress))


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


@pytest.fixture
def sweden(tmp_path):
    rows = "".join(f"{name},{km},0,{people}\n" for name, (km, people) in SWEDEN.items())
    return table(tmp_path, f"town,x,y,people\n{rows}")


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
