"""From a moment of a replay and some changes to another shift. No Qt."""

from collections.abc import Iterator, Sequence
from itertools import count, islice
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from engine.model import Request, Vehicle
from engine.shift import events, starts
from engine.shift.commands import AddVehicle, Command
from engine.shift.replay import Replay
from engine.shift.snapshot import Snapshot
from engine.shift.state import ShiftState
from engine.shift.views.language import tr
from engine.storage import read_upcoming
from engine.storage.log import ShiftLog
from engine.travel import Progress, open_travel
from gui.folders import new_shift_file
from gui.opening import Opened, started
from gui.replay.extracts import with_extract


class Outcome(NamedTuple):
    #: Shifts that have all met the same requests, by name. The original comes first.
    states: dict[str, ShiftState]
    #: The branch's own log.
    log: Path


class Branch(NamedTuple):
    original: Replay
    log: Path
    moment: Snapshot
    changes: Sequence[Command] = ()

    @property
    def name(self) -> str:
        return tr("{name} what if").format(name=self.moment.state.scenario.name)

    def check(self, progress: Progress) -> None:
        """Raises if the map is missing or a change is refused, while that can still be mended."""
        from engine.routing.warm_up import warm_up
        from engine.shift import handling
        from engine.shift.dispatcher import Dispatcher

        start = self._in_auto()
        travel = open_travel(start.scenario, progress)
        warm_up(progress)
        handling.begin(Dispatcher(start.ledger, travel), self.changes)

    def by_hand(self, progress: Progress) -> Opened:
        start = self._start(read_upcoming(self.log, self.moment.state), self.changes)
        notice = tr("A branch from {time}, paused. The original stays as it is.")
        time = self.moment.state.scenario.calendar.clock(self.moment.now)
        opened = started(start, progress, name=self.name, paused=True)
        return opened._replace(original=self.original, notice=notice.format(time=time))

    def at_once(self, progress: Progress) -> Outcome:
        """In Auto, and so also without the changes: or Auto's doing would pass for theirs."""
        from engine.studies.what_if import play

        start = self._in_auto()
        log, base_map = new_shift_file(self.name), self.original.base_map
        try:
            with ShiftLog.create(
                log, batched=True, upcoming=start.upcoming, base_map=base_map
            ) as to:
                changed = play(start, sink=to, progress=progress)
        except Exception:  # Refused or cancelled, and half a branch is of no use.
            log.unlink(missing_ok=True)
            raise
        states = {tr("As it was"): self._original_to_its_end(progress), tr("What if"): changed}
        if self.changes:
            unchanged = self._replace(changes=())._in_auto()
            states[tr("No change, in Auto")] = play(unchanged, progress=progress)
        return Outcome(states, log)

    def _original_to_its_end(self, progress: Progress) -> ShiftState:
        from engine.studies.what_if import play

        final = self.original.final
        if not is_unfinished(final):
            return final
        rest = Branch(self.original, self.log, Snapshot(final, final.now))
        return play(rest._in_auto(), progress=progress)

    def _in_auto(self) -> starts.Start:
        later = self.original.final.journal[len(self.moment.state.journal) :]
        received = [event.request for event in later if isinstance(event, events.RequestReceived)]
        return self._start(received, self.changes)

    def _start(self, upcoming: Sequence[Request], changes: Sequence[Command]) -> starts.Start:
        state = self.moment.state
        scenario = with_extract(state.scenario, self.log)
        start = starts.branched(self.original.all_events(), state.event_count, upcoming, changes)
        ledger = start.ledger
        ledger.state.scenario = replace(ledger.state.scenario, travel=scenario.travel)
        ledger.now = max(ledger.now, self.moment.now)
        return start


def is_unfinished(state: ShiftState) -> bool:
    return not state.closed or state.ended


def more_like(model: Vehicle, number: int, moment: Snapshot) -> Iterator[Command]:
    """They set out from its start, no sooner than now."""
    names = (tr("Extra {number}").format(number=n) for n in count(1))
    begins = max(model.shift_start, moment.now)
    for name in islice((n for n in names if n not in moment.state.vehicles), number):
        yield AddVehicle(replace(model, id=name, shift_start=begins, driver="", phone=""))
