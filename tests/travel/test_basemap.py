import os
import re
import sys
import zlib
from types import SimpleNamespace

import msgspec
import pytest
import shapely

from engine.model import InputError, Place
from engine.travel import osm
from engine.travel.basemap import Kind, open_base_map, portable_base_map, unpack
from engine.travel.basemap.packing import pack
from engine.travel.basemap.portable import pack_simplified
from engine.travel.basemap.reader import read_base_map
from tests.shared_data import shared

#: Points are given in thousandths of a degree, in an extract that runs from 0 to 10 each way.
UNIT = 0.001
MISSING = (99, 99)
STREET = ([(1, 1), (1, 9)], {"highway": "residential", "name": "Mill Lane"})


def write_extract(folder, *ways, multipolygon=None):
    """Each way is its points and its tags. A multipolygon, given by its tags, has the untagged."""

    def tags(pairs):
        return "".join(f'<tag k="{key}" v="{value}"/>' for key, value in pairs.items())

    points = dict.fromkeys(point for line, _ in ways for point in line)
    ids = {point: number for number, point in enumerate(points, start=1)}
    lines = ['<osm version="0.6"><bounds minlon="0" minlat="0" maxlon="0.01" maxlat="0.01"/>']
    for (x, y), number in ids.items():
        if (x, y) != MISSING:
            lines.append(f'<node id="{number}" lon="{x * UNIT:.6f}" lat="{y * UNIT:.6f}"/>')
    for number, (line, pairs) in enumerate(ways, start=1):
        nodes = "".join(f'<nd ref="{ids[point]}"/>' for point in line)
        lines.append(f'<way id="{number}">{nodes}{tags(pairs)}</way>')
    if multipolygon:
        numbers = [number for number, (_, pairs) in enumerate(ways, start=1) if not pairs]
        members = "".join(f'<member type="way" ref="{n}" role=""/>' for n in [*numbers, 999])
        pairs = tags({"type": "multipolygon", **multipolygon})
        lines.append(f'<relation id="1">{members}{pairs}</relation>')
    file = folder / "town.osm"
    file.write_text("\n".join([*lines, "</osm>"]))
    return file


def read(folder, *ways, **more):
    return read_base_map(write_extract(folder, *ways, **more), lambda task, share: None)


def covers(layer, x, y):
    return shapely.contains_xy(layer.shapes, x * UNIT, y * UNIT).any()


def test_streets_are_classed_and_the_ways_of_one_street_are_joined(tmp_path):
    base = read(
        tmp_path,
        ([(1, 1), (2, 1)], {"highway": "residential", "name": "Mill Lane"}),
        ([(3, 1), (2, 1)], {"highway": "residential", "name": "Mill Lane"}),
        ([(1, 5), (9, 5)], {"highway": "motorway", "ref": "A 4"}),
        ([(1, 7), (9, 7)], {"highway": "primary", "tunnel": "yes"}),
        ([(1, 8), (9, 8)], {"railway": "subway", "tunnel": "yes"}),
    )
    assert base[Kind.MINOR].names.tolist() == ["Mill Lane"]
    assert base[Kind.MINOR].shapes[0].length == pytest.approx(2 * UNIT)
    assert base[Kind.MOTORWAY].names.tolist() == ["A 4"]
    assert [len(base[kind]) for kind in (Kind.TUNNEL, Kind.PRIMARY, Kind.RAIL)] == [1, 0, 0]


def ways_first(text):
    head, *objects, end = text.splitlines()
    return "\n".join([head, *reversed(objects), end])


def not_yet_uploaded(text):
    return re.sub(r' (id|ref)="', r' \1="-', text)


@pytest.mark.parametrize(
    ("name", "rewrite"),
    [("a.osm", ways_first), ("a.osm", not_yet_uploaded), ("TOWN.OSM", str), ("Łódź.osm", str)],
)
def test_whatever_can_be_routed_on_can_be_drawn(tmp_path, name, rewrite):
    (tmp_path / name).write_text(rewrite(write_extract(tmp_path, STREET).read_text()))
    base = read_base_map(tmp_path / name, lambda task, share: None)
    assert shapely.length(base[Kind.MINOR].shapes) == pytest.approx([8 * UNIT])


@pytest.mark.skipif(sys.platform != "linux", reason="needs file names of any bytes")
@pytest.mark.parametrize("code_page", ["cp1252", "ascii"])
def test_a_map_is_read_whether_or_not_the_code_page_has_its_name(tmp_path, monkeypatch, code_page):
    name = os.fsdecode("Köln.osm".encode("cp1252"))
    file = write_extract(tmp_path, STREET).rename(tmp_path / name)
    if code_page == "ascii":
        monkeypatch.setattr(osm, "os", SimpleNamespace(fsencode=lambda p: str(p).encode("ascii")))
    assert read_base_map(file, lambda task, share: None)[Kind.MINOR].names == ["Mill Lane"]


