"""`[[travel.rush_hours]]`, whose clock times repeat on each day of the shift."""

from collections.abc import Iterator, Sequence
from datetime import datetime, time, timedelta
from typing import Any

from engine.formats.keys import SettingError
from engine.formats.scenario.settings import RushHourTable
from engine.formats.sheets.moments import parse_moment
from engine.formats.sheets.times import LAST_MINUTE
from engine.model import Calendar, RushHour, Scenario

_DAY = timedelta(days=1)
#: Work goes on after the last time that a scenario names.
_SPARE_DAYS = 2
_MOST_DAYS = 366


def rush_hours_of(tables: Sequence[RushHourTable], scenario: Scenario) -> tuple[RushHour, ...]:
    calendar = scenario.calendar
    periods = []
    for number, table in enumerate(tables, start=1):
        key = f"travel.rush_hours[{number}]"
        start, end = _moment(table.start, f"{key}.from"), _moment(table.end, f"{key}.to")
        if isinstance(start, timedelta) != isinstance(end, timedelta):
            raise SettingError(f"{key}.to", "must be a clock time if and only if from is one")
        if isinstance(start, timedelta):
            spans = list(_daily(start, end, calendar, _days(scenario)))
        elif scenario.start is None and datetime in (type(start), type(end)):
            raise SettingError(f"{key}.from", "has a date, so the scenario needs a start")
        else:
            spans = [(_minute(start, calendar), _minute(end, calendar))]
        if start == end or (len(spans) == 1 and spans[0][1] < spans[0][0]):
            raise SettingError(f"{key}.to", "must be later than from")
        periods += [
            RushHour(start, end, table.speed) for start, end in spans if end > max(0, start)
        ]
    return tuple(periods)


def _moment(value: Any, key: str) -> Any:
    try:
        moment: Any = parse_moment(str(value), None) if isinstance(value, str | time) else value
    except ValueError:
        moment = None
    if type(moment) in (int, float) and abs(moment) <= LAST_MINUTE:
        return float(moment)
    if not isinstance(moment, datetime | timedelta):
        raise SettingError(key, f'must be minutes, "08:00" or a date and time, not {value}')
    return moment


def _minute(moment: datetime | float, calendar: Calendar) -> float:
    return calendar.minute(moment) if isinstance(moment, datetime) else moment


def _daily(
    start: timedelta, end: timedelta, calendar: Calendar, days: int
) -> Iterator[tuple[float, float]]:
    first_midnight = datetime.combine(calendar.local(0), time())
    end += _DAY if end < start else timedelta()
    for day in range(-1, days + 1):
        midnight = first_midnight + day * _DAY
        yield calendar.minute(midnight + start), calendar.minute(midnight + end)


def _days(scenario: Scenario) -> int:
    times = [max(request.ready, request.last.earliest) for request in scenario.requests]
    times += [vehicle.shift_end or vehicle.shift_start for vehicle in scenario.vehicles]
    return min(int(max(times, default=0) / (24 * 60)) + _SPARE_DAYS, _MOST_DAYS)
