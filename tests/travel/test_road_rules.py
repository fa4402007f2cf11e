"""One small map for each rule of the road."""

import heapq
import itertools
import math
import random

import pytest

from engine.travel.roads.profiles import CAR
from tests.travel.towns import Town, at

SHORT, LONG = "AMB", "ACDB"


@pytest.fixture
def block(tmp_path):
    """From A to B straight through M, or the long way round. W and E are dead ends."""
    corners = {"A": (0, 0), "M": (200, 0), "B": (400, 0), "C": (0, 600), "D": (400, 600)}
    return Town(tmp_path, **corners, W=(-100, 0), E=(500, 0)).streets("AMB ACDB WA BE")


@pytest.mark.parametrize(
    ("tags", "profile", "along", "against"),
    [
        ({}, "car", True, True),
        ({"oneway": "yes"}, "car", True, False),
        ({"oneway": "-1"}, "car", False, True),
        ({"oneway": "reversible"}, "car", False, False),
        ({"junction": "roundabout"}, "car", True, False),
        ({"highway": "motorway"}, "car", True, False),
        ({"highway": "motorway", "oneway": "no"}, "car", True, True),
        ({"oneway": "yes"}, "bike", True, False),
        ({"oneway": "yes", "oneway:bicycle": "no"}, "bike", True, True),
        ({"oneway": "yes", "oneway:bicycle": "no"}, "car", True, False),
        ({"oneway": "yes", "cycleway": "opposite_lane"}, "bike", True, True),
        ({"motor_vehicle:backward": "no"}, "car", True, False),
    ],
)
def test_one_way_streets_are_obeyed(block, tags, profile, along, against):
    block.way(SHORT, tags)
    assert block.route("A", "B", profile) == (SHORT if along else LONG)
    assert block.route("B", "A", profile) == (SHORT if against else LONG)[::-1]


def passing(town):
    travel = town.open()
    profiles = ("car", "bike", "truck")
    return " ".join(name for name in profiles if "M" in town.route("W", "E", name, travel))


@pytest.mark.parametrize(
    ("tags", "allowed"),
    [
        ({"access": "no"}, ""),
        ({"access": "private"}, ""),
        ({"access": "destination"}, ""),
        ({"access": "no", "motorcar": "yes"}, "car"),
        ({"vehicle": "no", "bicycle": "designated"}, "bike"),
        ({"motor_vehicle": "agricultural;forestry"}, "bike"),
        ({"motorcar": "no"}, "bike"),
        ({"bicycle": "no"}, "car truck"),
        ({"motorroad": "yes"}, "car truck"),
        ({"highway": "motorway"}, "car truck"),
        ({"highway": "cycleway"}, "bike"),
        ({"highway": "footway"}, ""),
        ({"highway": "footway", "bicycle": "yes"}, "bike"),
        ({"highway": "construction"}, ""),
        ({"area": "yes"}, ""),
        ({"hgv": "no"}, "car bike"),
        ({"hgv": "delivery"}, "car bike"),
        ({"maxheight": "3.5"}, "car bike"),
        ({"maxheight": "11'6\""}, "car bike"),
        ({"maxheight": "1.8 m"}, "bike"),
        ({"maxheight": "4.5"}, "car bike truck"),
        ({"maxheight": "default"}, "car bike truck"),
        ({"maxweight": "7.5"}, "car bike"),
        ({"maxweight": "12000 lbs"}, "car bike"),
        ({"maxweight": "40"}, "car bike truck"),
    ],
)
def test_access_tags_decide_who_may_drive_through(block, tags, allowed):
    assert passing(block.way(SHORT, tags)) == allowed


def test_a_street_for_local_traffic_is_open_to_reach_a_stop_on_it(block):
    assert block.way(SHORT, {"access": "destination"}).route("W", "M") == "WAM"


def test_a_street_for_local_traffic_is_no_short_cut_from_its_own_junction(block):
    assert block.way(SHORT, {"access": "destination"}).route("A", "E") == "ACDBE"


@pytest.mark.parametrize(
    ("tags", "allowed"),
    [
        ({"barrier": "bollard"}, "bike"),
        ({"barrier": "bollard", "motor_vehicle": "yes"}, "car bike truck"),
        ({"barrier": "gate"}, "car bike truck"),
        ({"barrier": "gate", "locked": "yes"}, ""),
        ({"barrier": "lift_gate", "access": "private"}, ""),
        ({"barrier": "toll_booth"}, "car bike truck"),
        ({"barrier": "height_restrictor", "maxheight": "2.2"}, "car bike"),
        ({"barrier": "something_unheard_of"}, ""),
    ],
)
def test_barriers_stop_those_they_are_meant_for(block, tags, allowed):
    assert passing(block.tag("M", tags)) == allowed


