"""Keeping the quotes of pending requests fresh, within a budget of time."""

import time
from collections.abc import Iterable, Mapping

from engine.routing.quote import Quote
from engine.shift.allowance import Allowance
from engine.shift.desk.adviser import Adviser
from engine.shift.desk.trials import quote_pending
from engine.shift.dispatcher import Dispatcher

#: Seconds after which a quote is made again, if the shift has moved on.
_SHELF_LIFE = 0.5
#: Seconds of quoting before the engine looks at its commands again.
_BUDGET = 0.012
#: Of the time, for making quotes again. A long inbox would otherwise take it all from the window.
_RENEWAL_SHARE = 0.2


class Quotes:
    def __init__(self, adviser: Adviser) -> None:
        self._adviser = adviser
        #: Replaced, never changed, as snapshots share it.
        self.current: Mapping[str, Quote] = {}
        self._focus: str | None = None
        #: For each quote, oldest first: the wall time, and the shift's time and event count.
        self._made: dict[str, tuple[float, float, int]] = {}
        self._renewals = Allowance(_RENEWAL_SHARE, reserve=_BUDGET / 2)

    def focus(self, key: str | None) -> None:
        self._focus = key
        if key is not None:
            self._made.pop(key, None)

    def expire(self) -> None:
        """The dispatcher has just changed something, so all are due, however young."""
        self._made.clear()

    def refresh(self, dispatcher: Dispatcher) -> None:
        state, started = dispatcher.state, time.monotonic()
        moment = (dispatcher.ledger.now, state.event_count)
        if self._adviser.refresh():
            self.focus(self._focus)
        self._made = {key: made for key, made in self._made.items() if key in state.pending}
        quotes = {key: quote for key, quote in self.current.items() if key in state.pending}
        for key in self._due(state.pending, moment):
            if key == self._focus:
                quote = quote_pending(dispatcher, key, True)
                quotes[key] = self._adviser.advised(quote, state.requests[key].request)
            elif key not in quotes:
                quotes[key] = quote_pending(dispatcher, key, False)
            elif self._renewals.is_left:
                with self._renewals.spent():
                    quotes[key] = quote_pending(dispatcher, key, False)
            else:
                break
            self._made.pop(key, None)
            self._made[key] = (started, *moment)
            if time.monotonic() - started > _BUDGET:
                break
        if quotes != self.current:
            self.current = quotes

    def _due(self, pending: Iterable[str], moment: tuple[float, int]) -> list[str]:
        """The one in focus first, then those without a quote, then the oldest."""
        now = time.monotonic()
        due = [key for key in pending if key not in self._made]
        due += [
            key
            for key, (wall, minute, count) in self._made.items()
            if now - wall > _SHELF_LIFE and (minute, count) != moment
        ]
        return sorted(due, key=lambda key: (key != self._focus, key in self.current))
