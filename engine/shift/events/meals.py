"""Events of meal delivery."""

from engine.shift.events.base import Decider, Event


class ReadyTimeChanged(Event, frozen=True):
    """A request's pickup may now begin from `ready`. Its deadlines stay as they are."""

    request: str
    ready: float
    by: Decider
    #: Or else it is the desk's guess, since the last one has passed.
    certain: bool = False


class RoundHeld(Event, frozen=True):
    """A round of `batch` has acted. The decision on each request follows."""

    waiting: int
    #: How many requests were given out for good, and in how many bundles.
    matched: int
    bundles: int
    #: How many couriers were only sent to a pickup site.
    sent_ahead: int
    by: Decider = Decider.POLICY
