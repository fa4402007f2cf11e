"""A shift's minutes as other programs write times: ISO 8601, with the offset from UTC."""

from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

from engine.formats.sheets.timebase import UNDATED
from engine.shift.state import ShiftState

#: Within the years that a date can have, whatever a request's limits say.
_FARTHEST_MINUTE = 1e9


class Moments:
    def __init__(self, state: ShiftState) -> None:
        start = state.scenario.start or UNDATED
        self.zone = _zone_of(state, start)
        self._origin = start.replace(tzinfo=start.tzinfo or self.zone).astimezone(UTC)

    def text(self, minute: float) -> str:
        seconds = round(60 * min(max(minute, -_FARTHEST_MINUTE), _FARTHEST_MINUTE))
        return (self._origin + timedelta(seconds=seconds)).astimezone(self.zone).isoformat()

    def optional(self, minute: float | None) -> str | None:
        return None if minute is None else self.text(minute)


def _zone_of(state: ShiftState, start: datetime) -> tzinfo:
    """Without a named zone, a live shift keeps the offset of the computer that opened it."""
    if state.scenario.timezone:
        return ZoneInfo(state.scenario.timezone)
    if state.epoch is None or start.tzinfo is not None:
        return start.tzinfo or UTC
    return timezone(timedelta(seconds=round(start.replace(tzinfo=UTC).timestamp() - state.epoch)))
