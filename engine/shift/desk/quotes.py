"""Keeping the quotes of pending requests fresh, within a budget of time."""

import time
from collections.abc import Mapping

from engine.routing.quote import Quote
from engine.shift.desk.adviser import Adviser
from engine.shift.desk.trials import quote_pending
from engine.shift.dispatcher import Dispatcher

#: Seconds after which a quote is made again, if the shift has moved on.
_SHELF_LIFE = 0.5
#: Seconds of quoting before the engine looks at its commands again.
_BUDGET = 0.012


class Quotes:
    def __init__(self, adviser: Adviser) -> None:
        self._adviser = adviser
        #: Replaced, never changed, as snapshots share it.
        self.current: Mapping[str, Quote] = {}
        self._focus: str | None = None
        #: For each quote, oldest first: the wall time, and the shift's time and event count.
        self._made: dict[str, tuple[float, float, int]] = {}

    def focus(self, key: str | None) -> None:
        self._focus = key
        if key is not None:
            self._made.pop(key, None)

    def expire(self) -> None:
        """The dispatcher has just changed something, and should see its effect at once."""
        self._made.clear()

    def refresh(self, dispatcher: Dispatcher) -> None:
        state, started = dispatcher.state, time.monotonic()
        moment = (dispatcher.ledger.now, state.event_count)
        if self._adviser.refresh():
            self.focus(self._focus)
        wanted = state.pending
        self._made = {key: made for key, made in self._made.items() if key in wanted}
        due = [key for key in wanted if key not in self._made]
        due += [
            key
            for key, (wall, *then) in self._made.items()
            if started - wall > _SHELF_LIFE and tuple(then) != moment
        ]
        due.sort(key=lambda key: key != self._focus)
        quotes = {key: quote for key, quote in self.current.items() if key in wanted}
        for key in due:
            quotes[key] = quote_pending(dispatcher, key, key == self._focus)
            if key == self._focus:
                quotes[key] = self._adviser.advised(quotes[key], state.requests[key].request)
            self._made.pop(key, None)
            self._made[key] = (started, *moment)
            if time.monotonic() - started > _BUDGET:
                break
        if quotes != self.current:
            self.current = quotes
