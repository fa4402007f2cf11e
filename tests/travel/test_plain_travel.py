import math
import random

import pytest

from engine.model import Place, RushHour
from engine.travel.direct import PlaneTravel, StraightTravel
from engine.travel.matrix import MatrixTravel
from engine.travel.projection import Projection
from engine.travel.traffic import Traffic

KM_A_DEGREE = 111.195
ROWS = [Place(row=row) for row in range(3)]
PLANE, EARTH = PlaneTravel(30), StraightTravel(60, Projection(lat=0, lon=0))
MATRIX = MatrixTravel(((0, 1, 50), (2, 0, None), (3, 4, 0)), ((0, 5, 6), (7, 0, 8), (None, 9, 0)))
SLOW = Traffic([RushHour(10, 30, 0.5), RushHour(20, 40, 0.5)])


def test_a_leg_on_a_plane_is_a_straight_line_at_the_speed():
    assert PLANE.leg(Place(x=1, y=1), Place(x=4, y=5)) == (10, 5)


@pytest.mark.parametrize(
    ("minutes", "turn"), [(-1, (0, 0, 0, 0)), (5, (1.5, 2, 5, 2.5)), (99, (3, 4, 10, 5))]
)
def test_a_vehicle_can_turn_wherever_it_has_got_to(minutes, turn):
    point = PLANE.turning_point(Place(x=0, y=0), Place(x=3, y=4), minutes)
    assert (point.place.x, point.place.y, point.minutes, point.km) == turn


@pytest.mark.parametrize(
    ("a", "b", "degrees"),
    [((0, 0), (1, 0), 1), ((0, 179.5), (0, -179.5), 1), ((60, 0), (60, 180), 60)],
)
def test_a_great_circle_may_cross_the_date_line_or_a_pole(a, b, degrees):
    a, b = (Place(lat=lat, lon=lon) for lat, lon in (a, b))
    km = degrees * KM_A_DEGREE
    assert EARTH.leg(a, b) == pytest.approx((km, km), rel=1e-5)
    turn = EARTH.turning_point(a, b, km / 4).place
    parts = EARTH.leg(a, turn)[1], EARTH.leg(turn, b)[1]
    assert parts == pytest.approx((km / 4, 3 * km / 4), rel=1e-5)


def test_a_matrix_is_read_by_row_and_an_empty_cell_in_either_table_is_no_way():
    legs = [MATRIX.leg(ROWS[a], ROWS[b]) for a, b in ((0, 1), (1, 0), (0, 2), (1, 2), (2, 0))]
    assert legs == [(1, 5), (2, 7), (50, 6), (math.inf, math.inf), (math.inf, math.inf)]


def test_a_matrix_with_no_coordinates_is_drawn_by_its_driving_times():
    travel = MatrixTravel(((0, 3, 4), (3, 0, 5), (4, 5, 0)), None)
    a, b, c = map(travel.xy, ROWS)
    assert [math.dist(a, b), math.dist(a, c), math.dist(b, c)] == pytest.approx([3, 4, 5])
    assert travel.place_at(*c) == ROWS[2]
    assert travel.leg(ROWS[0], ROWS[1]) == (3, 0)


@pytest.mark.parametrize(
    ("travel", "places"),
    [
        (PLANE, [Place(x=x, y=x * x) for x in range(3)]),
        (EARTH, [Place(lat=20 * x, lon=50 * x) for x in range(3)]),
        (MATRIX, ROWS),
    ],
)
def test_a_table_holds_the_single_legs(travel, places):
    table = travel.table(places[1:], places)
    for row, a in enumerate(places[1:]):
        for column, b in enumerate(places):
            cell = table.minutes[row, column], table.km[row, column]
            assert cell == pytest.approx(travel.leg(a, b))


@pytest.mark.parametrize(
    ("leave", "minutes", "arrive"), [(0, 10, 10), (5, 10, 20), (20, 1, 24), (0, 30, 47.5)]
)
def test_speed_changes_during_a_leg_and_overlapping_rush_hours_multiply(leave, minutes, arrive):
    assert SLOW.arrival(leave, minutes) == arrive
    assert SLOW.departure(arrive, minutes) == leave
    assert SLOW.covered(leave, arrive) == minutes


def test_leaving_later_never_arrives_sooner():
    chance = random.Random(0)
    leaves = sorted(chance.uniform(0, 50) for _ in range(200))
    arrivals = [SLOW.arrival(leave, 7) for leave in leaves]
    assert arrivals == sorted(arrivals)


def test_no_way_stays_no_way_in_a_rush_hour():
    assert SLOW.arrival(15, math.inf) == math.inf