def test_both_sides_of_a_barrier_can_be_served(block):
    block.tag("M", {"barrier": "bollard"})
    assert block.route(at(150, 5), at(250, 5)) == LONG


@pytest.mark.parametrize(
    ("tags", "profile", "kmh"),
    [
        ({}, "car", 60),
        ({"maxspeed": "50"}, "car", 40),
        ({"maxspeed": "30 mph"}, "car", 0.8 * 48.28),
        ({"maxspeed": "DE:urban"}, "car", 40),
        ({"maxspeed": "DE:zone30"}, "car", 24),
        ({"maxspeed": "DE:zone:30"}, "car", 24),
        ({"zone:maxspeed": "DE:30"}, "car", 24),
        ({"maxspeed:type": "GB:zone20"}, "car", 0.8 * 32.19),
        ({"maxspeed": "walk"}, "car", 4.8),
        ({"maxspeed": "none"}, "car", 96),
        ({"maxspeed": "signals"}, "car", 60),
        ({"maxspeed": "0"}, "car", 60),
        ({"maxspeed": "50;30"}, "car", 24),
        ({"maxspeed": "50", "maxspeed:forward": "30"}, "car", 24),
        ({"maxspeed": "50", "maxspeed:backward": "30"}, "car", 40),
        ({"maxspeed": "70", "maxspeed:hgv": "30"}, "truck", 24),
        ({"maxspeed": "70"}, "bike", 16),
        ({"bicycle": "dismount"}, "bike", 6),
    ],
)
def test_speed_follows_the_limit(tmp_path, tags, profile, kmh):
    town = Town(tmp_path, A=(0, 0), B=(1000, 0)).way("AB", {"highway": "primary"} | tags)
    minutes, km = town.open().leg(town["A"], town["B"], profile)
    assert (km, 60 / minutes) == pytest.approx((1, kmh), rel=1e-3)


def test_traffic_lights_delay_those_that_face_them(block):
    block.tag("M", {"highway": "traffic_signals", "traffic_signals:direction": "forward"})
    travel = block.open()
    delay = travel.leg(block["A"], block["B"])[0] - travel.leg(block["B"], block["A"])[0]
    assert 60 * delay == pytest.approx(CAR.signal_seconds, abs=0.02)


@pytest.fixture
def cross(tmp_path):
    """A crossing X with arms to S, W, N and E, and a ring through the corners P and Q."""
    arms = {"S": (0, -200), "W": (-200, 0), "N": (0, 200), "E": (200, 0)}
    town = Town(tmp_path, X=(0, 0), **arms, P=(-200, 200), Q=(300, 300))
    return town.streets("SX XW XN XE NPW EQN")


@pytest.mark.parametrize(
    ("tags", "to", "profile", "expected"),
    [
        ({"restriction": "no_left_turn"}, "XW", "car", "SXNPW"),
        ({"restriction": "no_right_turn"}, "XE", "car", "SXW"),
        ({"restriction": "only_straight_on"}, "XN", "car", "SXNPW"),
        ({"restriction": "no_left_turn"}, "XW", "bike", "SXNPW"),
        ({"restriction": "no_left_turn", "except": "psv;bicycle"}, "XW", "bike", "SXW"),
        ({"restriction:hgv": "no_left_turn"}, "XW", "car", "SXW"),
        ({"restriction:hgv": "no_left_turn"}, "XW", "truck", "SXNPW"),
        ({"type": "restriction:hgv", "restriction": "no_left_turn"}, "XW", "car", "SXW"),
        ({"type": "restriction:hgv", "restriction": "no_left_turn"}, "XW", "truck", "SXNPW"),
        ({"restriction": "only_straight_on"}, "beyond the extract", "car", "SXW"),
    ],
)
def test_turn_restrictions_bind_those_they_name(cross, tags, to, profile, expected):
    assert cross.restrict("SX", "X", to, tags).route("S", "W", profile) == expected


def test_a_restriction_onto_an_unsplit_way_bans_only_the_turn_it_names(cross):
    del cross.ways["XW"], cross.ways["XE"]
    cross.way("WXE").restrict("SX", "X", "WXE", {"restriction": "no_left_turn"})
    assert (cross.route("S", "W"), cross.route("S", "E")) == ("SXNPW", "SXE")


def test_a_restriction_over_a_way_binds_only_those_who_come_from_its_start(cross):
    cross.restrict("SX", "XN", "NPW", {"restriction": "no_left_turn"})
    near_north = at(-20, 200)
    assert cross.route("S", near_north) == "SXWP"
    assert cross.route("X", near_north) == "XN"
    assert cross.route("S", "N") == "SXN"


