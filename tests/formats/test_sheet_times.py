from datetime import datetime

import pytest

from engine.formats.sheets import Context
from tests.formats.samples import problems, trips, understood


@pytest.mark.parametrize(
    ("cell", "opens", "closes"),
    [
        ("8:00-9:30", "08:00:00", "09:30:00"),
        ("08:00:00-09:30:00", "08:00:00", "09:30:00"),
        ("9-11", "09:00:00", "11:00:00"),
        ("0830-0945", "08:30:00", "09:45:00"),
        ("11 to 1 pm", "11:00:00", "13:00:00"),
        ("2-4pm", "14:00:00", "16:00:00"),
        ("8.30 – 9.15 Uhr", "08:30:00", "09:15:00"),
        ("12:05 AM - noon", "00:05:00", "12:00:00"),
        ("2026-03-17 23:30-00:15", "2026-03-17T23:30:00", "2026-03-18T00:15:00"),
        ("2026-03-17T08:00/2026-03-17T09:00", "2026-03-17T08:00:00", "2026-03-17T09:00:00"),
    ],
)
@pytest.mark.parametrize("heading", ["Pickup window", "Pickup time"])
def test_a_window_in_one_cell_has_two_ends(heading, cell, opens, closes):
    [row] = understood(trips(heading, cell))
    assert (row["pickup_earliest"], row["pickup_latest"]) == (opens, closes)


@pytest.mark.parametrize("date", ["17.3.2026", "3/17/26", "17-Mar-26", "20260317", "46098"])
@pytest.mark.parametrize("clock", ["8:30 AM", "0830", "8.30", "0.354166667"])
def test_date_and_time_columns_are_joined(date, clock):
    [row] = understood(trips("Date,Pickup time", f"{date},{clock}"))
    assert row["pickup_earliest"] == "2026-03-17T08:30:00"


def test_an_offset_west_of_greenwich_is_not_a_window():
    [row] = understood(trips("pickup_earliest", "2026-03-17 03:00:00-05:00"), timezone="UTC")
    assert row["pickup_earliest"] == "2026-03-17T08:00:00+00:00"


def test_an_end_rolls_over_only_if_the_span_is_then_under_twelve_hours():
    sheet = trips("pickup_earliest,pickup_latest", "20:00,07:59", "20:00,08:00")
    assert [request.pickup.latest for request in sheet.read().requests] == [1440 + 479]
    assert problems(sheet) == ["row 3, column pickup_latest: the window ends before it starts"]


def test_clock_times_follow_a_shift_across_midnight():
    sheet = trips(
        "pickup_earliest,pickup_latest", "23:00,00:30", "01:00,02:00", "21:00,23:00", ",5:00"
    )
    reading = sheet.read(Context(start=datetime(2026, 3, 2, 22)))
    windows = [(request.pickup.earliest, request.pickup.latest) for request in reading.requests]
    assert windows == [(60, 150), (180, 240), (-60, 60), (0, 420)]


def test_day_and_month_are_asked_about_and_the_answer_is_used():
    sheet = trips("due", "03/04/2026 09:00")
    reading = sheet.read()
    assert not reading.requests
    assert [question.key for question in reading.questions] == ["dates"]
    sheet.answer("dates", "mdy")
    assert understood(sheet)[0]["due"] == "2026-03-04T09:00:00"


def test_one_clear_date_settles_the_others():
    rows = understood(trips("due", "03/04/2026 09:00", "13/04/2026 09:00"))
    assert rows[0]["due"] == "2026-04-03T09:00:00"


def test_the_hour_that_happens_twice_is_asked_about():
    sheet = trips("due", "2026-10-25 02:30")
    context = Context(start=datetime(2026, 10, 25), timezone="Europe/Berlin")
    assert "happens twice" in sheet.read(context).problems[0].cause
    for answer, minute in (("first", 150), ("second", 210)):
        sheet.answer("repeated-hour", answer)
        assert sheet.read(context).requests[0].due == minute


def test_the_hour_that_is_skipped_is_refused():
    [problem] = problems(trips("due", "2026-03-29 02:30"), timezone="Europe/Berlin")
    assert "does not exist" in problem


def test_large_minutes_are_not_excel_days_in_a_scenario():
    sheet = trips("received", "46098")
    assert sheet.read(Context(start=datetime(2020, 1, 1))).requests[0].received == 46098
    assert understood(sheet)[0]["received"] == "2026-03-17T00:00:00"


@pytest.mark.parametrize("cell", ["soon", "25:61", "13:00 pm", "2026-02-30 08:00", "-5", "1e300"])
def test_what_is_no_time_is_reported(cell):
    [problem] = problems(trips("due", cell))
    assert problem.startswith(f'row 2, column due: "{cell}"')


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Service", "90"), ("Service", "1:30"), ("Service", "1 h 30 min"), ("Service (sec)", "5400")],
)
def test_a_duration_is_minutes_unless_it_says_otherwise(heading, cell):
    assert trips(heading, cell).read().requests[0].pickup.service == 90
