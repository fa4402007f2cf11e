from datetime import datetime

import pytest
from msgspec.structs import replace
from python_calamine import CalamineWorkbook

from engine.model import Costs, DispatchSettings, Place, Request, Scenario, Task, Vehicle
from engine.model import TravelSettings as Travel
from engine.shift.events import Decider
from engine.shift.records import RequestRecord
from engine.shift.views.units import Units
from engine.studies.report import (
    comparison_of,
    report_of,
    statement_of,
    tables_of,
    text_of,
    write_tables,
)
from engine.studies.report.measures import Spread
from engine.studies.report.reasons import cause_of
from engine.studies.simulate import simulate


def trip(key, start, end, service=0.0, **more):
    return Request(key, Task(Place(x=start, y=0), service=service), Task(Place(x=end, y=0)), **more)


#: At a km a minute. A: 2 empty, 1 at the stop, 8 loaded. B: 5 empty and 5 loaded, 4 minutes late.
DAY = Scenario(
    "Day",
    Travel("plane"),
    vehicles=(Vehicle("Van", Place(x=0, y=0), capacity=2, fixed_cost=7, shift_end=100),),
    requests=(
        trip("A", 2, 10, service=1, revenue=100, account="Bakery"),
        trip("B", 15, 20, received=40, due=46, late_cost=2, revenue=50, account=" bakery"),
        trip("C", 1, 2, received=41, load=3, revenue=30, account="Clinic"),
        trip("D", 1, 2, received=60, load=9, revenue=5),
    ),
    costs=Costs(km_empty=1, km_loaded=2, customer_minute=0.5),
    dispatch=DispatchSettings(policy="insert"),
    start=datetime(2026, 3, 2, 8, 30),
    currency="€",
)


@pytest.fixture(scope="module")
def state():
    return simulate(DAY)


def texts(table):
    return [[text_of(cell, Units.KILOMETRES) for cell in row] for row in table.rows]


def test_waits_run_from_ready_and_rides_from_the_end_of_the_pickup(state):
    trips = report_of(state).trips
    assert [(trip.wait, trip.ride, trip.late) for trip in trips] == [(2, 8, 0), (5, 5, 4)]


def test_the_worst_twentieth_is_averaged_and_is_at_least_one():
    assert Spread.of(range(1, 101)) == pytest.approx((50.5, 90.1, 98, 50.5))
    assert Spread.of([1, 2, 9]).worst == 9
    assert Spread.of([]) == (None, None, None, None)


def test_the_parts_of_the_cost_add_up_to_it(state):
    figures = {row[0]: row[-1] for row in texts(tables_of(report_of(state)).figures)}
    assert {name: text for name, text in figures.items() if name.startswith("of which")} == {
        "of which driving": "€33.00",
        "of which fixed costs": "€7.00",
        "of which customers' time": "€10.50",
        "of which lateness": "€8.00",
        "of which revenue rejected": "€35.00",
    }
    assert (figures["Cost"], figures["On time"], figures["Empty share"]) == ("€93.50", "50%", "35%")


def test_hours_are_those_of_the_clock(state):
    rows = texts(tables_of(report_of(state)).hours)
    assert [row[:4] for row in rows] == [["08:00", "1", "1", "0"], ["09:00", "3", "1", "2"]]


def test_a_vehicle_is_busy_while_it_drives_or_serves(state):
    (use,) = report_of(state).uses
    assert (use.driving, use.at_stops, use.on_duty, use.revenue) == (20, 1, 60, 150)


def test_rejections_with_one_cause_share_a_row(state):
    assert state.requests["C"].reason != state.requests["D"].reason
    assert texts(tables_of(report_of(state)).reasons) == [
        ["It is too big for every vehicle", "Rejected", "2", "50%", "€35.00"]
    ]


@pytest.mark.parametrize(
    ("reason", "by", "cause"),
    [
        ("Serving it would cost €9.10, and it earns €4.00", "policy", "It would cost more than it"),
        ("Every vehicle is full. It fits if it may be 3 min later", "policy", "Every vehicle is"),
        ("It does not fit Van: 2, to which it is pinned", "policy", "It does not fit the vehicle"),
        ("No vehicle fits: Van 3 is full until 14:55", "dispatcher", "No vehicle fits"),
        ("unpaid: March", "dispatcher", "Unpaid: March"),
    ],
)
def test_a_cause_leaves_out_the_engines_particulars_but_not_the_dispatchers(reason, by, cause):
    found = cause_of(RequestRecord(DAY.requests[0], 0, 0, reason=reason, decided_by=Decider(by)))
    assert found.startswith(cause)
    assert not any(sign.isdigit() for sign in found)


def test_a_comparison_says_which_changes_are_for_the_better(state):
    bigger = replace(DAY, vehicles=(replace(DAY.vehicles[0], capacity=3),), requests=DAY.requests)
    bigger = replace(bigger, costs=Costs(0, 0))
    table = comparison_of({"Small": report_of(state), "Big": report_of(simulate(bigger))})
    served = next(row for row in table.rows if row[0] == "Served")
    driven = next(row for row in table.rows if row[0] == "Driven")
    assert [cell.value for cell in served[1:]] == [2, 3, 1]
    assert (served[-1].tone, driven[-1].tone) == ("on_time", "late")


def test_a_statement_sums_the_days_and_bills_a_copy_of_one_only_once(state):
    next_day = simulate(replace(DAY, start=datetime(2026, 3, 3, 8, 30)))
    statement = statement_of({"Monday": state, "Copy": state.copy(), "Tuesday": next_day})
    assert texts(statement.totals) == [["Bakery", "4", "0", "€300.00"]]
    assert "count once: 4" in " ".join(statement.notes)


def test_currencies_are_never_added_together(state):
    abroad = simulate(replace(DAY, start=datetime(2026, 3, 3), currency="$"))
    totals = texts(statement_of({"Home": state, "Abroad": abroad}).totals)
    assert [row[-1] for row in totals] == ["$150.00", "€150.00"]


def test_a_shift_in_which_nothing_has_happened_has_a_report():
    report = report_of(simulate(replace(DAY, requests=())))
    assert ["Median", "–"] in texts(tables_of(report).figures)


def test_a_workbook_holds_numbers_in_the_users_units_and_text_as_text(tmp_path):
    state = simulate(replace(DAY, vehicles=(replace(DAY.vehicles[0], id="=1+1"),)))
    write_tables(tables_of(report_of(state)), tmp_path / "report.xlsx", Units.MILES)
    book = CalamineWorkbook.from_path(tmp_path / "report.xlsx")
    row = dict(zip(*book.get_sheet_by_name("Vehicles").to_python(), strict=True))
    assert row["Vehicle"] == "=1+1"
    assert row["Driven"] == pytest.approx(20 / 1.609344)
