"""Between minutes from the start and what a wall clock shows."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

_UNDATED_START = datetime(2000, 1, 1)


class Calendar:
    """Minutes are elapsed time, so they run on evenly through a change to or from summer time."""

    def __init__(self, start: datetime | None = None, timezone: str | None = None) -> None:
        self._zone = ZoneInfo(timezone) if timezone else UTC
        self._start = self._instant(start or _UNDATED_START)

    def _instant(self, moment: datetime) -> datetime:
        return (moment if moment.tzinfo else moment.replace(tzinfo=self._zone)).astimezone(UTC)

    def minute(self, moment: datetime) -> float:
        """A moment without a time zone is local."""
        return (self._instant(moment) - self._start).total_seconds() / 60

    def local(self, minute: float) -> datetime:
        moment = self._start + timedelta(seconds=round(minute * 60))
        return moment.astimezone(self._zone).replace(tzinfo=None)

    def clock(self, minute: float, seconds: bool = False) -> str:
        return self.local(minute).strftime("%H:%M:%S" if seconds else "%H:%M")
