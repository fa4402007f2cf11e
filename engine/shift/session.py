"""The engine thread: commands in, snapshots out. Light to import, as the window starts with it."""

import logging
import queue
import threading
import time
import traceback
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, suppress
from typing import TYPE_CHECKING, Any, overload

from msgspec.structs import replace

from engine.model import FleetdeskError, Request, Scenario, StorageError
from engine.shift import events, starts
from engine.shift.advice import DraftQuote, MovePreview
from engine.shift.commands import Command
from engine.shift.commands.orders import Grouped
from engine.shift.desk.clock import PracticeClock, WallClock
from engine.shift.events import Mode
from engine.shift.queries import LookUpUpcoming, PreviewMove, Query, QuoteDraft
from engine.shift.sink import EventSink
from engine.shift.snapshot import Snapshot
from engine.travel import Travel, open_travel

if TYPE_CHECKING:
    from engine.shift.desk.loop import Loop

_TICK_SECONDS = 1 / 30
#: Commands that keep coming hold up the clock for no longer.
_LONGEST_ROUND_SECONDS = 0.1
#: Grouped commands gather until so long after the last round began, which spaces out the writes.
_GATHERING_SECONDS = 0.012
#: How long closing waits for preparations to notice.
_PATIENCE_SECONDS = 0.5
#: For a review, a search on demand, a closure of streets, and two kinds of forecast.
_WORKERS = 5

_log = logging.getLogger(__name__)


class _Closing(Exception):
    """Stops the preparations when the window is closed."""


