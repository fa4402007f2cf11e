"""The map on a plane: what it draws, and how the mouse moves it."""

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt

from engine.model import Place, Scenario, StopKind, TravelSettings, Vehicle
from engine.routing.quote import Offer, Quote
from engine.shift import events
from engine.shift.views.units import Units
from engine.travel import open_travel
from gui import theme
from gui.desk_model import Selection
from gui.map.fleet import names_by_spot
from gui.map.itinerary import Line
from gui.map.margins import scale_bar
from gui.map.open_work import OpenWork
from tests.gui.map_desk import MapDesk, at, stop, trip

FLEET = (Vehicle("Van 1", at(0, 0)), Vehicle("Van 2", at(10, 8), driver="<b>Relief</b>"))
PLANE = Scenario("Plane", TravelSettings("plane"), FLEET)


@pytest.fixture
def desk(qtbot):
    yield MapDesk(qtbot, PLANE, open_travel(PLANE))
    theme.use(theme.LIGHT)


def colour_at(desk, place):
    return desk.settle().pixelColor(desk.pixel(place)).name()


def test_a_click_selects_a_vehicle_or_a_request_and_one_on_nothing_clears(desk):
    desk.receive(trip("R-1", at(3, 3), at(6, 3)))
    desk.click(at(10, 8))
    assert desk.model.selection == Selection("vehicle", "Van 2")
    desk.click(at(3, 3))
    assert desk.model.selection == Selection("request", "R-1")
    desk.click(at(5, 7))
    assert desk.model.selection is None


def test_clicking_a_pile_again_reaches_everything_in_it(desk):
    desk.receive(trip("R-1", at(0, 0), at(6, 3)), trip("R-2", at(0, 0), at(6, 5)))
    reached = set()
    for _ in range(3):
        desk.click(at(0, 0))
        reached.add(desk.model.selection.id)
    assert reached == {"Van 1", "R-1", "R-2"}


def test_the_wheel_zooms_about_the_cursor_also_in_small_turns(desk):
    cursor, before = desk.pixel(at(2, 6)), desk.camera.scale
    for _ in range(24):
        desk.wheel(cursor, 10)
    assert desk.camera.scale == pytest.approx(2 * before)
    assert (desk.pixel(at(2, 6)) - cursor).manhattanLength() <= 3


def test_a_drag_pans_and_keeps_the_selection(desk):
    desk.model.select_vehicle("Van 1")
    before = desk.pixel(at(5, 5))
    desk.drag(QPoint(300, 300), QPoint(380, 260))
    assert desk.pixel(at(5, 5)) == before + QPoint(80, -40)
    assert desk.model.selected_vehicle == "Van 1"


def test_the_view_never_moves_by_itself_but_fit_shows_everything(desk):
    before = desk.camera
    desk.receive(trip("R-1", at(90, 90), at(95, 95)))
    desk.model.select_request("R-1")
    desk.change(now=3.0)
    assert desk.camera == before
    desk.press(desk.view.overlay.fit)
    assert all(desk.view.rect().contains(desk.pixel(place)) for place in (at(0, 0), at(90, 90)))


def test_revealing_moves_the_view_only_for_what_is_out_of_sight(desk):
    desk.receive(trip("Near", at(3, 3), at(6, 3)), trip("Far", at(90, 90), at(95, 95)))
    before = desk.camera
    desk.model.select_request("Near")
    desk.model.reveal_requested.emit()
    assert desk.camera == before
    desk.model.select_request("Far")
    desk.model.reveal_requested.emit()
    assert desk.view.rect().contains(desk.pixel(at(95, 95)))


def test_a_followed_vehicle_stays_in_the_middle_until_the_map_is_dragged(desk):
    desk.happen(events.VehicleDeparted(0.0, "Van 1", at(8, 0), 8.0, 8.0))
    desk.click(at(0, 0))
    desk.press(desk.view.overlay.follow)
    desk.change(now=2.0)
    assert desk.camera[:2] == pytest.approx((2, 0))
    desk.drag(QPoint(300, 300), QPoint(300, 350))
    desk.change(now=6.0)
    assert desk.camera.x == pytest.approx(2)


def test_hovering_describes_a_vehicle_in_plain_text(desk, qtbot):
    card = desk.view.overlay.card
    qtbot.mouseMove(desk.surface, desk.pixel(at(10, 8)))
    qtbot.waitUntil(card.isVisible)
    assert card.text().startswith("Van 2 · <b>Relief</b>\nIdle")
    assert card.textFormat() == Qt.TextFormat.PlainText
    assert desk.view.rect().contains(card.geometry())


def test_on_time_at_risk_and_late_differ_in_shape_as_well_as_colour(desk):
    places = [at(3, 2), at(3, 4), at(3, 6)]
    dues = {"On time": 60.0, "At risk": 21.0, "Late": 10.0}
    pairs = zip(dues.items(), places, strict=True)
    desk.receive(*(trip(key, place, at(8, 4), due=due) for (key, due), place in pairs))
    stops = [stop("pickup", key, 5) for key in dues] + [stop("dropoff", key, 20) for key in dues]
    image = desk.plan("Van 1", *stops)

    def dark_pixels(place):
        square = [QPoint(x, y) for x in range(-10, 11) for y in range(-10, 11)]
        centre = desk.pixel(place)
        return {p.toTuple() for p in square if image.pixelColor(centre + p).lightness() < 150}

    on_time, at_risk, late = map(dark_pixels, places)
    assert min(len(on_time ^ at_risk), len(at_risk ^ late), len(late ^ on_time)) > 50


