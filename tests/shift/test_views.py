from datetime import datetime

import pytest

from engine.model import (
    Calendar,
    Place,
    PlannedStop,
    Request,
    Scenario,
    StopKind,
    Task,
    TravelSettings,
    Vehicle,
)
from engine.routing.quote import Effect
from engine.shift import events
from engine.shift.advice import Alert
from engine.shift.alerts import ranked
from engine.shift.snapshot import Snapshot
from engine.shift.state import ShiftState
from engine.shift.views import units
from engine.shift.views.figures import course_of
from engine.shift.views.inbox import inbox_card, next_pending
from engine.shift.views.journal import entry_of
from engine.shift.views.offer_lines import effect_lines
from engine.shift.views.timeline import clock_ticks, lane_of
from engine.shift.views.wording import Wording

HERE = Place(x=0, y=0, label="Depot")
SCENARIO = Scenario(
    "Views",
    TravelSettings("plane"),
    (Vehicle("Van", HERE, shift_start=1, shift_end=60),),
    currency="€",
)
WORDS = Wording(SCENARIO, None, units.Units.KILOMETRES)
PLAN = (
    PlannedStop(StopKind.PICKUP, "A", 2, 5, 7, 8, 3.0),
    PlannedStop(StopKind.DROPOFF, "A", 8, 12, 12, 13, 4.0),
    PlannedStop(StopKind.BREAK, None, 13, 13, 13, 20, 0.0, HERE),
)


def shift(*later, due=None):
    opened = events.ShiftOpened(0, SCENARIO, events.Mode.MANUAL, True)
    requests = [Request(key, Task(HERE), Task(HERE), due=due) for key in "ABC"]
    received = [events.RequestReceived(0, request, 5) for request in requests]
    return ShiftState.of([opened, *received, *later])


def accepted(key):
    return events.RequestAccepted(0, key, "Van", events.Decider.DISPATCHER)


PLANNED = (accepted("A"), events.RoutePlanned(0, "Van", PLAN))
DRIVEN = (
    events.VehicleDeparted(2, "Van", HERE, 5, 3.0),
    events.VehicleArrived(5, "Van"),
    events.StopBegan(7, "Van", StopKind.PICKUP, "A"),
    events.StopFinished(8, "Van"),
    events.VehicleDeparted(8, "Van", HERE, 12, 4.0),
)


@pytest.mark.parametrize("done", range(len(DRIVEN) + 1))
def test_a_lane_is_the_same_however_much_of_the_plan_has_been_driven(done):
    lane = lane_of(shift(*PLANNED, *DRIVEN[:done]), "Van", 1.5, 30)
    assert [span[:3] for span in lane] == [
        ("empty", 2, 5),
        ("waiting", 5, 7),
        ("service", 7, 8),
        ("loaded", 8, 12),
        ("service", 12, 13),
        ("break", 13, 20),
    ]


def test_a_lane_holds_only_the_hours_in_sight():
    lane = lane_of(shift(*PLANNED, *DRIVEN), "Van", 50, 70)
    assert [span.activity for span in lane] == ["off shift"]


@pytest.mark.parametrize(
    ("due", "expected"),
    [(30, []), (14, [Alert("A", "at_risk", 2)]), (9, [Alert("A", "late", 3)])],
)
def test_an_alert_follows_the_time_to_spare(due, expected):
    state = shift(*PLANNED, due=due)
    assert ranked(state, 0) == expected


def test_a_countdown_shows_the_time_that_really_remains():
    card = inbox_card(Snapshot(shift(), 1), "A", WORDS, speed=4)
    assert (card.note.text, card.time_left) == ("1:00", 0.8)


def test_next_goes_on_from_a_decided_request_and_round_the_end():
    state = shift(accepted("B"))
    assert [next_pending(state, key) for key in (None, "A", "B", "C")] == ["A", "C", "C", "A"]
    assert next_pending(state, "B", backwards=True) == "A"


def test_effects_put_lateness_first_and_leave_out_trifles():
    effects = (Effect("A", 6, 0), Effect("B", 5, 4), Effect("C", 0.1, 0))
    assert [line.text for line in effect_lines(effects)] == [
        "Makes B 4 min late",
        "Delays A by 6 min",
    ]


def test_the_journal_says_what_moved_and_what_that_saved():
    improved = events.PlanImproved(3, ("Van", "Bike"), (events.Move("A", "Van", "Bike"),), 2.5)
    assert entry_of(improved, shift(), WORDS).text == "Saved €2.50 by moving A from Van to Bike"


def test_the_course_of_a_shift_adds_up_to_its_totals():
    course = course_of(shift(*PLANNED, *DRIVEN), 9)
    assert (course.received.sum(), course.km_empty.sum(), course.mean_wait[1]) == (3, 3, 7)


def test_ticks_fall_on_round_clock_times():
    calendar = Calendar(datetime(2026, 3, 2, 23, 37))
    ticks = clock_ticks(calendar, 0, 60, most=4)
    assert [calendar.clock(tick) for tick in ticks] == ["23:45", "00:00", "00:15", "00:30"]


def test_amounts_read_as_people_write_them():
    assert [units.duration(m) for m in (0, 0.2, 0.999, 59.7, 75)] == [
        "0 min",
        "12 s",
        "1 min",
        "1 h",
        "1 h 15 min",
    ]
    assert units.Units.MILES.distance(16.09344) == "10.0 mi"
    assert units.Units.KILOMETRES.distance(-0.01, signed=True) == "+0.0 km"
    assert [units.percent(*p) for p in ((999, 1000), (5, 5), (0, 0))] == ["99%", "100%", "–"]
