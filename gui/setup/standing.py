"""A scenario as it stands today, with its latest live shifts."""

from datetime import date, datetime
from pathlib import Path
from typing import NamedTuple
from zoneinfo import ZoneInfo

from engine.formats.scenario import read_scenario
from engine.model import FleetdeskError, Scenario
from engine.shift.state import ShiftState
from engine.storage.log import read_events
from engine.travel import Progress
from gui.setup.choices import system_time_zone


class Earlier(NamedTuple):
    """A live shift that there has been."""

    log: Path
    state: ShiftState | None
    #: Why it cannot be read.
    trouble: str = ""

    @property
    def unfinished(self) -> int:
        records = self.state.requests.values() if self.state else ()
        return sum(record.status.is_open and record.dropped_off is None for record in records)


class Standing(NamedTuple):
    folder: Path
    scenario: Scenario
    now: datetime
    shifts: dict[date, Earlier]


def standing_of(folder: Path, logs: dict[date, Path], progress: Progress) -> Standing:
    scenario = read_scenario(folder, progress=progress)
    now = datetime.now(ZoneInfo(scenario.timezone or system_time_zone())).replace(tzinfo=None)
    # Tomorrow's may have been opened already, and the one before today's is carried over.
    shifts = {day: _earlier(log) for day, log in sorted(logs.items())[-3:]}
    return Standing(folder, scenario, now, shifts)


def _earlier(log: Path) -> Earlier:
    try:
        return Earlier(log, ShiftState.of(read_events(log)))
    except FleetdeskError as error:
        return Earlier(log, None, str(error))
