"""Time in whole ticks, for the circuit model."""

import math

from engine.routing.exact.tours import Expression, Tours
from engine.routing.kernels.rules import FOREVER, TOLERANCE

#: At most so many ticks span all that can happen.
_TICKS = 2**30


class Clock:
    def __init__(self, tours: Tours) -> None:
        self._model, problem = tours.model, tours.case.problem
        #: The minute of tick 0.
        self.origin = float(problem.vehicles["time"][list(tours.case.present)].min())
        self.span = max(1.0, _horizon(tours) - self.origin)
        self.per_minute = 2.0 ** math.floor(math.log2(_TICKS / self.span))
        self._last = math.ceil(self.span * self.per_minute)

    def length(self, minutes: float) -> int:
        return math.floor(min(minutes, self.span) * self.per_minute)

    def floor(self, time: float) -> int:
        return self.length(max(0.0, time - self.origin))

    def ceiling(self, time: float) -> int:
        return min(self._last, self.floor(time + 2 * TOLERANCE) + 1)

    def moment(self, first: int = 0, last: int | None = None) -> Expression:
        return self._model.new_int_var(first, self._last if last is None else max(first, last), "")


def _horizon(tours: Tours) -> float:
    """No route need end later."""
    problem = tours.case.problem
    vehicles, nodes = problem.vehicles[list(tours.case.present)], problem.nodes[list(tours.nodes)]
    rests = vehicles[vehicles["rest_latest"] < FOREVER]
    last_wait = max([*vehicles["time"], *nodes["earliest"], *rests["rest_latest"]])
    legs = sum(max(link.arc.minutes for link in way) for way in tours.entering.values() if way)
    legs *= problem.speeds.max() / problem.speeds.min()
    return float(last_wait + legs + nodes["service"].sum() + vehicles["rest_minutes"].max() + 1)
