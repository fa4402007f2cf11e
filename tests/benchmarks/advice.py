"""How soon look-ahead advice is beside an offer, and what it does to the quote and the window.

xvfb-run -s "-screen 0 1400x800x24" .venv/bin/python -m tests.benchmarks.advice
"""

import os
import statistics
import tempfile
import time
from contextlib import closing
from itertools import product

from msgspec.structs import replace
from PySide6.QtWidgets import QApplication

from engine.model.history import History
from engine.shift import commands
from engine.shift.events import Mode
from engine.studies.learning.demand import past_demand
from gui.main_window import MainWindow
from tests.benchmarks.desk import SMALL_MAP, Town, Watch, open_desk, order
from tests.gui.waiting import wait, wait_until

CALLS = 5


def busy_town(vehicles, look_ahead):
    """Each vehicle gets four requests an hour, and has two in hand."""
    town, count = Town(SMALL_MAP), 3 * 4 * vehicles
    past = [town.request(n, *[180 * n / count] * 2) for n in range(count)]
    demand, days = past_demand([town.scenario(0, past)], (), by_clock=False)
    scenario = town.scenario(vehicles, [town.request(n, 0, 0) for n in range(2 * vehicles + CALLS)])
    dispatch = replace(scenario.dispatch, look_ahead=look_ahead, countdown=600)
    return replace(scenario, dispatch=dispatch, history=History(1, demand=demand, days=days))


def measure(window, vehicles, look_ahead):
    desk = open_desk(window, busy_town(vehicles, look_ahead), Mode.MANUAL)
    model = desk.model
    order(model, commands.SetSpeed(1))
    wait_until(lambda: len(model.state.pending) == 2 * vehicles + CALLS)
    keys = tuple(model.state.pending)
    order(model, commands.AcceptAll(keys[CALLS:]))
    wait(1)
    watch, quoted, advised = Watch(desk), [], []
    for key in keys[:CALLS]:
        began = time.perf_counter()
        model.select_request(key)
        wait_until(lambda: model.quote and len(model.quote.offers) > 1, 20)
        quoted.append(time.perf_counter() - began)
        wait_until(lambda: look_ahead == "off" or model.quote.offers[0].forecast, 20)
        advised.append(time.perf_counter() - began)
    watch.stop()
    advice = "" if look_ahead == "off" else f"{statistics.median(advised):.2f}, {max(advised):.2f}"
    cells = vehicles, look_ahead, advice, f"{1000 * max(quoted):.0f}", f"{1000 * watch.stall:.0f}"
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def main():
    QApplication([])
    with tempfile.TemporaryDirectory() as home:
        os.environ["FLEETDESK_HOME"] = home
        print(
            "| Vehicles on streets | Look-ahead | Advice, s: median, slowest (target 2) "
            "| Slowest quote, ms | Longest stall, ms |\n|---|---|---|---|---|"
        )
        for vehicles, look_ahead in product((8, 100), ("off", "advise")):
            with closing(MainWindow()) as window:
                window.resize(1366, 768)
                window.show()
                measure(window, vehicles, look_ahead)


if __name__ == "__main__":
    main()
