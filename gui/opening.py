"""From a path to a shift that the desk can show. All of this runs off the GUI thread."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from engine.model import FleetdeskError, InputError, Place, Scenario
from engine.shift.events import Mode
from engine.shift.replay import Replay
from engine.shift.session import Session
from engine.shift.sink import EventSink
from engine.shift.views.language import tr
from engine.travel import Progress, open_travel, places_in
from gui.folders import new_shift_file
from gui.replay.player import ReplayPlayer

#: How many times as fast as the wall clock a practice shift or a replay can run.
SPEEDS = (1, 2, 4, 8, 16, 30, 60, 120, 300, 600)
_COMFORTABLE_SECONDS = 60
_REPLAY_SECONDS = 180


class Opened(NamedTuple):
    #: A session has yet to be started.
    source: Session | ReplayPlayer
    log: Path
    warnings: Sequence[str] = ()
    #: What the map shows at first.
    area: Sequence[Place] = ()
    base_map: bytes | None = None


def load(path: Path, mode: Mode, progress: Progress) -> Opened:
    """A scenario's folder or one of its files, a shift log, or another program's input."""
    progress(tr("Reading {name}").format(name=path.name), 0.0)
    if not path.exists():
        raise InputError(tr("{path} does not exist").format(path=path))
    if path.suffix.lower() == ".shift":
        return replay_of(path, progress)
    if path.name in ("scenario.toml", "requests.csv", "vehicles.csv"):
        path = path.parent

    from engine.formats.foreign import read_foreign
    from engine.formats.scenario import read_scenario

    if path.is_dir():
        return practice_of(read_scenario(path, progress=progress), mode, progress)
    scenario, warnings = read_foreign(path)
    return practice_of(scenario, mode, progress)._replace(warnings=warnings)


def practice_of(scenario: Scenario, mode: Mode, progress: Progress) -> Opened:
    log, area = new_shift_file(scenario.name), list(places_in(scenario))
    base_map = None
    if scenario.travel.kind == "roads" and scenario.travel.map is not None:
        from engine.travel.basemap import portable_base_map

        progress(tr("Drawing the map"), 0.0)
        base_map = portable_base_map(scenario.travel.map, area)

    @contextmanager
    def open_log() -> Iterator[EventSink]:
        from engine.storage import BASE_MAP
        from engine.storage.log import ShiftLog

        with ShiftLog.create(log, upcoming=scenario.requests) as sink:
            if base_map is not None:
                sink.attach(BASE_MAP, base_map)
            yield sink

    gaps = np.diff(sorted(request.received for request in scenario.requests))
    usual_gap = float(np.median(gaps)) if len(gaps) else 0.0
    speed = _speed_for(max(scenario.dispatch.countdown, usual_gap), _COMFORTABLE_SECONDS)
    return Opened(Session(scenario, open_log, mode=mode, speed=speed), log, area=_core(area))


def replay_of(path: Path, progress: Progress) -> Opened:
    from engine.storage import open_replay

    replay = open_replay(path)
    scenario = _scenario_of(replay)
    travel, base_map = None, None
    try:
        travel = open_travel(scenario, progress)
    except FleetdeskError:
        if scenario.travel.kind != "roads":
            raise
        # The extract is gone or on another machine, but the log holds a map to draw on.
        base_map = replay.base_map
    speed = _speed_for(replay.end - replay.start, _REPLAY_SECONDS)
    player = ReplayPlayer(replay, travel, speed)
    return Opened(player, path, area=_core(list(places_in(scenario))), base_map=base_map)


def _core(places: list[Place]) -> list[Place]:
    """Without the farthest few, lest one stray trip shrink a town to a dot."""
    if not places:
        return places
    points = np.array([(p.lon or p.x or 0.0, p.lat or p.y or 0.0) for p in places])
    distances = np.linalg.norm(points - np.median(points, axis=0), axis=1)
    return [places[at] for at in np.argsort(distances)[: len(places) - len(places) // 50]]


def _scenario_of(replay: Replay) -> Scenario:
    requests = tuple(record.request for record in replay.final.requests.values())
    return replace(replay.final.scenario, requests=requests)


def _speed_for(minutes: float, seconds: float) -> float:
    """The fastest at which so many minutes of the shift take at least so many seconds."""
    return max((speed for speed in SPEEDS if minutes * 60 / speed >= seconds), default=1)
