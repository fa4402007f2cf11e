"""Quantities as a dispatcher reads them."""

from datetime import datetime, time, timedelta
from enum import StrEnum

from engine.model import Calendar
from engine.shift.views.language import tr

KM_PER_MILE = 1.609344
#: A time of day that has passed by less than this many minutes means now, and not tomorrow.
_JUST_PAST = 120


class Units(StrEnum):
    KILOMETRES = "km"
    MILES = "mi"

    def from_km(self, km: float) -> float:
        return km / KM_PER_MILE if self is Units.MILES else km

    def distance(self, km: float, signed: bool = False) -> str:
        amount = round(self.from_km(km), 1) + 0.0  # Adding zero turns -0.0 into 0.0.
        digits = 0 if abs(amount) >= 100 else 1
        return f"{amount:{'+' if signed else ''},.{digits}f} {self.value}".replace("-", "−")


def duration(minutes: float) -> str:
    if 0 < minutes < 59.5 / 60:
        return tr("{seconds} s").format(seconds=max(1, round(minutes * 60)))
    hours, rest = divmod(round(max(0.0, minutes)), 60)
    if not hours:
        return tr("{minutes} min").format(minutes=rest)
    if not rest:
        return tr("{hours} h").format(hours=hours)
    return tr("{hours} h {minutes} min").format(hours=hours, minutes=rest)


def countdown(minutes: float) -> str:
    """Minutes and seconds while they matter."""
    if minutes >= 60:
        return duration(minutes)
    whole, seconds = divmod(round(max(0.0, minutes) * 60), 60)
    return f"{whole}:{seconds:02}"


def money(amount: float, currency: str, signed: bool = False) -> str:
    amount = round(amount, 2)
    digits = 0 if abs(amount) >= 1000 or amount == round(amount) else 2
    sign = "−" if amount < 0 else "+" if signed else ""
    gap = " " if currency.isalpha() else ""
    return f"{sign}{currency}{gap}{abs(amount):,.{digits}f}"


def percent(part: float, whole: float) -> str:
    """All and nothing are never reached by rounding."""
    if whole <= 0:
        return "–"
    share = round(100 * part / whole)
    return f"{min(max(share, 1), 99) if 1e-9 < part < whole - 1e-9 else share}%"


def minute_of(shown: time, calendar: Calendar, now: float) -> float:
    """The next moment at which the wall clock shows this."""
    earliest = calendar.local(now - _JUST_PAST)
    moment = datetime.combine(earliest.date(), shown)
    return max(now, calendar.minute(moment + timedelta(days=moment < earliest)))
