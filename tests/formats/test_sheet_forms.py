"""Random tables, saved in each of the ways that people save them, read back the same."""

import csv
import io
import random
from datetime import datetime, timedelta

import pytest

from engine.formats.sheets import Context, Sheet
from engine.model import Place, Request, Task
from tests.formats.samples import write_ods, write_xls, write_xlsx

START = datetime(2026, 3, 17)
NAMES = ["Café Müller", 'The "Best" Shop', "Salt; Pepper, & Co", "=1+1", "<b>Büro</b>", "a|b"]
HEADINGS = {
    "id": ["id", "Order No.", "Trip #", "Booking Ref"],
    "pickup_lat": ["pickup_lat", "PU Lat", "Origin Latitude", "fromLat", "lat_from"],
    "pickup_lon": ["pickup_lon", "PU Lng", "Origin Longitude", "From Long"],
    "dropoff_lat": ["dropoff_lat", "DO Lat", "Drop-off latitude", "dest_lat"],
    "dropoff_lon": ["dropoff_lon", "DO Lng", "To Lon", "Delivery Longitude"],
    "earliest": ["pickup_earliest", "PU Time", "Ready", "Requested Pickup Time"],
    "due": ["due", "Appointment", "Deadline"],
    "load": ["load", "Pax", "Qty", "Load (kg)"],
    "name": ["name", "Customer"],
    "phone": ["phone", "Tel."],
}
TIME_FORMS = [
    "{:%Y-%m-%d %H:%M}".format,
    "{:%Y-%m-%dT%H:%M:%S}+01:00".format,
    "{:%d.%m.%Y %H:%M}".format,
    "{:%d/%m/%y %H:%M:%S}".format,
    "{:%m/%d/%Y %I:%M %p}".format,
    "{:%a, %d %b %Y %H:%M}".format,
    "{:%B %d, %Y %I:%M%p}".format,
    lambda moment: (moment - datetime(1899, 12, 30)) / timedelta(days=1),
]


def random_requests(draw):
    def place():
        return Place(lat=round(draw.uniform(50, 51), 5), lon=round(draw.uniform(6, 7), 5))

    return [
        Request(
            f"{number:03}",
            Task(place(), earliest := float(draw.randrange(1440))),
            Task(place()),
            due=earliest + draw.randrange(600),
            load=draw.choice([1.0, 2.5, 1250.0, 1.125]),
            name=draw.choice(NAMES),
            phone=f"0{draw.randrange(10**9)}",
        )
        for number in range(draw.randint(1, 12))
    ]


def untidy_table(requests, draw, write_time):
    keys = draw.sample(list(HEADINGS), len(HEADINGS))
    case = draw.choice([str, str.upper, str.lower, " {} ".format])
    rows = [[case(draw.choice(HEADINGS[key])) for key in keys]]
    for request in requests:
        pickup, dropoff = request.pickup.place, request.dropoff.place
        times = (START + timedelta(minutes=at) for at in (request.ready, request.due))
        cells = [request.id, pickup.lat, pickup.lon, dropoff.lat, dropoff.lon]
        cells += [*map(write_time, times), request.load, request.name, request.phone]
        by_key = dict(zip(HEADINGS, cells, strict=True))
        rows += [[by_key[key] for key in keys]] + [[""] * len(keys)] * (draw.random() < 0.2)
    if draw.random() < 0.5:
        rows = [["Orders, Tuesday"], [""], *rows, [""], ["Total", "", len(requests)]]
    return [["", *row] for row in rows] if draw.random() < 0.3 else rows


def read(path):
    reading = Sheet.open(path).read(Context(start=START, timezone="Europe/Berlin"))
    assert not reading.problems
    return list(reading.requests)


@pytest.mark.parametrize("seed", range(120))
def test_a_text_table_reads_the_same_however_it_is_saved(seed, tmp_path):
    draw = random.Random(seed)
    requests = random_requests(draw)
    separator, mark, line_end = map(draw.choice, (",;\t|", ".,", ["\n", "\r\n", "\r"]))
    pad = draw.choice(["", " "])
    text = io.StringIO()
    text.write(draw.choice(["", f"sep={separator}{line_end}"]))
    csv.writer(text, delimiter=separator, lineterminator=line_end).writerows(
        [(cell if isinstance(cell, str) else str(cell).replace(".", mark)) + pad for cell in row]
        for row in untidy_table(requests, draw, draw.choice(TIME_FORMS))
    )
    encoding = draw.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
    (tmp_path / "orders.csv").write_bytes(text.getvalue().encode(encoding))
    assert read(tmp_path / "orders.csv") == requests


@pytest.mark.parametrize("write", [write_xlsx, write_xls, write_ods])
@pytest.mark.parametrize("seed", range(10))
def test_a_workbook_reads_the_same_as_text(seed, write, tmp_path):
    draw = random.Random(seed)
    requests = random_requests(draw)
    write_time = draw.choice(TIME_FORMS) if seed % 2 else lambda moment: moment
    write(tmp_path / "orders", Cover=[["Week 12"]], Orders=untidy_table(requests, draw, write_time))
    assert read(tmp_path / "orders") == requests


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Hämeenlinnan Pyörä – Señor Crêpe"),
        ("cp1250", "Piekarnia Łódź, ulica Świętokrzyska, zażółć gęślą"),
        ("cp1251", "Пекарня на улице Ленина, позвонить заранее"),
    ],
)
def test_a_code_page_is_detected_and_named(encoding, name, tmp_path):
    (tmp_path / "a.csv").write_bytes(f"id;x;y;name\n1;2;3;{name}\n".encode(encoding))
    reading = Sheet.open(tmp_path / "a.csv").read()
    assert reading.requests[0].name == name
    assert encoding in reading.warnings[0]


def test_one_stray_byte_does_not_garble_the_rest_of_a_unicode_file(tmp_path):
    (tmp_path / "a.csv").write_bytes(
        "id,x,y,name\n1,2,3,Öljy-Mäkelä Åbö\n2,2,3,".encode() + b"\xe9"
    )
    assert Sheet.open(tmp_path / "a.csv").read().requests[0].name == "Öljy-Mäkelä Åbö"


def test_a_long_list_of_skills_is_not_taken_for_the_separator():
    sheet = Sheet.pasted("id,start_x,start_y,skills,capacity\nvan,0,0,a;b;c;d;e;f;g,2")
    assert sheet.read().vehicles[0].skills == tuple("abcdefg")
