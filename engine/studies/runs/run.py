"""One shift to play, and the form in which it travels to a worker."""

import json
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, Protocol

from engine.model import FleetdeskError, Scenario
from engine.shift.state import ShiftState
from engine.travel import Progress

#: What a run came to, by name: numbers, or anything else that JSON can hold.
Measures = dict[str, Any]
#: Given a scenario and a seed. It is sent to another process, so it is a module's function or a
#: `partial` of one, and it reads no file but the scenario's map.
Play = Callable[[Scenario, int, Progress], Measures]


class Run(NamedTuple):
    #: Names it if it fails.
    label: str
    #: Called here, once a worker is free, so that a long study holds few scenarios at a time.
    scenario: Callable[[], Scenario]
    seed: int
    play: Play


def simulated(measure: Callable[[ShiftState], Measures]) -> Play:
    """Play the shift in Auto, and measure it."""
    return partial(_simulate, measure)


def _simulate(
    measure: Callable[[ShiftState], Measures], scenario: Scenario, seed: int, progress: Progress
) -> Measures:
    from engine.studies.simulate import simulate  # Slow, so bad input is refused first.

    return measure(simulate(scenario, seed=seed, progress=progress))


class Order(NamedTuple):
    """All that a run's result depends on."""

    scenario: Scenario
    seed: int
    play: Play


class Outcome(NamedTuple):
    #: As JSON, so that they are the same whether they were just played or were kept.
    measures: str | None
    failure: str = ""


def carry_out(order: Order, progress: Progress) -> Outcome:
    try:
        return Outcome(json.dumps(order.play(order.scenario, order.seed, progress)))
    except FleetdeskError as error:
        return Outcome(None, str(error))
    except Exception as error:
        return Outcome(None, f"{type(error).__name__}: {error}")


class Workers(Protocol):
    """Where orders are carried out. Each has a number, by which its outcome comes back."""

    @property
    def holdup(self) -> str:
        """What is being waited for, if that is not the runs themselves."""

    def has_room(self) -> bool: ...

    def give(self, number: int, order: Order) -> None: ...

    def collect(self, seconds: float) -> dict[int, Outcome]:
        """Those that have ended, waiting at most so long for one."""

    def under_way(self) -> float:
        """The sum of the shares done of the runs in hand."""

    def close(self) -> None:
        """At once, whatever is in hand."""
