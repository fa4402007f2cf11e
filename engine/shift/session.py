"""The engine thread: commands in, snapshots out. Light to import, as the window starts with it."""

import logging
import queue
import threading
import time
import traceback
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, suppress
from typing import TYPE_CHECKING

from msgspec.structs import replace

from engine.model import FleetdeskError, Scenario, StorageError
from engine.shift import commands, events
from engine.shift.clock import PracticeClock
from engine.shift.events import Mode
from engine.shift.ledger import Ledger
from engine.shift.sink import EventSink
from engine.shift.snapshot import Snapshot
from engine.travel import Travel, open_travel

if TYPE_CHECKING:
    from engine.shift.dispatcher import Dispatcher
    from engine.shift.quotes import Quotes

_TICK_SECONDS = 1 / 30
#: The shift falls behind its clock, rather than keep commands waiting for longer.
_LONGEST_RUN_SECONDS = 0.04

_log = logging.getLogger(__name__)


class _Closing(Exception):
    """Stops the preparations when the window is closed."""


class Session:
    def __init__(
        self,
        scenario: Scenario,
        open_sink: Callable[[], AbstractContextManager[EventSink]],
        *,
        mode: Mode = Mode.ASSISTED,
        speed: float = 1.0,
        paused: bool = False,
    ) -> None:
        self._scenario = scenario
        self._open_sink = open_sink
        self._ledger = Ledger.opening(scenario, mode)
        self._clock = PracticeClock(speed, paused)
        self._commands: queue.SimpleQueue[tuple[commands.Command, Future[None]] | None]
        self._commands = queue.SimpleQueue()
        self._closing = threading.Event()
        self._has_stopped = False
        self._stop_lock = threading.Lock()
        self._thread = threading.Thread(target=self._run, name="engine", daemon=True)
        self.travel: Travel | None = None
        self.snapshot = Snapshot(
            self._ledger.state.copy(), self._ledger.now, {}, paused, speed, ("Starting", 0.0)
        )

    def start(self) -> None:
        self._thread.start()

    def send(self, command: commands.Command) -> Future[None]:
        """The future is done once the command's events are on disk and in the snapshot."""
        future: Future[None] = Future()
        with self._stop_lock:
            self._commands.put((command, future))
            if self._has_stopped:
                self._refuse_waiting()
        return future

    def close(self) -> None:
        """Carry out the commands sent so far, and close the log."""
        self._closing.set()
        self._commands.put(None)
        if self._thread.is_alive():
            self._thread.join()

    def _run(self) -> None:
        try:
            travel = self.travel = open_travel(self._scenario, self._report_progress)
            from engine.routing.warm_up import warm_up

            warm_up(self._report_progress)
            with self._open_sink() as sink:
                self._run_logged(travel, sink)
        except _Closing:
            pass
        except Exception as error:
            _log.exception("The engine has stopped")
            self.snapshot = replace(
                self.snapshot, failure=_words_for(error), preparing=None, paused=True
            )
        finally:
            with self._stop_lock:
                self._has_stopped = True
                self._refuse_waiting()

    def _report_progress(self, doing: str, share: float) -> None:
        if self._closing.is_set():
            raise _Closing
        self.snapshot = replace(self.snapshot, preparing=(doing, share))

    def _run_logged(self, travel: Travel, sink: EventSink) -> None:
        from engine.shift.dispatcher import Dispatcher
        from engine.shift.quotes import Quotes

        ledger = self._ledger
        try:
            with ThreadPoolExecutor(1, "review") as executor:
                dispatcher = Dispatcher(ledger, travel, self._scenario.requests, executor=executor)
                quotes = Quotes()
                self._clock.advance(ledger.now)
                while self._tick(dispatcher, quotes, sink):
                    pass
        except StorageError:
            raise
        except Exception as error:
            ledger.emit(events.EngineFailed(ledger.now, _words_for(error), traceback.format_exc()))
            ledger.save(sink)
            self.snapshot = replace(self.snapshot, state=ledger.state.copy(), now=ledger.now)
            raise

    def _tick(self, dispatcher: "Dispatcher", quotes: "Quotes", sink: EventSink) -> bool:
        """Run on, do what has been asked, save, and only then tell. Returns whether to go on."""
        started = time.monotonic()
        self._run_on(dispatcher, started + _LONGEST_RUN_SECONDS)
        self._publish(dispatcher, quotes, sink)
        try:
            entry = self._commands.get(
                timeout=max(0.001, started + _TICK_SECONDS - time.monotonic())
            )
            while entry is not None:
                self._answer(dispatcher, quotes, sink, *entry)
                entry = self._commands.get_nowait()
        except queue.Empty:
            return True
        return False

    def _run_on(self, dispatcher: "Dispatcher", deadline: float) -> None:
        dispatcher.reviews.collect()
        minute = self._clock.advance(self._ledger.now)
        while dispatcher.next_time <= minute and not dispatcher.state.closed:
            dispatcher.step()
            if time.monotonic() > deadline:
                return
        if not dispatcher.state.closed:
            dispatcher.run_until(minute)

    def _answer(
        self,
        dispatcher: "Dispatcher",
        quotes: "Quotes",
        sink: EventSink,
        command: commands.Command,
        future: Future[None],
    ) -> None:
        try:
            self._carry_out(dispatcher, quotes, command)
            self._publish(dispatcher, quotes, sink)
        except Exception as error:
            is_refusal = isinstance(error, FleetdeskError) and not isinstance(error, StorageError)
            future.set_exception(error if is_refusal else FleetdeskError(_words_for(error)))
            if not is_refusal:
                raise
        else:
            future.set_result(None)

    def _carry_out(
        self, dispatcher: "Dispatcher", quotes: "Quotes", command: commands.Command
    ) -> None:
        from engine.shift.handling import handle

        match command:
            case commands.SetPaused(paused):
                self._clock.paused = paused
            case commands.SetSpeed(speed):
                self._clock.set_speed(speed)
            case commands.Focus(key):
                quotes.focus(key)
            case _:
                handle(dispatcher, command)
                quotes.expire()

    def _publish(self, dispatcher: "Dispatcher", quotes: "Quotes", sink: EventSink) -> None:
        ledger, state = self._ledger, self.snapshot.state
        ledger.save(sink)
        quotes.refresh(dispatcher)
        if state.event_count != ledger.state.event_count:
            state = ledger.state.copy()
        self.travel = dispatcher.fleet.travel
        clock = self._clock
        self.snapshot = Snapshot(state, ledger.now, quotes.current, clock.paused, clock.speed)

    def _refuse_waiting(self) -> None:
        with suppress(queue.Empty):
            while True:
                if entry := self._commands.get_nowait():
                    entry[1].set_exception(FleetdeskError("The engine has stopped"))


def _words_for(error: Exception) -> str:
    if isinstance(error, FleetdeskError):
        return str(error)
    return f"An unexpected error stopped the engine: {type(error).__name__}: {error}"
