"""Which quotes are made when there is no time for all."""

import math
from concurrent.futures import ThreadPoolExecutor

from engine.shift import commands as c
from engine.shift.allowance import Allowance
from engine.shift.desk import quotes as module
from engine.shift.desk.adviser import Adviser
from engine.shift.events import Mode
from tests.shift.bench import Desk, line, trip, van


def test_new_and_selected_requests_are_quoted_while_renewals_wait(monkeypatch):
    monkeypatch.setattr(module, "_BUDGET", math.inf)
    desk = Desk(line([van("A", 0)], [trip("old", 5, 6), trip("selected", 7, 8)]), Mode.MANUAL)
    with ThreadPoolExecutor(1) as pool:
        quotes = module.Quotes(Adviser(desk.dispatcher, pool))

        def best(has_time):
            monkeypatch.setattr(Allowance, "is_left", has_time)
            quotes.refresh(desk.dispatcher)
            return {key: quote.offers[0].vehicle for key, quote in quotes.current.items()}

        assert best(has_time=False) == {"old": "A", "selected": "A"}
        desk.do(c.AddVehicle(van("B", 3)), c.Submit((trip("new", 4, 2),)))
        quotes.expire()
        quotes.focus("selected")
        assert best(has_time=False) == {"old": "A", "selected": "B", "new": "B"}
        assert best(has_time=True) == {"old": "B", "selected": "B", "new": "B"}
