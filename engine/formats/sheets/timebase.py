"""Between a sheet's dates and minutes from the start."""

from datetime import UTC, datetime, timedelta, tzinfo
from typing import Literal
from zoneinfo import ZoneInfo

from engine.formats.csv_text import Cell
from engine.formats.sheets.findings import REPEATED_HOUR, UnclearError
from engine.model import Scenario

UNDATED = datetime(2000, 1, 1)
_MINUTE = timedelta(minutes=1)


def is_time_zone(name: str) -> bool:
    try:
        return bool(ZoneInfo(name))
    except (KeyError, ValueError, OSError):
        return False


class Timebase:
    """Unlike `Calendar`, it refuses a local time that happens twice or not at all."""

    def __init__(
        self,
        start: datetime = UNDATED,
        zone: tzinfo | None = None,
        form: Literal["minutes", "clock", "dated"] = "minutes",
    ) -> None:
        self.start = start
        self.zone = zone
        #: The fullest form of time that the sheet has.
        self.form = form
        self._origin = start.replace(tzinfo=zone or UTC).astimezone(UTC)
        self._naive_origin = self._origin.replace(tzinfo=None)

    @classmethod
    def of(cls, scenario: Scenario) -> "Timebase":
        if scenario.start is None:
            return cls()
        zone = ZoneInfo(scenario.timezone) if scenario.timezone else None
        return cls(scenario.start, zone, "dated")

    def minute(self, moment: datetime, repeated_hour: str | None = None) -> float:
        if moment.tzinfo is not None:
            return (moment - self._origin) / _MINUTE
        if self.zone is None:
            return (moment - self.start) / _MINUTE
        offset, other = self._offsets(moment)
        if offset < other:
            raise ValueError(
                f"{moment:%Y-%m-%d %H:%M} does not exist, as the clocks go forward to summer time"
            )
        if offset > other and repeated_hour is None:
            cause = f"{moment:%Y-%m-%d %H:%M} happens twice, as summer time ends; add its offset"
            raise UnclearError(cause, REPEATED_HOUR)
        offset = other if repeated_hour == "second" else offset
        return (moment - self._naive_origin - offset) / _MINUTE

    def _offsets(self, local: datetime) -> tuple[timedelta, timedelta]:
        """They differ only in the hour in which the clocks change."""
        assert self.zone is not None
        offset, other = self.zone.utcoffset(local), self.zone.utcoffset(local.replace(fold=1))
        assert offset is not None and other is not None
        return offset, other

    def instant(self, minute: float) -> datetime:
        return self._origin + timedelta(milliseconds=round(minute * 60_000))

    def local(self, minute: float) -> datetime:
        """What the wall clock shows; with an offset only where that alone would be unclear."""
        moment = self.instant(minute).astimezone(self.zone or UTC)
        wall = moment.replace(tzinfo=None, fold=0)
        return moment if self.zone and len(set(self._offsets(wall))) > 1 else wall

    def cell(self, minute: float | None) -> Cell:
        """A time in the sheet's own form, but spelt as ISO 8601."""
        if minute is None or self.form == "minutes":
            return minute
        if self.form == "clock":
            return self.local(minute).time().isoformat()
        return (
            self.instant(minute).astimezone(self.zone) if self.zone else self.local(minute)
        ).isoformat()
