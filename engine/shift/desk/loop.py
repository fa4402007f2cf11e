"""The engine thread's round: run on, do what has been asked, save, and only then tell."""

import time
from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Any

from msgspec.structs import replace

from engine.model import FleetdeskError, InputError, StorageError
from engine.shift import commands, handling
from engine.shift.actions.checks import check_values
from engine.shift.allowance import Allowance
from engine.shift.commands.orders import Grouped
from engine.shift.desk import trials
from engine.shift.desk.adviser import Adviser
from engine.shift.desk.clock import PracticeClock, WallClock
from engine.shift.desk.fixes import Alerts
from engine.shift.desk.group import Group
from engine.shift.desk.optimiser import Optimiser
from engine.shift.desk.quotes import Quotes
from engine.shift.dispatcher import Dispatcher
from engine.shift.queries import Query, QuoteDraft
from engine.shift.sink import EventSink
from engine.shift.snapshot import Snapshot
from engine.travel import Travel

#: The shift falls behind its clock, rather than keep commands waiting for longer.
_LONGEST_RUN_SECONDS = 0.04
#: A live shift that is so many minutes behind has been asleep.
_SLEEP_MINUTES = 1.0
#: Within so many seconds of a grouped command, alerts get only this share of the time.
_FLOOD_SECONDS, _ALERTS_SHARE = 0.25, 0.03


