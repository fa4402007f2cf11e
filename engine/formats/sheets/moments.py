"""One cell that holds a date, a clock time, both, or a window."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, timedelta, timezone
from functools import lru_cache

from engine.formats.sheets.findings import DATE_ORDER, UnclearError, shown

#: A `timedelta` is a clock time, counted from midnight; a `float` is minutes from the start.
Moment = datetime | date | timedelta | float

_MONTHS = {
    name: number
    for number, spellings in enumerate(
        (
            *("jan", "feb", "mar mär mrz", "apr", "may mai", "jun"),
            *("jul", "aug", "sep", "oct okt", "nov", "dec dez"),
        ),
        start=1,
    )
    for name in spellings.split()
}
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun|mo|di|mi|do|fr|sa|so)[a-z]*\.?,?\s+")
_ISO = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d")
#: The commonest forms, which are worth a shorter way through.
_USUAL = re.compile(r"([\d./-]{6,10})[ T]([01]?\d|2[0-3]):(\d\d)(?::(\d\d))?(?: ?([AP])M)?")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?![\d:])")
_DAY_NAME = re.compile(
    r"(?P<day>\d\d?)(?:st|nd|rd|th)?[-. ]*(?P<month>[a-zä]{3})[a-z]*[-., ]*(?P<year>\d{4}|\d\d)\b"
)
_NAME_DAY = re.compile(
    r"(?P<month>[a-zä]{3})[a-z]*[-. ]+(?P<day>\d\d?)(?:st|nd|rd|th)?[-, ]+(?P<year>\d{4})"
)
_CLOCK = re.compile(
    r"(?P<hour>\d\d?)(?:[:.h](?P<minute>[0-5]\d)(?:[:.](?P<second>[0-5]\d(?:[.,]\d+)?))?)?"
    r" ?(?:(?P<half>[ap])\.?(?: ?m\.?)?|(?P<word>uhr|h|hrs))?"
    r" ?(?P<utc>z|utc|gmt)?(?P<offset>[+-]\d\d?(?::?\d\d)?)?"
)
_NAMED_CLOCKS = {"noon": "12:00", "midnight": "24:00"}
_HOUR = r"\d\d?(?:[:.]?\d\d)?\s*(?:[ap]\.?m?\.?|uhr|h)?"
_TIGHT_WINDOW = re.compile(rf"((?:.*\s)?{_HOUR}(?::\d\d)?) ?- ?({_HOUR}(?::\d\d)?)", re.IGNORECASE)
_WINDOW_MARK = re.compile(r"\s+(?:-|to|until|bis)\s+|\s*[–—]\s*|(?<=:\d\d)/(?=\d{4}-)", re.I)


def split_window(cell: str) -> tuple[str, str] | None:
    """The two ends of "8:00-9:30", "9 to 11 am" or "2026-03-17 08:00 – 09:00"."""
    if _USUAL.fullmatch(cell):
        return None
    ends = _WINDOW_MARK.split(cell)
    if len(ends) != 2:
        tight = _TIGHT_WINDOW.fullmatch(cell)
        # With a date and seconds, as programs write it, the second part is an offset.
        if tight is None or (_ISO.match(cell) and tight[1].count(":") > tight[2].count(":")):
            return None
        ends = list(tight.groups())
    first, second = map(_as_clock, ends)
    opens, closes = _CLOCK.fullmatch(first.lower()), _CLOCK.fullmatch(second.lower())
    if opens and closes and closes["half"] and not opens["half"] and int(opens["hour"]) <= 12:
        crosses = int(opens["hour"]) % 12 > int(closes["hour"]) % 12
        first += " am" if (closes["half"] == "a") != crosses else " pm"
    return (first, second) if first and second else None


def _as_clock(text: str) -> str:
    """In a window, 9 and 9.30 are clock times and not minutes."""
    short = re.fullmatch(r"([01]?\d|2[0-4])(?:\.?(\d\d))?", text)
    return f"{short[1]}:{short[2] or '00'}" if short else text


def day_comes_first(cells: Iterable[str]) -> bool | None:
    """What the dates that can be read in only one way say of the others."""
    seen = set()
    for cell in cells:
        if (found := _YEAR_LAST.search(cell)) and not _YEAR_FIRST.search(cell):
            first, second = int(found[1]), int(found[3])
            if (first > 12) != (second > 12):
                seen.add(first > 12)
    return seen.pop() if len(seen) == 1 else None


def parse_moment(cell: str, day_first: bool | None) -> Moment:
    try:
        if _ISO.match(cell) and cell[-1] not in "mM":
            try:
                return datetime.fromisoformat(cell)
            except ValueError:
                pass  # Perhaps "24:00", or a zone by name.
        if usual := _USUAL.fullmatch(cell):
            day, hour = _lone_date(usual[1], day_first), _hour(usual[2], (usual[5] or "").lower())
            return datetime(day.year, day.month, day.day, hour, int(usual[3]), int(usual[4] or 0))
        text = " ".join(unicodedata.normalize("NFKC", cell).lower().split())
        return _parse(_WEEKDAY.sub("", text), day_first)
    except UnclearError:
        raise
    except (ValueError, KeyError, OverflowError):
        raise ValueError(f"{shown(cell)} is not a time") from None


def _parse(text: str, day_first: bool | None) -> Moment:
    day, rest = _take_date(text, day_first)
    rest = rest.lstrip(" ,t").removeprefix("at ").removeprefix("klo ") if day else rest
    if day and not rest:
        return day
    clock = _CLOCK.fullmatch(_NAMED_CLOCKS.get(rest, rest))
    if clock is None or not (clock["minute"] or clock["half"] or clock["word"]):
        raise ValueError
    hour = _hour(clock["hour"], clock["half"])
    seconds = float((clock["second"] or "0").replace(",", "."))
    span = timedelta(hours=hour, minutes=int(clock["minute"] or 0), seconds=seconds)
    zone = _zone(clock["offset"] or "+0") if clock["utc"] or clock["offset"] else None
    if day is None:
        if zone is not None:
            raise ValueError
        return span
    return datetime(day.year, day.month, day.day, tzinfo=zone) + span


def _hour(digits: str, half: str | None) -> int:
    """Timetables count on past 24 for the small hours."""
    if int(digits) > (12 if half else 47):
        raise ValueError
    return int(digits) % 12 + (12 if half == "p" else 0) if half else int(digits)


@lru_cache(maxsize=4096)
def _lone_date(text: str, day_first: bool | None) -> date:
    day, rest = _take_date(text, day_first)
    if day is None or rest.strip("."):
        raise ValueError
    return day


def _zone(offset: str) -> timezone:
    digits = offset[1:].replace(":", "")
    hours, minutes = (digits, "0") if len(digits) <= 2 else (digits[:-2], digits[-2:])
    span = timedelta(hours=int(hours), minutes=int(minutes))
    return timezone(-span if offset[0] == "-" else span)


def _take_date(text: str, day_first: bool | None) -> tuple[date | None, str]:
    if found := _YEAR_FIRST.match(text):
        year, month, day = map(int, found.groups())
    elif found := _YEAR_LAST.match(text):
        day, month, year = int(found[1]), int(found[3]), int(found[4])
        if day_first is None and found[2] != "." and day != month and max(day, month) <= 12:
            cause = f"in {shown(found[0])} it is unclear which is the day and which the month"
            raise UnclearError(cause, DATE_ORDER)
        if day_first is False or (day_first is None and month > 12):
            day, month = month, day
    elif found := _DAY_NAME.match(text) or _NAME_DAY.match(text):
        day, month, year = int(found["day"]), _MONTHS[found["month"]], int(found["year"])
    else:
        return None, text
    return date(year + 2000 if year < 100 else year, month, day), text[found.end() :]
