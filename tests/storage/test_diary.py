import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import date, datetime

import pytest

from engine.model import Calendar, InputError, Place, Request, StorageError, Task
from engine.storage.diary import Diary

ZONE = "Europe/Berlin"
#: The clocks go forward on Sunday the 29th.
FRIDAY = Calendar(datetime(2026, 3, 27, 8), ZONE)


def day(number, hour=0):
    return Calendar(datetime(2026, 3, number, hour), ZONE)


def trip(number, hour, **more):
    at = FRIDAY.minute(datetime(2026, 3, number, hour))
    pickup = Task(Place(x=0, y=0), earliest=at, latest=at + 15)
    return Request("R1", pickup, Task(Place(x=1, y=0)), received=30, **more)


@pytest.fixture
def diary(tmp_path):
    return Diary(tmp_path / "diary.sqlite")


@pytest.fixture
def logs(tmp_path):
    paths = [tmp_path / f"{number}.shift" for number in range(4)]
    for path in paths:
        path.touch()
    return paths


def test_a_booking_enters_its_own_day_and_no_other(diary, logs):
    diary.book(trip(28, 9, account="Clinic"), FRIDAY)
    assert diary.take(logs[0], FRIDAY) == diary.take(logs[1], day(29)) == []
    (request,) = diary.take(logs[2], day(28, 8))
    assert (request.id, request.account, request.received) == ("B1", "Clinic", 0)
    assert (request.pickup.earliest, request.pickup.latest, request.dropoff.earliest) == (60, 75, 0)


def test_a_weekly_booking_keeps_its_clock_time_through_the_change_to_summer_time(diary, logs):
    diary.book(trip(28, 9), FRIDAY, weekdays=[5, 6, 0], last_day=date(2026, 3, 30))
    taken = [diary.take(log, day(28 + at)) for at, log in enumerate(logs)]
    assert [[(r.id, r.pickup.earliest) for r in requests] for requests in taken] == [
        [("B1-0328", 540)],
        [("B1-0329", 480)],
        [("B1-0330", 540)],
        [],
    ]


def test_the_same_shift_gets_a_booking_again_but_a_second_shift_does_not(diary, logs):
    diary.book(trip(28, 9), FRIDAY)
    first = diary.take(logs[0], day(28))
    assert len(first) == 1
    assert diary.take(logs[1], day(28)) == []
    assert diary.take(logs[0], day(28)) == first
    logs[0].unlink()
    assert diary.take(logs[1], day(28)) == first


def test_of_shifts_started_at_once_only_one_gets_a_booking(diary, logs):
    diary.book(trip(28, 9), FRIDAY)
    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(lambda log: len(diary.take(log, day(28))), logs)) == [0, 0, 0, 1]


def test_a_night_shift_takes_what_falls_before_its_end_and_leaves_the_rest(diary, logs):
    for hour in (0, 5, 9):
        diary.book(trip(28, hour), FRIDAY)
    night = diary.take(logs[0], day(27, 22), until=8 * 60)
    assert [request.pickup.earliest for request in night] == [120, 420]
    assert [request.id for request in diary.take(logs[1], day(28, 6))] == ["B3"]


def test_a_skipped_day_is_left_out_until_it_is_put_back(diary, logs):
    diary.book(trip(28, 9), FRIDAY, weekdays=range(7))
    diary.skip(1, date(2026, 3, 29))
    assert diary.take(logs[0], day(29)) == []
    assert len(diary.take(logs[1], day(30))) == 1
    diary.skip(1, date(2026, 3, 29), skipped=False)
    assert len(diary.take(logs[0], day(29))) == 1
    with pytest.raises(InputError, match="cancel it there"):
        diary.skip(1, date(2026, 3, 29))


def test_the_number_of_a_deleted_booking_is_not_used_again(diary):
    diary.delete(diary.book(trip(28, 9), FRIDAY).number)
    diary.book(trip(28, 9), FRIDAY)
    assert [booking.name for booking in diary.bookings()] == ["B2"]


def test_a_booking_that_could_never_enter_a_shift_is_refused(diary):
    with pytest.raises(InputError, match="needs a time"):
        diary.book(Request("R", Task(Place(x=0, y=0))), FRIDAY)
    with pytest.raises(InputError, match="before its first day"):
        diary.book(trip(28, 9), FRIDAY, weekdays=[1], last_day=date(2026, 3, 30))
    assert not diary.path.exists()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("PRAGMA user_version = 2", "newer Fleetdesk"),
        ("PRAGMA application_id = 7", "not a diary"),
        ("UPDATE bookings SET booking = '{'", "damaged"),
    ],
)
def test_a_file_that_is_no_diary_of_ours_is_refused_and_left_alone(diary, logs, change, words):
    diary.book(trip(28, 9), FRIDAY)
    with closing(sqlite3.connect(diary.path, isolation_level=None)) as connection:
        connection.execute(change)
    before = diary.path.read_bytes()
    with pytest.raises(StorageError, match=words):
        diary.take(logs[0], day(28))
    assert diary.path.read_bytes() == before
