import zipfile

import pytest
import xlsxwriter

import resources
from engine.formats import files
from engine.formats.scenario import read_scenario
from engine.formats.sheets import Context, Sheet, delimited, workbook
from engine.model import InputError, Place
from tests.formats.samples import PLACES, TRIP, problems, trips, understood
from tests.shared_data import shared


def test_a_german_excel_file_is_the_same_as_the_clean_one():
    clean, german = (Sheet.open(shared(f"../sheets/{n}.csv")) for n in ("clean", "german_excel"))
    assert german.read().requests == clean.read().requests
    assert [request.id for request in clean.read().requests] == ["A1", "A2", "007"]


def test_a_broker_export_has_its_appointments_as_deadlines():
    rows = understood(Sheet.open(shared("../sheets/broker_export.csv")))
    assert [row["notes"] for row in rows] == [None, "=1+1", "<b>walker</b>"]
    assert rows[2]["due"] == "2026-03-18T00:30:00"


def test_bad_rows_are_listed_and_the_good_ones_come_in():
    reading = Sheet.open(shared("../sheets/some_bad_rows.csv")).read()
    assert [request.id for request in reading.requests] == ["C1", "C7"]
    assert {problem.row for problem in reading.problems} == {3, 4, 5, 6, 7}
    assert "is read as pickup_latest" in reading.warnings[0]


@pytest.mark.parametrize(
    ("name", "good"),
    [
        ("green_tripdata_2013-09", 98),
        ("yellow_tripdata_2014-01", 96),
        ("yellow_tripdata_2016-01", 97),
        ("JC-202102-citibike-tripdata_first1500", 1466),
    ],
)
def test_trip_exports_need_no_mapping(name, good):
    reading = Sheet.open(shared(f"trips/{name}.csv")).read()
    assert len({request.id for request in reading.requests}) == good
    assert all(
        r.due is None and r.load >= 1 and r.dropoff.place.lon < -73 for r in reading.requests
    )


@pytest.mark.parametrize(
    "header",
    [
        "Trip_Pickup_DateTime,Trip_Dropoff_DateTime,Start_Lat,Start_Lon,End_Lat,End_Lon",
        "starttime,stoptime,start station latitude,start station longitude,"
        "end station latitude,end station longitude",
        "Trip Start Timestamp,Trip End Timestamp,Pickup Centroid Latitude,"
        "Pickup Centroid Longitude,Dropoff Centroid Latitude,Dropoff Centroid Longitude",
    ],
)
def test_other_exports_start_when_received_and_their_end_is_not_used(header):
    [request] = Sheet.pasted(f"{header}\n2015-01-20 00:10,2015-01-20 00:30,{TRIP}").read().requests
    assert (request.received, request.due, request.dropoff.place.lon) == (10, None, 6.09)


def test_zone_ids_are_not_places():
    with pytest.raises(InputError, match="no coordinates or addresses"):
        Sheet.pasted("pickup_datetime,PULocationID,DOLocationID\n2019-06-01 00:55,145,7").read()


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("From", "50.77, 6.08"),
        ("From", "(50,77; 6,08)"),
        ("Origin", "50.77°N 6.08°E"),
        ("Pickup location", "POINT (6.08 50.77)"),
        ("Pickup (lon, lat)", "6.08,50.77"),
    ],
)
def test_a_place_may_be_one_cell(heading, cell):
    [request] = Sheet.pasted(f"id\t{heading}\n1\t{cell}").read().requests
    assert request.pickup.place == Place(lat=50.77, lon=6.08)


def test_a_sheet_that_is_swapped_throughout_is_caught_by_where_the_fleet_is():
    [cause, _] = problems(trips("load", "1"), near=Place(lat=6.1, lon=50.8))
    assert "swapped" in cause


def test_addresses_are_looked_up_and_unknown_ones_reported():
    context = Context.of(read_scenario(resources.DEMO))
    sheet = Sheet.pasted("id,Address,House number\na,Mikonkatu,8\nb,Nowhere Avenue,1")
    reading = sheet.read(context)
    assert reading.requests[0].dropoff.place.lat == pytest.approx(60.17, abs=0.005)
    assert [(problem.row, problem.heading) for problem in reading.problems] == [(3, "Address")]


def test_thousands_or_decimals_are_asked_about_when_nothing_tells():
    sheet = Sheet.pasted("id;x;y;load\na;1;2;1.250")
    assert [question.key for question in sheet.read().questions] == ["decimal"]
    sheet.answer("decimal", "comma")
    assert sheet.read().requests[0].load == 1250


def test_a_cell_is_corrected_in_place():
    sheet = trips("load", "1", "two")
    [problem] = sheet.read().problems
    sheet.correct(problem.row, problem.column, "2")
    assert [request.load for request in sheet.read().requests] == [1, 2]


def test_a_corrected_mapping_is_remembered_for_that_layout_alone():
    sheet = trips("Kollit", "3")
    assert 'Not used: "Kollit"' in sheet.read().warnings
    sheet.assign(5, "load")
    sheet.remember_layout()
    again = trips("KOLLIT", "4")
    assert again.recall_layout()
    assert again.read().requests[0].load == 4
    assert not trips("Kollit,notes", "4,").recall_layout()


def test_a_corrected_sheet_without_ids_updates_and_doubles_nothing():
    def read(*rows):
        return Sheet.pasted("\n".join([f"{PLACES},ready,load", *rows])).read()

    first = read(f"{TRIP},9:00,1", f"{TRIP},9:00,1", f"{TRIP},10:00,1")
    known = {request.id: request for request in first.requests}
    again = read(f"{TRIP},8:00,7", f"{TRIP},9:00,1", f"{TRIP},9:00,1", f"{TRIP},10:00,5")
    new, changed = again.changes(known)
    assert (len(known), [r.load for r in new], [r.load for r in changed]) == (3, [7], [5])


def test_a_stray_separator_is_not_read_as_shifted_cells():
    assert "separator too many" in problems(trips("notes,load", "ring, 2,3"))[0]


def test_a_quotation_mark_left_open_does_not_swallow_rows():
    with pytest.raises(InputError, match="row 2: a quotation mark is never closed"):
        trips("notes", '"ring twice', "fine")


def test_progress_can_cancel():
    def cancel(task, share):
        raise TimeoutError

    with pytest.raises(TimeoutError):
        trips("load", "1").read(progress=cancel)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
        (b"\n" * (delimited.MAX_ROWS + 200), "limit of 1,000,000 rows"),
    ],
    ids=["empty", "picture", "xlsx", "xls", "long"],
)
def test_what_is_no_sheet_is_refused(content, message, tmp_path):
    (tmp_path / "a").write_bytes(content)
    with pytest.raises(InputError, match=message):
        Sheet.open(tmp_path / "a")


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "a.csv").open("wb") as file:
        file.truncate(files.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit of 200 MB"):
        Sheet.open(tmp_path / "a.csv")


def test_a_workbook_that_unpacks_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 10**6)
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", " " * 2 * 10**6)
    with pytest.raises(InputError, match="when unpacked"):
        Sheet.open(tmp_path / "a.xlsx")


def test_a_stray_cell_far_away_does_not_exhaust_memory(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        page = book.add_worksheet()
        page.write("A1", "id")
        page.write("XFD2000", "x")
    with pytest.raises(InputError, match="cells"):
        Sheet.open(tmp_path / "a.xlsx")
