"""Playing a log as if it were a running shift."""

import math
import time
from concurrent.futures import Future

from msgspec.structs import replace

from engine.model import InputError
from engine.shift.commands import Command, SetPaused, SetSpeed
from engine.shift.replay import Replay
from engine.shift.snapshot import Snapshot
from engine.shift.views.language import tr
from engine.travel import Travel
from gui.desk_model import DeskModel


class ReplayPlayer:
    """A source of snapshots, which begins paused at the start."""

    def __init__(self, replay: Replay, travel: Travel | None, speed: float) -> None:
        self.replay = replay
        self.travel = travel
        self._shown = replace(replay.at(replay.start), paused=True, speed=speed)
        self._shown_at = time.monotonic()

    @property
    def snapshot(self) -> Snapshot:
        if not self._shown.paused:
            elapsed = (time.monotonic() - self._shown_at) / 60
            self.seek(self._shown.now + elapsed * self._shown.speed)
        return self._shown

    def seek(self, minute: float) -> None:
        there = self.replay.at(minute)
        paused = self._shown.paused or there.now >= self.replay.end
        self._shown = replace(self._shown, state=there.state, now=there.now, paused=paused)
        self._shown_at = time.monotonic()

    def step(self, by: int) -> None:
        """So many events on or back. It then stands still."""
        there = self.replay.step(self.snapshot, by)
        self._shown = replace(self._shown, state=there.state, now=there.now, paused=True)

    def jump(self, direction: int) -> str | None:
        """To the next mark that way, or else to that end. Returns the mark's request."""
        self.pause()
        replay, now = self.replay, self._shown.now
        marks = replay.marks if direction > 0 else reversed(replay.marks)
        mark = next((each for each in marks if (each.at - now) * direction > 0), None)
        self.seek(mark.at if mark else direction * math.inf)
        return mark.request if mark else None

    def pause(self) -> None:
        self._shown = replace(self.snapshot, paused=True)

    def send(self, command: Command) -> Future[None]:
        answer: Future[None] = Future()
        now = self.snapshot.now
        match command:
            case SetPaused(paused):
                self.seek(self.replay.start if now >= self.replay.end and not paused else now)
                self._shown = replace(self._shown, paused=paused)
            case SetSpeed(speed):
                self._shown = replace(self._shown, speed=speed)
            case _:
                answer.set_exception(InputError(tr("A replay cannot be changed.")))
                return answer
        answer.set_result(None)
        return answer

    def close(self) -> None:
        """A replay holds no file open."""


def player_of(model: DeskModel) -> ReplayPlayer | None:
    return model.source if isinstance(model.source, ReplayPlayer) else None