class Loop:
    def __init__(
        self,
        dispatcher: Dispatcher,
        sink: EventSink,
        clock: PracticeClock | WallClock,
        pool: Executor,
        first: Snapshot,
        show: Callable[[Snapshot, Travel], None],
    ) -> None:
        self._dispatcher = dispatcher
        self._ledger = dispatcher.ledger
        self._sink = sink
        self._clock = clock
        self._pool = pool
        self._shown = replace(first, preparing=None)
        self._show = show
        self._adviser = Adviser(dispatcher, pool)
        self._quotes, self._alerts = Quotes(self._adviser), Alerts()
        self.optimiser = Optimiser(pool)
        self._log_trouble = ""
        self._group = Group(dispatcher)
        self._flooded_until = 0.0
        self._alerts_in_a_flood = Allowance(_ALERTS_SHARE)
        #: Closures whose streets are being prepared, each with its sender's future.
        self._closures: list[tuple[commands.CloseStreets, Future[Travel], Future[Any]]] = []
        clock.advance(self._ledger.now)

    def tick(self) -> None:
        self.optimiser.collect()
        minute = self._clock.advance(self._ledger.now)
        if not self._log_trouble and not self._dispatcher.is_over:
            self._run_on(minute)
        self._publish()
        self.finish_closures(wait=False)

    def _run_on(self, minute: float) -> None:
        dispatcher, deadline = self._dispatcher, time.monotonic() + _LONGEST_RUN_SECONDS
        if not dispatcher.state.practice and minute > self._ledger.now + _SLEEP_MINUTES:
            dispatcher.wake(minute)
        dispatcher.reviews.collect()
        dispatcher.carrier_reviews.collect()
        if dispatcher.decisions.collect_forecasts():
            dispatcher.work_changed()
            dispatcher.close_if_done()
        while dispatcher.next_time <= minute:
            dispatcher.step()
            if dispatcher.is_over or time.monotonic() > deadline:
                return
        dispatcher.run_until(minute)

    def serve(self, message: commands.Command | Grouped | Query, reply: Future[Any]) -> None:
        """Any error but a refusal is passed on to the sender, and stops the engine."""
        if isinstance(message, Grouped):
            if self._log_trouble:
                reply.set_exception(self._unsaved())
            else:
                self._group.carry_out(message.command, reply, self._shown.state)
        elif isinstance(message, QuoteDraft) and message.advised:
            self._reply(reply, lambda: self._adviser.answer(message))
        elif isinstance(message, Query):
            self._reply(reply, lambda: trials.answer(self._dispatcher, message))
        elif isinstance(message, commands.CloseStreets):
            self._closures.append((message, self._pool.submit(self._travel_for, message), reply))
        else:
            self._reply(reply, lambda: self._obey(message))

    @property
    def has_group(self) -> bool:
        return bool(self._group)

    def commit_group(self) -> None:
        """The next tick does so too."""
        if self._group:
            self._publish()

    def _unsaved(self) -> StorageError:
        return StorageError(f"Nothing can be done until the log is saved: {self._log_trouble}")

    def _travel_for(self, closure: commands.CloseStreets) -> Travel:
        """Takes seconds in a big city."""
        check_values(closure)
        return self._dispatcher.open_travel.with_closed(closure.streets)

    def finish_closures(self, wait: bool) -> None:
        while self._closures and (wait or self._closures[0][1].done()):
            closure, travel, reply = self._closures.pop(0)

            def close(
                closure: commands.CloseStreets = closure, travel: Future[Travel] = travel
            ) -> None:
                self._dispatcher.prepare_streets(closure.streets, travel.result())
                self._obey(closure)

            self._reply(reply, close)

    def abandon(self) -> None:
        self.optimiser.discard()
        self._group.refuse(FleetdeskError("The engine has stopped"))
        for _, _, reply in self._closures:
            reply.set_exception(FleetdeskError("The engine has stopped"))

    def _reply(self, reply: Future[Any], work: Callable[[], Any]) -> None:
        try:
            result = work()
        except FleetdeskError as refusal:
            reply.set_exception(refusal)
        except Exception as error:
            reply.set_exception(FleetdeskError(f"An unexpected error stopped the engine: {error}"))
            raise
        else:
            reply.set_result(result)

    def _obey(self, command: commands.Command) -> None:
        self.commit_group()
        match command:
            case commands.SetPaused(paused):
                self._clock.set_paused(paused)
            case commands.SetSpeed(speed):
                self._clock.set_speed(speed)
            case commands.Focus(key):
                self._quotes.focus(key)
            case commands.Optimise():
                self.optimiser.start(self._dispatcher, command)
            case commands.StopOptimising():
                self.optimiser.stop()
            case commands.DiscardProposal():
                self.optimiser.discard()
            case commands.ApplyProposal():
                self._apply_proposal()
            case commands.CarryOn(path):
                self._sink.carry_on_in(path)
                self._log_trouble = ""
            case _:
                self._change(command)
        self._publish()

    def _apply_proposal(self) -> None:
        proposal = self.optimiser.proposal
        if proposal is None or not proposal.plans:
            raise InputError("There is no proposal to apply")
        self._change(handling.Adopt(proposal))
        self.optimiser.discard()

    def _change(self, command: commands.Command) -> None:
        if self._log_trouble:
            raise self._unsaved()
        try:
            handling.handle(self._dispatcher, command, self._sink)
        except StorageError as error:
            self._log_trouble = str(error)
            self._publish()
            raise
        self._quotes.expire()
        self._alerts.expire()
        self._flooded_until = 0.0

    def _publish(self) -> None:
        if not self._log_trouble:
            try:
                self._ledger.save(self._sink)
            except StorageError as error:
                self._log_trouble = str(error)
                self._group.take_back(error)
        if self._log_trouble:
            self._shown = replace(self._shown, paused=True, log_trouble=self._log_trouble)
        else:
            self._shown = self._snapshot()
        self._show(self._shown, self._dispatcher.fleet.travel)
        self._group.confirm()

    def _refresh_alerts(self) -> None:
        if self._group:
            self._flooded_until = time.monotonic() + _FLOOD_SECONDS
        if time.monotonic() > self._flooded_until:
            self._alerts.refresh(self._dispatcher)
        elif self._alerts_in_a_flood.is_left:
            with self._alerts_in_a_flood.spent():
                self._alerts.refresh(self._dispatcher)

    def _snapshot(self) -> Snapshot:
        dispatcher, state = self._dispatcher, self._shown.state
        self._quotes.refresh(dispatcher)
        self._refresh_alerts()
        if state.event_count != dispatcher.state.event_count:
            state = dispatcher.state.copy()
        done, undone = dispatcher.undo_stack
        return Snapshot(
            state,
            self._ledger.now,
            self._quotes.current,
            self._clock.paused,
            self._clock.speed,
            alerts=self._alerts.current,
            optimising=self.optimiser.share,
            proposal=self.optimiser.proposal,
            undo=done[-1].action if done else None,
            redo=undone[-1].action if undone else None,
            reserved_ids=dispatcher.expected_ids,
        )
