"""How values are typed and shown in a form. Reading raises `ValueError` with words for the user."""

import re
from collections.abc import Callable, Collection
from datetime import datetime, time, timedelta
from typing import Any, NamedTuple

from engine.formats.sheets.moments import parse_moment
from engine.formats.sheets.numbers import parse_decimal, parse_number
from engine.formats.sheets.table import names
from engine.model import Calendar, Place
from engine.shift.views.language import tr

_DAY = timedelta(days=1)


class Notation(NamedTuple):
    """`read` is never given an empty text."""

    read: Callable[[str], Any]
    show: Callable[[Any], str] = str


TEXT = Notation(str)
NAMES = Notation(names, "; ".join)


def amount(*, scale: float = 1.0, above_zero: bool = False) -> Notation:
    """What is shown is the value times `scale`."""

    def read(text: str) -> float:
        # 1,500 could be either, but 1.500 is how this form itself writes decimals.
        value = parse_number(text, None if "," in text else ".")
        if value < 0 or (above_zero and value == 0):
            raise ValueError(tr("Must be above 0") if above_zero else tr("Cannot be negative"))
        return value / scale

    return Notation(read, lambda value: f"{value * scale:.4f}".rstrip("0").rstrip("."))


def whole(lowest: int, highest: int) -> Notation:
    def read(text: str) -> int:
        if not (re.fullmatch(r"[0-9]{1,9}", text) and lowest <= int(text) <= highest):
            words = tr("Must be a whole number from {lowest} to {highest}")
            raise ValueError(words.format(lowest=lowest, highest=highest))
        return int(text)

    return Notation(read)


def time_of_day(text: str) -> timedelta:
    digits = re.fullmatch(r"(\d\d?)[.]?(\d\d)?", text)
    try:
        moment = parse_moment(f"{digits[1]}:{digits[2] or '00'}" if digits else text, None)
    except ValueError:
        moment = None
    if not isinstance(moment, timedelta):
        raise ValueError(tr("Must be a time such as 08:30"))
    return moment


def clock(calendar: Calendar) -> Notation:
    """Minutes of a scenario as 08:30, or as 06:00 +1 on the day after its start."""
    midnight = datetime.combine(calendar.local(0), time())

    def read(text: str) -> float:
        later = re.fullmatch(r"(.*?) *\+ *(\d{1,4})", text)
        moment = midnight + time_of_day(later[1] if later else text)
        return calendar.minute(moment + int(later[2] if later else 0) * _DAY)

    def show(minute: float) -> str:
        days = (calendar.local(minute) - midnight).days
        return calendar.clock(minute) + (f" +{days}" if days else "")

    return Notation(read, show)


def closing(opening: Notation, opens: Callable[[], float]) -> Notation:
    """The end of a period: if it would come before the beginning, it is on the next day."""

    def read(text: str) -> float:
        for spelt in (text, text if "+" in text else f"{text} +1"):
            if (minute := opening.read(spelt)) >= opens():
                return minute
        raise ValueError(tr("Must not be before the beginning"))

    return Notation(read, opening.show)


def dimensions() -> Notation:
    def read(text: str) -> tuple[tuple[str, float], ...]:
        sizes = {}
        for part in names(text):
            found = re.fullmatch(r"([^\W\d][\w ]*?|\w+)[ :=]+([\d.,]+)", part)
            if found is None:
                raise ValueError(tr("Write a name and an amount, as in: wheelchairs 2; kg 800"))
            sizes[found[1].lower().replace(" ", "_")] = amount().read(found[2])
        return tuple(sizes.items())

    def show(sizes: tuple[tuple[str, float], ...]) -> str:
        return "; ".join(f"{name} {amount().show(size)}" for name, size in sizes)

    return Notation(read, show)


def some_of(known: Collection[str], unknown: str) -> Notation:
    def read(text: str) -> tuple[str, ...]:
        for name in names(text):
            if name not in known:
                raise ValueError(unknown.format(name=name))
        return names(text)

    return Notation(read, NAMES.show)


def coordinates(kind: str, matrix_size: int = 0) -> Notation:
    """A place as it is typed for a kind of travel."""

    def read(text: str) -> Place:
        if kind == "matrix":
            return Place(row=whole(0, matrix_size - 1).read(text))
        pair = re.fullmatch(r"(-?[\d.]+) *[,; ] *(-?[\d.]+)", text)
        if pair is None:
            raise ValueError(place_advice(kind))
        first, second = map(parse_decimal, pair.groups())
        if kind == "plane":
            return Place(x=first, y=second)
        if abs(first) > 90 or abs(second) > 180:
            raise ValueError(tr("Latitude goes up to 90, and longitude up to 180"))
        return Place(lat=first, lon=second)

    def show(place: Place) -> str:
        if place.label or place.row is not None:
            return place.label or str(place.row)
        pair = (place.x, place.y) if place.lat is None else (place.lat, place.lon)
        return ", ".join(f"{round(part or 0.0, 5):.10g}" for part in pair)

    return Notation(read, show)


def place_advice(kind: str) -> str:
    return {
        "roads": tr("Take a suggested address, or click the map"),
        "straight": tr("Latitude and longitude, as in 50.7753, 6.0839"),
        "plane": tr("x and y in km, as in 3, 4.5"),
    }.get(kind, tr("A row of the matrix, from 0"))
