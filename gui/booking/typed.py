"""Times and amounts as they are typed in a hurry."""

import re
from datetime import date, datetime, time, timedelta

from engine.formats.sheets.moments import parse_moment
from engine.formats.sheets.numbers import parse_decimal
from engine.model import Calendar
from engine.shift.views.language import tr

_BARE_CLOCK = re.compile(r"(\d\d?)(?:[ ,]?(\d\d))?")
_FROM_NOW = re.compile(r"\+ ?(\d{1,4})(?: ?min)?")
_DAY = timedelta(days=1)
#: A time that has passed today means the small hours of tomorrow, if those are this near.
_NIGHT_MINUTES = 8 * 60
#: A time that has passed only just is what the caller and the dispatcher both call now.
_GRACE_MINUTES = 5


def clock_time(text: str) -> timedelta:
    """From midnight: 14:30, 1430, 14 or 2.30 pm. Like all here, it raises `ValueError`."""
    bare = _BARE_CLOCK.fullmatch(text)
    try:
        moment = parse_moment(f"{bare[1]}:{bare[2] or '00'}" if bare else text, None)
    except ValueError:
        moment = None
    if not isinstance(moment, timedelta) or moment > _DAY:
        raise ValueError(tr("“{text}” is not a time. Type 14:30, 1430 or +20.").format(text=text))
    return moment


def minute_on(day: date, text: str, calendar: Calendar) -> float:
    return calendar.minute(datetime.combine(day, time()) + clock_time(text))


def next_minute(text: str, calendar: Calendar, after: float) -> float:
    """The next time that the clock shows this, or with a plus sign so many minutes on."""
    if later := _FROM_NOW.fullmatch(text):
        return after + int(later[1])
    day = calendar.local(after).date()
    if (minute := minute_on(day, text, calendar)) >= after - _GRACE_MINUTES:
        return minute
    if (tomorrow := minute_on(day + _DAY, text, calendar)) - after <= _NIGHT_MINUTES:
        return tomorrow
    words = tr("{time} is before {after}.")
    raise ValueError(words.format(time=calendar.clock(minute), after=calendar.clock(after)))


def nearest_minute(text: str, calendar: Calendar, near: float) -> float:
    """For a limit, which may lie in the past: up to the length of a night before."""
    if _FROM_NOW.fullmatch(text):
        return next_minute(text, calendar, near)
    day = calendar.local(near).date()
    minutes = (minute_on(day + days * _DAY, text, calendar) for days in (-1, 0, 1))
    return next(minute for minute in minutes if minute >= near - _NIGHT_MINUTES)


def amount(text: str) -> float:
    try:
        value = parse_decimal(text)
    except ValueError:
        value = -1
    if value < 0:
        raise ValueError(tr("“{text}” is not a number from 0 up.").format(text=text))
    return value


def rank(text: str) -> int:
    if not re.fullmatch(r"[1-9]\d?", text):
        raise ValueError(tr("A priority is a whole number, and 1 is the highest."))
    return int(text)


def names(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, map(str.strip, re.split(r"[,;]", text)))))


def named_amounts(text: str) -> tuple[tuple[str, float], ...]:
    """Such as "wheelchairs 1, pallets 2.5". A name alone counts one."""
    sizes = {}
    for part in re.split(r";|,(?!\d)", text):
        sized = re.fullmatch(r"(.+?)\s+([-\d.,]+)", part.strip())
        if part.strip():
            sizes[sized[1] if sized else part.strip()] = amount(sized[2]) if sized else 1.0
    return tuple(sizes.items())
