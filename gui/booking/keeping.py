"""What is written down after a call, off the GUI thread, and what the caller is told."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from engine.model import Calendar, FleetdeskError, Request, Scenario
from engine.shift.views.language import tr
from engine.shift.views.punctuality import times_ahead
from engine.shift.views.wording import joined, status_name
from gui.booking.customers import Customers, customer_of
from gui.booking.timing import day_name, weekday_name
from gui.map.places import Places

if TYPE_CHECKING:
    from engine.storage.diary import Diary
    from gui.desk_model import DeskModel


def remember_call(trip: Request, scenario: Scenario, customers: Customers, places: Places) -> None:
    for place in dict.fromkeys((trip.first.place, trip.last.place)):
        places.remember(place)
    customers.remember(customer_of(trip, scenario))


def write_in_diary(
    diary: "Diary", requests: Sequence[Request], calendar: Calendar, weekdays: Sequence[int]
) -> str:
    """All or none. Returns a sentence that says what was booked."""
    bookings = []
    first_day = calendar.local(requests[0].first.earliest).date()
    try:
        for request in requests:
            # A return after midnight falls on the next weekday.
            later = (calendar.local(request.first.earliest).date() - first_day).days
            days = [(day + later) % 7 for day in weekdays]
            bookings.append(diary.book(request, calendar, weekdays=days))
    except FleetdeskError:
        for booking in bookings:
            diary.delete(booking.number)
        raise
    first = bookings[0]
    words = tr("In the diary as {names}: every {days} from {day}") if weekdays else None
    return (words or tr("In the diary as {names}, for {day}")).format(
        names=" + ".join(booking.name for booking in bookings),
        days=", ".join(map(weekday_name, weekdays)),
        day=day_name(next(first.days_from(first.first_day))),
    )


def confirmation(requests: Sequence[Request], model: "DeskModel") -> str:
    """What to tell the caller: a line for each request."""
    lines = []
    for request in requests:
        record = model.state.requests.get(request.id)
        parts = [status_name(record.status), record.vehicle or record.reason] if record else []
        if record and (planned := times_ahead(model.state, record)):
            times = map(model.words.clock, planned)
            parts.append("–".join(dict.fromkeys(times)))
        lines.append(joined(request.id, *parts))
    return "\n".join(lines)
