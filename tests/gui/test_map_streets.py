"""The map on the demo's streets."""

import itertools
from pathlib import Path as File

import numpy as np
import pytest
import shapely
from PySide6.QtCore import QPoint, Qt

import resources
from engine.model import Place, Scenario, TravelSettings, Vehicle
from engine.shift import events
from engine.travel import Path, Projection, open_travel
from engine.travel.basemap import open_base_map, portable_base_map
from gui import theme
from gui.map import tiles
from gui.map.camera import scale_at
from gui.map.itinerary import Line
from gui.map.labels import Labels
from gui.map.tile_painter import TILE
from tests.gui.map_desk import MapDesk, stop, trip

EXTRACT = File(resources.__file__).parent / "scenarios" / "helsinki" / "helsinki.osm.pbf"
STATION = Place(lat=60.17045, lon=24.94130)
MARKET = Place(lat=60.16720, lon=24.95120)
BAY = Place(lat=60.17730, lon=24.94680)
FLEET = (Vehicle("Van 1", STATION), Vehicle("Van 2", Place(lat=60.1785, lon=24.9500)))
HELSINKI = Scenario("Helsinki", TravelSettings("roads", map=str(EXTRACT)), FLEET)


@pytest.fixture(scope="module")
def roads():
    return open_travel(HELSINKI)


@pytest.fixture
def desk(qtbot, roads):
    return MapDesk(qtbot, HELSINKI, roads, area=[MARKET])


@pytest.fixture
def replay(qtbot):
    """On a computer that lacks the extract."""
    return MapDesk(
        qtbot, HELSINKI, None, replay=True, area=[MARKET], base_map=portable_base_map(EXTRACT)
    )


def test_a_replay_without_the_extract_shows_the_base_map_from_its_log(replay):
    assert replay.settle().pixelColor(replay.pixel(BAY)).name() == theme.LIGHT.water


def test_a_vehicle_follows_the_logged_path_at_the_pace_of_each_street(replay):
    end = Place(lat=STATION.lat + 0.002, lon=STATION.lon + 0.004)
    lat, lon = (STATION.lat, STATION.lat, end.lat), (STATION.lon, end.lon, end.lon)
    replay.happen(events.VehicleDeparted(0.0, "Van 1", end, 8.0, 0.4, Path(lat, lon, (0, 1, 4))))
    picture = replay.view.picture
    for now, north, east in ((1, 0, 0.002), (5, 0.001, 0.004), (9, 0.002, 0.004)):
        replay.change(now=now)
        expected = picture.ground.xy(Place(lat=STATION.lat + north, lon=STATION.lon + east))
        assert picture.fleet.position_of("Van 1") == pytest.approx(expected, abs=1e-6)


def test_a_damaged_base_map_is_reported_and_the_shift_is_still_shown(qtbot):
    desk = MapDesk(qtbot, HELSINKI, None, replay=True, base_map=b"no map")
    qtbot.waitUntil(lambda: "damaged" in desk.view.overlay.status.text())
    desk.click(STATION)
    assert desk.model.selected_vehicle == "Van 1"


def test_a_closed_street_is_still_marked_without_the_extract(replay):
    image = replay.happen(events.StreetsClosed(0.0, (MARKET,)))
    assert image.pixelColor(replay.pixel(MARKET) + QPoint(0, 5)).name() == theme.LIGHT.late


def test_other_tiles_stand_in_straight_after_a_zoom(replay):
    replay.wheel(replay.pixel(BAY), 240)
    assert replay.view.grab().toImage().pixelColor(replay.pixel(BAY)).name() == theme.LIGHT.water


def test_the_tile_cache_stays_bounded(replay, monkeypatch):
    monkeypatch.setattr(tiles, "CACHE_BYTES", 20 * 2**20)
    for _ in range(8):
        replay.wheel(QPoint(400, 300), 60)
        replay.settle()
    assert 0 < replay.view.picture.backdrop.tiles.cached_bytes <= 26 * 2**20


