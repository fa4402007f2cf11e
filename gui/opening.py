"""From a path to a shift that the desk can show. All of this runs off the GUI thread."""

import os
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from engine.model import FleetdeskError, InputError, Place, Scenario
from engine.shift import starts
from engine.shift.events import Mode
from engine.shift.replay import Replay
from engine.shift.session import Session
from engine.shift.sink import EventSink
from engine.shift.views.language import tr
from engine.storage import open_replay, read_upcoming
from engine.storage.base_map import base_map_for
from engine.storage.log import ShiftLog
from engine.storage.summary import Condition, summarise
from engine.travel import Progress, open_travel, places_in
from gui.folders import new_shift_file, shift_name
from gui.preferences import Preferences
from gui.replay.extracts import with_extract
from gui.replay.player import ReplayPlayer

#: How many times as fast as the wall clock a practice shift or a replay can run.
SPEEDS = (1, 2, 4, 8, 16, 30, 60, 120, 300, 600)
_COMFORTABLE_SECONDS = 60
_REPLAY_SECONDS = 180
#: To frame a map by.
_ENOUGH_PLACES = 5000


class Opened(NamedTuple):
    #: A session has yet to be started.
    source: Session | ReplayPlayer
    log: Path
    warnings: Sequence[str] = ()
    #: What the map shows at first.
    area: Sequence[Place] = ()
    base_map: bytes | None = None
    #: A sentence on how it was opened.
    notice: str = ""
    #: A sentence on what could go wrong in it.
    caution: str = ""
    #: How the log of a replay stood.
    condition: Condition | None = None
    #: The shift that this one is a branch of.
    original: Replay | None = None

    @property
    def can_resume(self) -> bool:
        return self.condition is not None and self.condition.has_work_left


def load(path: Path, mode: Mode, progress: Progress) -> Opened:
    """A scenario's folder or one of its files, a shift log, or another program's input."""
    progress(tr("Reading {name}").format(name=path.name), 0.0)
    if not path.exists():
        raise InputError(tr("{path} does not exist").format(path=path))
    if path.suffix.lower() == ".shift":
        return replay_of(path, progress)
    if path.name in ("scenario.toml", "requests.csv", "vehicles.csv"):
        path = path.parent

    from engine.formats.foreign import is_foreign_folder, read_foreign
    from engine.formats.scenario import read_scenario

    if path.is_dir() and not is_foreign_folder(path):
        return practice_of(read_scenario(path, progress=progress), mode, progress)
    scenario, warnings = read_foreign(path)
    return practice_of(scenario, mode, progress)._replace(warnings=warnings)


def practice_of(scenario: Scenario, mode: Mode, progress: Progress) -> Opened:
    return started(starts.practice(scenario, mode), progress)


def started(
    start: starts.Start, progress: Progress, *, name: str = "", paused: bool = False
) -> Opened:
    """In a new log, which is called `name` or else after the scenario."""
    scenario = start.scenario
    log, base_map = new_shift_file(name or scenario.name), base_map_for(scenario, progress)

    def open_log() -> AbstractContextManager[EventSink]:
        return _never_lost(ShiftLog.create(log, upcoming=start.upcoming, base_map=base_map))

    session = Session(start, open_log, speed=_pace_of(start), paused=paused)
    return Opened(session, log, area=_core(scenario))


def resumed(path: Path, progress: Progress) -> Opened:
    """In its own log or, if another program is writing that, as a replay."""
    progress(tr("Reading {name}").format(name=path.name), 0.0)
    if summarise(path).condition is Condition.IN_USE:
        return replay_of(path, progress)
    state = open_replay(path).final
    start = starts.resumed(state, read_upcoming(path, state))
    start.ledger.state.scenario = with_extract(state.scenario, path)

    def open_log() -> AbstractContextManager[EventSink]:
        return _never_lost(ShiftLog.resume(path, state.event_count))

    if state.practice:
        notice = tr("Resumed as it stood at {time}, and paused. Space runs it.")
    else:
        notice = tr("Resumed as it stood at {time}. Mark what the drivers have done since.")
    notice = notice.format(time=state.scenario.calendar.clock(state.now))
    session = Session(start, open_log, speed=_pace_of(start), paused=state.practice)
    return Opened(session, path, area=_core(start.scenario), notice=notice)


def replay_of(path: Path, progress: Progress) -> Opened:
    condition = summarise(path).condition
    replay = open_replay(path)
    requests = tuple(record.request for record in replay.final.requests.values())
    scenario = replace(replay.final.scenario, requests=requests)
    travel, base_map = None, None
    try:
        travel = open_travel(with_extract(scenario, path), progress)
    except FleetdeskError:
        if scenario.travel.kind != "roads":
            raise
        # The extract is gone or on another machine, but the log holds a map to draw on.
        base_map = replay.base_map
    player = ReplayPlayer(replay, travel, _speed_for(replay.end - replay.start, _REPLAY_SECONDS))
    if condition is Condition.IN_USE:
        player.seek(replay.end)
    return Opened(player, path, area=_core(scenario), base_map=base_map, condition=condition)


@contextmanager
def _never_lost(log: ShiftLog) -> Iterator[ShiftLog]:
    """If its file is gone when the shift is closed, it is written anew from memory."""
    with log:
        try:
            yield log
        finally:
            if not os.path.exists(log.path):  # Unlike `Path.exists`, it never raises.
                name = tr("{name} rescued").format(name=shift_name(log.path))
                log.carry_on_in(new_shift_file(name))
                Preferences().note_recent(log.path)


def _core(scenario: Scenario) -> list[Place]:
    """Its places without the farthest few, lest one stray trip shrink a town to a dot."""
    places = list(places_in(scenario))
    if not places:
        return places
    stride = (len(places) // _ENOUGH_PLACES) | 1  # Odd, so as to meet both ends of trips.
    places = places[::stride]
    points = np.array([(p.lon or p.x or 0.0, p.lat or p.y or 0.0) for p in places])
    distances = np.linalg.norm(points - np.median(points, axis=0), axis=1)
    return [places[at] for at in np.argsort(distances)[: len(places) - len(places) // 50]]


def _pace_of(start: starts.Start) -> float:
    if not start.ledger.state.practice:
        return 1
    scenario = start.scenario
    gaps = np.diff(sorted(request.received for request in scenario.requests))
    usual_gap = float(np.median(gaps)) if len(gaps) else 0.0
    return _speed_for(max(scenario.dispatch.countdown, usual_gap), _COMFORTABLE_SECONDS)


def _speed_for(minutes: float, seconds: float) -> float:
    """The fastest at which so many minutes of the shift take at least so many seconds."""
    return max((speed for speed in SPEEDS if minutes * 60 / speed >= seconds), default=1)
