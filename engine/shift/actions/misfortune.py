"""What goes wrong by itself in a practice shift."""

import random
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from engine.model import FleetdeskError, Status
from engine.shift import commands
from engine.shift.actions import intake, mishaps
from engine.shift.agenda import Turn
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Decider, Mishaps

_RETRY_MINUTES = 30.0
_REPAIR_MINUTES = 60.0
_LONGEST_DELAY = 120.0
_BY = Decider.DRIVER


class Misfortune:
    """Stands between the simulated drivers and the dispatcher.

    Each throw of the dice is named by what it is about, so two branches meet the same no-shows.
    """

    def __init__(self, dispatcher: Dispatcher, chances: Mishaps) -> None:
        self._dispatcher = dispatcher
        self._state = dispatcher.state
        self._chances = chances
        self._struck: set[str] = set()

    def arrive(self, vehicle: str) -> None:
        self._dispatcher.arrive(vehicle)

    def finish(self, vehicle: str) -> None:
        self._dispatcher.finish(vehicle)

    def depart(self, vehicle: str) -> None:
        dispatcher, chances = self._dispatcher, self._chances
        dispatcher.depart(vehicle)
        record = self._state.vehicles[vehicle]
        if (key := record.plan[0].request) is None or record.leg is None:
            return
        drive, midway = (
            f"{vehicle} {record.plan[0].kind} {key}",
            (record.leg.leave + record.leg.arrive) / 2,
        )
        if self._throw("breakdown", drive, chances.breakdown):
            self._at(midway, partial(self._break_down, vehicle))
        elif key not in record.aboard and self._throw("cancel", key, chances.cancellation):
            self._at(midway, partial(intake.cancel, dispatcher, key, "The customer cancelled", _BY))
        elif dice := self._throw("delay", drive, chances.delay):
            minutes = min(_LONGEST_DELAY, 0.1 + dice.expovariate(1 / chances.delay_minutes))
            delay = commands.Delay(vehicle, round(minutes, 1), "Held up on the way", _BY)
            self._at(midway, partial(mishaps.delay, dispatcher, delay))

    def begin(self, vehicle: str) -> None:
        dispatcher, record = self._dispatcher, self._state.vehicles[vehicle]
        stop = record.plan[0]
        mishap = None if stop.request is None else self._at_the_door(stop.request)
        if mishap is None:
            dispatcher.begin(vehicle)
            return
        if record.leg is not None:
            dispatcher.arrive(vehicle)
        self._strike(mishap)

    def _at_the_door(self, key: str) -> Callable[[], None] | None:
        dispatcher, record, chances = self._dispatcher, self._state.requests[key], self._chances
        if (
            record.status is Status.ACCEPTED
            and record.origin is None
            and self._throw("no-show", key, chances.no_show)
        ):
            return partial(mishaps.no_show, dispatcher, commands.NoShow(key, by=_BY))
        is_first_try = record.status is Status.ON_BOARD and not record.failed_deliveries
        if record.ends_at_hub:
            return None
        if is_first_try and (dice := self._throw("delivery", key, chances.failed_delivery)):
            retry_at = dice.choice([None, dispatcher.ledger.now + _RETRY_MINUTES])
            failure = commands.FailDelivery(key, retry_at, "Nobody was in", _BY)
            return partial(mishaps.fail_delivery, dispatcher, failure)
        return None

    def _break_down(self, vehicle: str) -> None:
        dispatcher = self._dispatcher
        mishaps.break_down(dispatcher, commands.BreakDown(vehicle, "Engine trouble", _BY))
        repair = partial(mishaps.repair_vehicle, dispatcher, vehicle)
        self._at(dispatcher.ledger.now + _REPAIR_MINUTES, repair)

    def _throw(self, what: str, subject: str, chance: float) -> random.Random | None:
        """Dice for the details, if it happens. Nothing happens twice."""
        name = f"{self._chances.seed} {what} {subject}"
        dice = random.Random(name)
        if name in self._struck or dice.random() >= chance:
            return None
        self._struck.add(name)
        return dice

    def _at(self, time: float, mishap: Callable[[], None]) -> None:
        self._dispatcher.agenda.add(time, Turn.REQUEST, self._strike, mishap)

    def _strike(self, mishap: Callable[[], None]) -> None:
        """One that no longer applies does not happen."""
        with suppress(FleetdeskError), self._dispatcher.all_or_nothing():
            mishap()
            self._dispatcher.work_changed()