@pytest.mark.parametrize("level", [34, 38, 42])
def test_names_never_overlap_and_every_tile_that_one_touches_has_it(qapp, level):
    base = open_base_map(EXTRACT).flattened(Projection(lat=STATION.lat, lon=STATION.lon))
    labels = Labels(base, scale_at(level))
    corners = np.random.default_rng(level).permutation(list(np.ndindex(4, 4))) * TILE - 2 * TILE
    boxes = [(x, y, x + TILE, y + TILE) for x, y in corners.tolist()]
    painted = {box: set(labels.touching(box)) for box in boxes}
    everything = set().union(*painted.values())
    assert "Mannerheimintie" in {label.text for label in everything}
    for a, b in itertools.combinations(everything, 2):
        assert not a.outline.intersects(b.outline)
    for box, label in itertools.product(boxes, everything):
        assert label in painted[box] or not label.outline.intersects(shapely.box(*box))


def test_a_route_runs_along_the_streets(desk, roads):
    desk.receive(trip("R-1", STATION, MARKET))
    desk.plan("Van 1", stop("pickup", "R-1", 0), stop("dropoff", "R-1", 5))
    desk.model.select_vehicle("Van 1")
    desk.settle()
    (line,) = desk.view.picture.route.lines[Line.PLANNED]
    assert len(line.coords) > 10
    assert line.length == pytest.approx(roads.leg(STATION, MARKET)[1], rel=0.05)


def test_a_street_is_closed_and_reopened_from_the_menu(desk, qtbot, roads):
    path = roads.path(STATION, MARKET)
    street = Place(lat=np.mean(path.lat[5:7]), lon=np.mean(path.lon[5:7]))
    desk.choose(desk.menu(street), "Close this street")
    qtbot.waitUntil(lambda: bool(desk.model.state.closed_streets))
    (closed,) = desk.model.state.closed_streets
    assert roads.xy(closed) == pytest.approx(roads.xy(street), abs=0.005)
    middle = desk.view.picture.ground.street_at(closed).interpolate(0.5, normalized=True)
    sign = desk.camera.pixel(middle.x, middle.y).toPoint()
    assert desk.settle().pixelColor(sign + QPoint(0, 5)).name() == theme.LIGHT.late
    desk.choose(desk.menu(street), "Reopen this street")
    assert desk.model.state.closed_streets == ()


def test_closing_a_street_in_the_bay_closes_none(desk, qtbot):
    desk.wheel(desk.pixel(BAY), 480)
    desk.choose(desk.menu(BAY), "Close this street")
    qtbot.waitUntil(lambda: bool(desk.notices))
    assert desk.model.state.closed_streets == ()
    assert desk.notices == ["There is no street for vehicles there."]


def test_what_is_here_marks_the_nearest_address(desk, qtbot):
    desk.choose(desk.menu(MARKET), "What is here?")
    qtbot.waitUntil(lambda: desk.view.picture.marked is not None, timeout=30_000)
    marked = desk.view.picture.marked
    assert "esplanadi" in marked.label or "Unioninkatu" in marked.label


def test_a_typed_address_is_brought_to_the_middle(desk, qtbot):
    search = desk.view.search
    desk.view.start_search()
    qtbot.keyClicks(search, "mikonkatu 8")
    popup = search.suggestions.popup()
    qtbot.waitUntil(popup.isVisible, timeout=30_000)
    qtbot.keyClick(popup, Qt.Key.Key_Return)
    marked = desk.view.picture.marked
    assert marked.label.startswith("Mikonkatu 8")
    assert (desk.pixel(marked) - QPoint(400, 300)).manhattanLength() <= 2


def test_text_that_matches_no_address_says_so_and_moves_nothing(desk, qtbot):
    search, before = desk.view.search, desk.camera
    qtbot.keyClicks(search, "zzzzqqqq")
    popup = search.suggestions.popup()
    qtbot.waitUntil(popup.isVisible, timeout=30_000)
    assert popup.model().index(0, 0).data() == "Nothing matches"
    qtbot.keyClick(popup, Qt.Key.Key_Return)
    assert (desk.view.picture.marked, desk.camera) == (None, before)