class Session:
    def __init__(
        self,
        start: Scenario | starts.Start,
        open_sink: Callable[[], AbstractContextManager[EventSink]],
        *,
        mode: Mode = Mode.ASSISTED,
        speed: float = 1.0,
        paused: bool = False,
        wall_time: Callable[[], float] = time.time,
    ) -> None:
        """A scenario starts a practice shift in `mode`. A live one has no `speed` and no pause.

        `open_sink` is called on the engine thread.
        """
        self._start = starts.practice(start, mode) if isinstance(start, Scenario) else start
        self._open_sink = open_sink
        self._ledger = ledger = self._start.ledger
        epoch = ledger.state.epoch
        self._clock = PracticeClock(speed, paused) if epoch is None else WallClock(epoch, wall_time)
        self._messages: queue.SimpleQueue[tuple[Command | Grouped | Query, Future[Any]] | None]
        self._messages = queue.SimpleQueue()
        self._closing = threading.Event()
        self._is_prepared = self._has_stopped = False
        self._lock = threading.RLock()
        self._thread = threading.Thread(target=self._run, name="engine", daemon=True)
        self.travel: Travel | None = None
        #: Once it is open. Only the engine thread writes to it.
        self.sink: EventSink | None = None
        self.snapshot = Snapshot(
            ledger.state.copy(),
            ledger.now,
            paused=self._clock.paused,
            speed=self._clock.speed,
            preparing=("Starting", 0.0),
            reserved_ids=frozenset(request.id for request in self._start.upcoming),
        )

    def start(self) -> None:
        self._thread.start()

    def send(self, command: Command) -> Future[None]:
        """The future is done once the command's events are on disk and in the snapshot."""
        return self._post(command)

    def send_grouped(self, command: Command) -> Future[None]:
        """Likewise for one of a flood: it is saved along with its neighbours, and has no undo."""
        return self._post(Grouped(command))

    @overload
    def ask(self, query: LookUpUpcoming) -> Future[Request | None]: ...
    @overload
    def ask(self, query: QuoteDraft) -> Future[DraftQuote]: ...
    @overload
    def ask(self, query: PreviewMove) -> Future[MovePreview]: ...
    def ask(self, query: Query) -> Future[Any]:
        """Cancel a future whose answer is no longer wanted, and the engine skips it."""
        return self._post(query)

    def _post(self, message: Command | Grouped | Query) -> Future[Any]:
        future: Future[Any] = Future()
        with self._lock:
            self._messages.put((message, future))
            if self._has_stopped:
                self._refuse_waiting()
        return future

    def close(self) -> None:
        """Carry out the commands sent so far, and close the log.

        Preparations are hardly waited for, as compiling cannot be cut short. They open no log.
        """
        with self._lock:
            self._closing.set()
            if not self._is_prepared:
                self._has_stopped = True
                self._refuse_waiting()
        self._messages.put(None)
        if self._thread.is_alive():
            self._thread.join(None if self._is_prepared else _PATIENCE_SECONDS)

    def _run(self) -> None:
        try:
            travel = self._prepare()
            with self._open_sink() as sink:
                self.sink = sink
                self._run_logged(travel, sink)
        except _Closing:
            pass
        except Exception as error:
            _log.exception("The engine has stopped")
            self.snapshot = replace(
                self.snapshot, failure=_words_for(error), preparing=None, paused=True
            )
        finally:
            with self._lock:
                self._has_stopped = True
                self._refuse_waiting()

    def _prepare(self) -> Travel:
        travel = self.travel = open_travel(self._start.scenario, self._report_progress)
        from engine.routing.warm_up import warm_up

        warm_up(self._report_progress)
        with self._lock:
            if self._closing.is_set():
                raise _Closing
            self._is_prepared = True
        return travel

    def _report_progress(self, doing: str, share: float) -> None:
        if self._closing.is_set():
            raise _Closing
        self.snapshot = replace(self.snapshot, preparing=(doing, share))

    def _run_logged(self, travel: Travel, sink: EventSink) -> None:
        from engine.shift import handling
        from engine.shift.desk.loop import Loop
        from engine.shift.dispatcher import Dispatcher

        ledger, upcoming = self._ledger, self._start.upcoming
        try:
            with ThreadPoolExecutor(_WORKERS, "engine worker") as pool:
                dispatcher = Dispatcher(ledger, travel, upcoming, executor=pool, keeps_offers=True)
                handling.begin(dispatcher, self._start.changes)
                loop = Loop(dispatcher, sink, self._clock, pool, self.snapshot, self._show)
                try:
                    while self._round(loop):
                        pass
                    loop.commit_group()
                    loop.finish_closures(wait=True)
                finally:
                    loop.abandon()
        except Exception as error:
            self._note_failure(error, sink)
            raise

    def _note_failure(self, error: Exception, sink: EventSink) -> None:
        """A decision that the error cut short is left out, so that the log can be resumed."""
        ledger = self._ledger
        saved = ledger.state.event_count - len(ledger.unsaved)
        state = self.snapshot.state.copy()
        whole = ledger.unsaved[: state.event_count - saved]
        failure = events.EngineFailed(ledger.now, _words_for(error), traceback.format_exc())
        with suppress(StorageError):
            sink.append([*whole, failure])
            if saved <= state.event_count:
                state.apply(failure)
                self.snapshot = replace(self.snapshot, state=state, now=ledger.now)

    def _round(self, loop: "Loop") -> bool:
        """Returns whether to go on."""
        started = time.monotonic()
        loop.tick()
        wait = max(0.001, started + _TICK_SECONDS - time.monotonic())
        with suppress(queue.Empty):
            while entry := self._messages.get(timeout=wait):
                message, reply = entry
                if reply.set_running_or_notify_cancel():
                    loop.serve(message, reply)
                spent = time.monotonic() - started
                if spent > _LONGEST_ROUND_SECONDS:
                    return True
                wait = max(0.0, _GATHERING_SECONDS - spent) if loop.has_group else 0.0
            return False
        return True

    def _show(self, snapshot: Snapshot, travel: Travel) -> None:
        self.travel, self.snapshot = travel, snapshot

    def _refuse_waiting(self) -> None:
        with suppress(queue.Empty):
            while True:
                entry = self._messages.get_nowait()
                if entry and entry[1].set_running_or_notify_cancel():
                    entry[1].set_exception(FleetdeskError("The engine has stopped"))


def _words_for(error: Exception) -> str:
    if isinstance(error, FleetdeskError):
        return str(error)
    return f"An unexpected error stopped the engine: {type(error).__name__}: {error}"