def test_a_compulsory_run_over_a_way_must_be_driven_to_its_end(cross):
    cross.restrict("SX", "XN", "NPW", {"restriction": "only_left_turn"})
    assert cross.route("S", "E") == "SXNPWXE"


def test_a_vehicle_diverted_inside_a_restriction_still_obeys_it(cross):
    cross.restrict("SX", "XN", "NPW", {"restriction": "no_left_turn"})
    travel = cross.open()
    to_north, _ = travel.leg(cross["S"], cross["N"])
    turning = travel.turning_point(cross["S"], at(100, 233), to_north - 0.01)
    assert cross.route(turning.place, at(-20, 200)) == "NQEXN"


def test_a_way_breaks_where_the_extract_lacks_a_node(block):
    del block.ways[SHORT]
    assert block.way("AM?B").route("A", "B") == LONG


@pytest.mark.parametrize("layout", [{"sign": -1}, {"ways_first": True}])
def test_files_from_map_editors_are_read(cross, layout):
    cross.restrict("SX", "X", "XW", {"restriction": "no_left_turn"})
    assert cross.route("S", "W", travel=cross.open(**layout)) == "SXNPW"


def test_a_lone_one_way_street_can_be_driven_one_way(tmp_path):
    town = Town(tmp_path, A=(0, 0), B=(300, 0)).way("AB", {"oneway": "yes"})
    assert (town.route("A", "B"), town.route("B", "A")) == ("AB", None)


@pytest.mark.parametrize("seed", range(6))
def test_random_grids_agree_with_a_search_that_knows_only_the_rules(tmp_path, seed):
    chance = random.Random(seed)
    cells = dict(
        zip("ABCDEFGHIJKLMNOPQRSTUVWXY", itertools.product(range(5), repeat=2), strict=True)
    )
    town = Town(tmp_path, **{name: (100 * x, 100 * y) for name, (x, y) in cells.items()})
    kmh, way_of = {}, {}
    for a, b in itertools.combinations(cells, 2):
        if math.dist(cells[a], cells[b]) == 1:
            limit, oneway = chance.choice((20, 30, 40, 50)), chance.random() < 0.15
            town.way(a + b, {"maxspeed": str(limit), "oneway": "yes" if oneway else "no"})
            for step in (a + b,) if oneway else (a + b, b + a):
                kmh[step], way_of[step] = 0.8 * limit, a + b
    bans = set()
    while len(bans) < 25:
        run = chance.choice(list(kmh))
        for _ in range(chance.randint(1, 3)):
            run += chance.choice([step[1] for step in kmh if step[0] == run[-1]] or run[-1])
        if len(set(run)) == len(run):
            bans.add(run)
            ways = [way_of[a + b] for a, b in itertools.pairwise(run)]
            via = " ".join(ways[1:-1]) or run[1]
            town.restrict(ways[0], via, ways[-1], {"restriction": "no_entry"})

    travel = town.open()
    for start in cells:
        expected = _seconds_from(start, cells, kmh, bans)
        table = travel.table([town[start]], [town[name] for name in cells])
        for name, minutes in zip(cells, table.minutes[0], strict=True):
            if not travel.problem_with(town[name]) and _is_on_street(travel, town, start, name):
                assert 60 * minutes == pytest.approx(expected.get(name, math.inf), abs=0.2)


def _is_on_street(travel, town, *names):
    """A junction that cannot be both reached and left snaps to another street."""
    paths = [(travel.path(town[name], town[name]), town[name]) for name in names]
    return all(math.dist((p.lat[0], p.lon[0]), (own.lat, own.lon)) < 1e-6 for p, own in paths)


def _seconds_from(start, cells, kmh, bans):
    """Dijkstra over the last few junctions passed."""
    best, settled, frontier = {}, set(), [(0.0, start)]
    while frontier:
        seconds, past = heapq.heappop(frontier)
        if past in settled:
            continue
        settled.add(past)
        best.setdefault(past[-1], seconds)
        exits = [step[1] for step in kmh if step[0] == past[-1]]
        exits = [name for name in exits if not (past + name).endswith(tuple(bans))]
        for name in [name for name in exits if name != past[-2:-1]] or exits:
            delay = _turn_seconds(past[-2:] + name, cells) if len(past) > 1 else 0
            drive = 360 / kmh[past[-1] + name]
            heapq.heappush(frontier, (seconds + delay + drive, past[-3:] + name))
    return best


def _turn_seconds(turn, cells):
    before, junction, after = (cells[name] for name in turn)
    if before == after:
        return CAR.u_turn_seconds
    is_corner = set(junction) <= {0, 4}
    return 0 if is_corner or math.dist(before, after) == 2 else CAR.turn_seconds
