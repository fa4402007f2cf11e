from datetime import datetime

import pytest
from msgspec.structs import replace

from engine.model import (
    Calendar,
    InputError,
    Place,
    Request,
    Scenario,
    StorageError,
    Task,
    TravelSettings,
    Vehicle,
)
from engine.shift import starts
from engine.travel import open_travel
from gui.booking import typed
from gui.booking.customers import Customer, Customers
from gui.booking.entry import End, Entry, When, entry_of
from gui.booking.reading import FieldError, Reader
from gui.map.places import Places

HERE, THERE = Place(x=0, y=0, label="Depot"), Place(x=20, y=0)
TOWN = Scenario(
    "Town", TravelSettings("plane"), (Vehicle("Van", HERE),), start=datetime(2026, 3, 2, 8)
)
STATE, TRAVEL = starts.practice(TOWN).ledger.state, open_travel(TOWN)
TRIP = Entry(pickup=End("a", HERE), dropoff=End("b", THERE))


def reader(entry):
    return Reader(entry, STATE, 0.0, TRAVEL)


@pytest.mark.parametrize("text", ["14:30", "1430", "14.30", "14 30", "2:30 pm", "+390"])
def test_a_time_is_understood_however_it_is_typed(text):
    assert typed.next_minute(text, TOWN.calendar, 0) == 390


def test_a_time_that_has_passed_is_refused_unless_it_lies_in_the_coming_night():
    with pytest.raises(ValueError, match="07:00 is before 08:00"):
        typed.next_minute("7", TOWN.calendar, 0)
    assert typed.next_minute("0:30", Calendar(datetime(2026, 3, 2, 23)), 0) == 90


@pytest.mark.parametrize(
    ("field", "text"),
    [
        ("time", "25:00"),
        ("time", "soon"),
        ("back_at", "8:30"),
        ("load", "-1"),
        ("revenue", "nan"),
        ("priority", "0"),
        ("named_loads", "pallets -2"),
    ],
)
def test_bad_input_names_its_field(field, text):
    entry = replace(replace(TRIP, when=When.PICK_UP_AT, time="9"), **{field: text})
    with pytest.raises(FieldError) as raised:
        reader(entry).new_requests()
    assert (raised.value.field, raised.value.missing) == (field, False)


def test_a_pickup_time_and_an_arrival_time_become_limits_with_leeway():
    (fetched,) = reader(replace(TRIP, when=When.PICK_UP_AT, time="10")).new_requests()
    (arriving,) = reader(replace(TRIP, when=When.ARRIVE_BY, time="10")).new_requests()
    assert (fetched.pickup.earliest, fetched.pickup.latest) == (120, 135)
    assert (arriving.pickup.earliest, arriving.dropoff.latest) == (120 - 20 - 30, 120)


def test_an_edit_keeps_what_the_form_shows_inexactly_or_not_at_all():
    pickup = Task(HERE, earliest=3000.25, latest=3030.5, service=1 / 3, order=2)
    request = Request("R", pickup, Task(THERE), late_cost=7, vehicle="Van", revenue=1 / 3)
    entry = replace(entry_of(request, TOWN.calendar), pickup_latest="11:00")
    edited = reader(entry).edited(request, request)
    assert edited == replace(request, pickup=replace(pickup, latest=3060))


def test_a_window_that_opened_long_ago_does_not_hinder_an_edit():
    request = Request("R", Task(HERE, earliest=1, latest=700), Task(THERE))
    entry = replace(entry_of(request, TOWN.calendar), load="2")
    assert Reader(entry, STATE, 600.0, TRAVEL).edited(request, request) == replace(request, load=2)


def test_without_streets_a_place_is_its_coordinates_or_a_name_from_the_shift():
    places = Places(STATE, TRAVEL)
    assert (places.resolve("20, 0"), places.resolve("depot")) == (THERE, HERE)
    with pytest.raises(InputError, match="names no single place"):
        places.resolve("Dep")


@pytest.mark.parametrize("text", ['{"format": 2, "callers": []}', "{broken"])
def test_a_newer_or_damaged_list_of_customers_is_never_overwritten(tmp_path, text):
    file = tmp_path / "customers.json"
    file.write_text(text)
    customers = Customers(file)
    assert customers.matching("Bak", STATE) == []
    with pytest.raises(StorageError):
        customers.remember(Customer("Bakery"))
    assert file.read_text() == text