def test_the_selected_route_is_drawn_with_numbered_stops_and_the_rest_fades(desk):
    desk.receive(trip("R-1", at(4, 0), at(4, 6)))
    desk.plan("Van 1", stop("pickup", "R-1", 4), stop("dropoff", "R-1", 10))
    on_route, other_vehicle = at(4, 0.4), at(10.125, 8)
    assert colour_at(desk, on_route) != theme.LIGHT.accent
    assert colour_at(desk, other_vehicle) == theme.LIGHT.vehicle
    desk.click(at(0, 0))
    assert colour_at(desk, on_route) == theme.LIGHT.accent
    assert colour_at(desk, other_vehicle) != theme.LIGHT.vehicle
    calls = desk.view.picture.route.itinerary.calls
    assert [(call.number, call.place) for call in calls] == [(1, at(4, 0)), (2, at(4, 6))]


def test_only_the_new_legs_of_an_offer_are_dashed(desk):
    desk.receive(trip("Old", at(4, 0), at(8, 0)), trip("New", at(5, 3), at(7, 3)))
    first, last = stop("pickup", "Old", 4), stop("dropoff", "Old", 14)
    desk.plan("Van 1", first, last)
    plan = (first, stop("pickup", "New", 7), stop("dropoff", "New", 9), last)
    offer = Offer("Van 1", 4.0, 4.0, 7.0, 9.0, 0.0, (), at(0, 0), plan)
    desk.change(quotes={"New": Quote("New", (offer,))})
    desk.click(at(5, 3))
    lines = desk.view.picture.route.lines
    starts = {line: [shape.coords[0] for shape in lines[line]] for line in Line}
    assert starts[Line.PLANNED] == [(0, 0)]
    assert starts[Line.OFFERED] == [(4, 0), (5, 3), (7, 3)]
    assert starts[Line.ASIDE] == [(4, 0)]


def test_a_served_request_leaves_the_map_but_still_shows_its_trip_when_selected(desk):
    desk.receive(trip("R-1", at(0, 0), at(4, 4)))
    desk.plan("Van 1", stop("pickup", "R-1", 0), stop("dropoff", "R-1", 6))
    desk.happen(
        events.StopBegan(0.0, "Van 1", StopKind.PICKUP, "R-1"),
        events.StopFinished(0.0, "Van 1"),
        events.VehicleDeparted(0.0, "Van 1", at(4, 4), 6.0, 5.7),
        events.StopBegan(6.0, "Van 1", StopKind.DROPOFF, "R-1"),
        events.StopFinished(6.0, "Van 1"),
    )
    assert desk.view.picture.work.ids == []
    desk.model.select_request("R-1")
    assert colour_at(desk, at(1, 1)) == theme.LIGHT.accent


def test_standby_posts_are_drawn(desk):
    around = desk.view.rect().adjusted(300, 200, -300, -200)
    before = desk.settle().copy(around)
    assert desk.happen(events.PostsChanged(0.0, (at(5, 4),))).copy(around) != before


def test_the_map_follows_the_theme(desk):
    theme.use(theme.DARK)
    assert colour_at(desk, at(5.5, 4.5)) == theme.DARK.land


def test_a_matrix_without_coordinates_is_laid_out_and_clickable(qtbot):
    minutes = ((0.0, 9.0, 7.0), (9.0, 0.0, 5.0), (7.0, 5.0, 0.0))
    fleet = tuple(Vehicle(f"Van {row}", Place(row=row)) for row in range(3))
    scenario = Scenario("Matrix", TravelSettings("matrix", minutes=minutes), fleet)
    desk = MapDesk(qtbot, scenario, open_travel(scenario))
    desk.click(Place(row=2))
    assert desk.model.selected_vehicle == "Van 2"


def test_a_shift_without_vehicles_can_be_shown_and_fitted(qtbot):
    scenario = Scenario("Empty", TravelSettings("plane"))
    desk = MapDesk(qtbot, scenario, open_travel(scenario))
    desk.press(desk.view.overlay.fit)
    desk.model.reveal_requested.emit()
    assert desk.camera.km(QPointF(400, 300)) == (0, 0)


@pytest.mark.parametrize(
    ("pixels_per_km", "units", "pixels", "words"),
    [
        (20, Units.KILOMETRES, 100, "5 km"),
        (400, Units.KILOMETRES, 80, "200 m"),
        (20, Units.MILES, 64.37, "2 mi"),
        (400, Units.MILES, 60.96, "500 ft"),
    ],
)
def test_the_scale_bar_is_a_round_distance_of_true_length(pixels_per_km, units, pixels, words):
    assert scale_bar(pixels_per_km, units) == (pytest.approx(pixels, abs=0.01), words)


def test_vehicles_that_hide_each_other_share_one_name():
    at_the_base = {f"Van {n}": (50.0, 60.0 + n / 10) for n in range(1, 6)}
    names = names_by_spot(at_the_base | {"Bike": (70.0, 60.0)})
    assert names == {(50.0, 60.1): "Van 1 and 4 more", (70.0, 60.0): "Bike"}


def test_open_work_that_is_renewed_in_pieces_comes_out_whole(desk):
    for key, vehicle in (("R-1", "Van 1"), ("R-2", "Van 2")):
        desk.receive(trip(key, at(3, 3), at(6, 3)))
        desk.plan(vehicle, stop("pickup", key, 5), stop("dropoff", key, 9))
    work = OpenWork(desk.view.picture.ground)
    assert not work.renew(desk.model.state, seconds=-1)
    assert len(work.ids) == 1
    work.renew(desk.model.state, seconds=-1)
    assert work.renew(desk.model.state, seconds=-1)
    assert work.ids == ["R-1", "R-2"]
    assert work.positions.tolist() == [[3, 3], [3, 3]]