def test_a_street_that_leaves_the_extract_is_not_drawn_across_the_gap(tmp_path):
    base = read(tmp_path, ([(1, 1), (2, 1), MISSING, (8, 1), (9, 1)], {"highway": "primary"}))
    assert shapely.length(base[Kind.PRIMARY].shapes) == pytest.approx([UNIT, UNIT])


@pytest.mark.parametrize(
    "coast",
    [[(5, -2), (5, 5), (5, 12)], [MISSING, (5, 0.5), (5, 5), (5, 9.5), MISSING]],
    ids=["running past the edge", "stopping short of it"],
)
def test_the_sea_lies_to_the_right_of_the_coastline_and_around_islands(tmp_path, coast):
    island = [(7, 4), (9, 4), (9, 6), (7, 6), (7, 4)]
    shore = {"natural": "coastline"}
    water = read(tmp_path, STREET, (coast, shore), (island, shore))[Kind.WATER]
    assert [covers(water, x, 5) for x in (3, 6, 8)] == [False, True, False]


def test_a_lake_of_several_ways_keeps_its_island(tmp_path):
    banks = [[(2, 2), (8, 2), (8, 8)], [(2, 2), (2, 8), (8, 8)], [(4, 4), (6, 4), (5, 6), (4, 4)]]
    ways = [(bank, {}) for bank in banks]
    water = read(tmp_path, STREET, *ways, multipolygon={"natural": "water"})[Kind.WATER]
    assert [covers(water, x, 5) for x in (1.5, 3, 5)] == [False, True, False]


def test_a_river_cut_by_the_edge_fills_the_side_that_has_no_streets(tmp_path):
    banks = [([(4, -1), (4, 11)], {}), ([(6, -1), (6, 11)], {})]
    east = ([(9, 1), (9, 9)], {"highway": "residential"})
    water = read(tmp_path, STREET, east, *banks, multipolygon={"natural": "water"})[Kind.WATER]
    assert [covers(water, x, 5) for x in (2, 5, 8)] == [False, True, False]


def test_an_extract_without_streets_is_refused(tmp_path):
    with pytest.raises(InputError, match="holds no streets"):
        read(tmp_path, ([(1, 1), (2, 2)], {"waterway": "river"}))


def test_an_extract_is_read_once_and_a_cancelled_reading_leaves_nothing(tmp_path, monkeypatch):
    monkeypatch.setenv("FLEETDESK_CACHE", str(tmp_path))
    file = write_extract(tmp_path, STREET)

    def cancel(task, share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        open_base_map(file, cancel)
    shares = []
    open_base_map(file, lambda task, share: shares.append(share))
    assert shares and shares == sorted(shares)
    assert open_base_map(file, cancel)[Kind.MINOR].names.tolist() == ["Mill Lane"]


def test_midtown_has_both_rivers_and_dry_streets():
    base = open_base_map(shared("osm/manhattan_midtown.osm.pbf"))
    hudson, east_river, herald_square = (-74.011, 40.755), (-73.968, 40.742), (-73.988, 40.750)
    water = shapely.union_all(base[Kind.WATER].shapes)
    wet = [shapely.contains_xy(water, *point) for point in (hudson, east_river, herald_square)]
    assert wet == [True, True, False]
    assert "Chelsea" in base[Kind.NEIGHBOURHOOD].names


def test_packing_keeps_every_shape_and_name(tmp_path):
    park = ([(2, 2), (4, 2), (4, 4), (2, 2)], {"leisure": "park", "name": "Töölö"})
    base = read(tmp_path, STREET, park)
    again = unpack(pack(base))
    for kind in Kind:
        assert again[kind].names.tolist() == base[kind].names.tolist()
        assert shapely.equals_exact(again[kind].shapes, base[kind].shapes, 1e-6).all()


def test_the_portable_map_holds_only_the_area_worked():
    porto, centre = shared("osm/porto.osm.pbf"), Place(lat=41.15, lon=-8.61)
    data = portable_base_map(porto, [centre])
    streets = unpack(data)[Kind.MINOR]
    assert "Rua de Santa Catarina" in streets.names
    assert shapely.total_bounds(streets.shapes) == pytest.approx([-8.63, 41.13, -8.59, 41.17])
    assert len(data) < 100_000


def test_a_portable_map_that_is_too_large_gives_up_buildings_before_streets(tmp_path):
    house = ([(2, 2), (3, 2), (3, 3), (2, 2)], {"building": "yes"})
    small = unpack(pack_simplified(read(tmp_path, STREET, house), points=3))
    assert (len(small[Kind.BUILDING]), len(small[Kind.MINOR])) == (0, 1)


def test_damaged_bytes_get_a_plain_error(tmp_path):
    data = pack(read(tmp_path, STREET))
    wrong_count = msgspec.msgpack.decode(zlib.decompress(data))
    wrong_count["layers"]["minor"]["counts"] = [(500).to_bytes(4, "little")]
    for bad in (b"", b"no map", data[:-30], zlib.compress(msgspec.msgpack.encode(wrong_count))):
        with pytest.raises(InputError, match="damaged"):
            unpack(bad)
