"""Events of learning from history, and of what is made of it."""

from engine.model.history import Forecast, History, Promise
from engine.shift.events.base import Event


class HistoryLearnt(Event, frozen=True):
    """It takes the place of any earlier history. Promises that were given stand."""

    history: History


class TimesPromised(Event, frozen=True):
    request: str
    promise: Promise


class LookedAhead(Event, frozen=True):
    """The forecast that was known as a request was decided."""

    request: str
    vehicle: str
    forecast: Forecast
