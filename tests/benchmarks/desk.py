"""The whole window on the real engine: frames, stalls, the time to accept, and memory.

xvfb-run -s "-screen 0 1400x800x24" .venv/bin/python -m tests.benchmarks.desk [--part PART]
"""

import argparse
import gc
import math
import os
import random
import statistics
import sys
import tempfile
import time
from pathlib import Path

import shapely
from msgspec import Struct
from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import resources
from engine.model import (
    Costs,
    Place,
    Request,
    Scenario,
    Task,
    TravelSettings,
    Vehicle,
)
from engine.shift import commands
from engine.shift.events import Mode
from engine.travel.basemap import Kind, open_base_map
from gui.main_window import MainWindow
from gui.opening import practice_of
from gui.pages.message import ProblemPage
from tests.gui.waiting import wait, wait_until
from tests.shared_data import DATA

VEHICLES, REQUESTS, ACCEPTS = 500, 2000, 20
SECONDS = 6
#: Python allocates memory in multiples of this.
BLOCK_BYTES = 16
SMALL_MAP = resources.DEMO / "helsinki.osm.pbf"
LARGE_MAP = DATA / "osm" / "aachen.osm.pbf"


class Town:
    """Vehicles and requests at random corners of a map's streets."""

    def __init__(self, map_file):
        self.map_file = map_file
        self.chance = random.Random(1)
        self.corners = shapely.get_coordinates(open_base_map(map_file)[Kind.MINOR].shapes).tolist()

    def place(self):
        lon, lat = self.chance.choice(self.corners)
        return Place(lat=lat, lon=lon)

    def request(self, number, received, ready):
        pickup = Task(self.place(), ready, ready + 45, service=2)
        dropoff = Task(self.place(), latest=ready + 90, service=2)
        return Request(f"R-{number}", pickup, dropoff, received, due=ready + 60)

    def scenario(self, vehicles, requests):
        fleet = tuple(Vehicle(f"Van {n}", self.place(), capacity=4) for n in range(vehicles))
        travel = TravelSettings("roads", map=str(self.map_file))
        costs = Costs(customer_minute=0.5, late_minute=1)
        return Scenario("Benchmark", travel, fleet, tuple(requests), costs)


class Watch(QObject):
    """Counts a widget's paints, and notes the longest that the event loop was kept waiting.

    The GUI thread's own CPU time tells its slowness from that of a busy machine.
    """

    def __init__(self, widget):
        super().__init__()
        self.paints, self.stall, self.stall_cpu = 0, 0.0, 0.0
        self.began_cpu = self._beat_cpu = time.thread_time()
        self.began = self._beat = time.perf_counter()
        self._widget = widget
        self._timer = QTimer(self, interval=4, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._note_beat)
        self._timer.start()
        widget.installEventFilter(self)

    def _note_beat(self):
        before, self._beat = self._beat, time.perf_counter()
        self.stall = max(self.stall, self._beat - before)
        before, self._beat_cpu = self._beat_cpu, time.thread_time()
        self.stall_cpu = max(self.stall_cpu, self._beat_cpu - before)

    def eventFilter(self, watched, event):
        self.paints += event.type() == QEvent.Type.Paint
        return False

    def stop(self):
        self._note_beat()
        self.seconds, self.cpu_seconds = self._beat - self.began, self._beat_cpu - self.began_cpu
        self._timer.stop()
        self._widget.removeEventFilter(self)


def report(what, target, measured, cpu=None):
    own = "" if cpu is None else f"{1000 * cpu:.0f} ms"
    print(f"| {what} | {target} | {measured} | {own} |", flush=True)


def open_desk(window, scenario, mode):
    window.launch(scenario.name, lambda progress: practice_of(scenario, mode, progress))
    wait_until(lambda: window.desk or isinstance(window.page, ProblemPage))
    if window.desk is None:
        sys.exit(window.page.message.text())
    return window.desk


def order(model, command):
    answer = model.source.send(command)
    wait_until(answer.done)
    answer.result()
    model.poll()


def pan_and_zoom(desk):
    """The mouse reports sixty times a second, as it drags in a circle and turns its wheel."""
    surface = desk.map.canvas.viewport()
    middle, left = surface.rect().center(), Qt.MouseButton.LeftButton
    desk.map.fit_all()
    wait(0.5)
    watch, notches = Watch(surface), 0

    def move():
        nonlocal notches
        seconds = time.perf_counter() - watch.began
        around = QPointF(math.cos(3 * seconds), math.sin(3 * seconds)) * 150
        QTest.mouseMove(surface, middle + around.toPoint())
        if seconds > notches / 4:
            turn_wheel(surface, 1 if notches % 12 < 6 else -1)
            notches += 1

    mouse = QTimer(interval=16, timerType=Qt.TimerType.PreciseTimer)
    mouse.timeout.connect(move)
    QTest.mousePress(surface, left, pos=middle)
    mouse.start()
    wait(SECONDS)
    mouse.stop()
    watch.stop()
    QTest.mouseRelease(surface, left, pos=middle)
    return watch


def report_panning(desk, circumstances):
    watch = pan_and_zoom(desk)
    rate, frame_cpu = watch.paints / watch.seconds, watch.cpu_seconds / watch.paints
    report(f"Frames a second, {circumstances}", "30", f"{rate:.0f}", frame_cpu)
    report(
        f"Longest stall, {circumstances}", "100 ms", f"{1000 * watch.stall:.0f} ms", watch.stall_cpu
    )


def turn_wheel(surface, notches):
    middle, held = QPointF(surface.rect().center()), Qt.MouseButton.LeftButton
    plain = (Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
    event = QWheelEvent(middle, middle, QPoint(), QPoint(0, 120 * notches), held, *plain)
    QApplication.sendEvent(surface, event)


def seconds_to_accept(window, key):
    """From the key press until Details has painted the request as accepted, and so it is saved."""
    model, status = window.desk.model, window.desk.docks.panel("details").status
    model.select_request(key)
    wait_until(lambda: model.offer)
    wait(0.3)
    pending, painted = status.text(), []

    class Shown(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Paint and status.text() != pending:
                painted.append(time.perf_counter())
            return False

    status.installEventFilter(shown := Shown())
    pressed = time.perf_counter()
    window.commands["accept"].trigger()
    wait_until(lambda: painted)
    status.removeEventFilter(shown)
    return painted[0] - pressed


def large_fleet(window):
    town = Town(LARGE_MAP if LARGE_MAP.exists() else SMALL_MAP)
    requests = [town.request(n, 0, town.chance.uniform(0, 120)) for n in range(REQUESTS + 100)]
    desk = open_desk(window, town.scenario(VEHICLES, requests), Mode.MANUAL)
    model = desk.model
    wait_until(lambda: len(model.state.pending) == len(requests) and model.snapshot.quotes)
    order(model, commands.SetSpeed(4))
    report_panning(desk, f"{town.map_file.name}, all requests in the inbox")

    began = time.perf_counter()
    order(model, commands.AcceptAll(tuple(model.state.pending)))
    report("Accepting them all at once", "", f"{time.perf_counter() - began:.0f} s")
    calls = (town.request(f"call-{n}", 0, model.now + 30) for n in range(2 * ACCEPTS))
    order(model, commands.Submit(tuple(calls)))
    report_panning(desk, "all requests planned")

    wait_until(lambda: len(model.snapshot.quotes) >= ACCEPTS)
    fitting = [key for key, quote in model.snapshot.quotes.items() if quote.offers]
    times = [1000 * seconds_to_accept(window, key) for key in fitting[:ACCEPTS]]
    both = f"{statistics.median(times):.0f} ms, {max(times):.0f} ms"
    report(f"Accept shown, median and worst of {len(times)}", "100 ms", both)

    desk.docks.show_panel("requests")
    order(model, commands.Optimise(2 * SECONDS))
    report_panning(desk, "re-optimising, with a route and the table shown")
    order(model, commands.DiscardProposal())
    still_open = sum(record.status.is_open for record in model.state.requests.values())
    report(f"Open requests at the end, on {VEHICLES} vehicles", f"{REQUESTS}", still_open)


def resident_megabytes():
    gc.collect()
    pages = int(Path("/proc/self/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


def megabytes_of_records(state, log):
    """The state with its paths driven, and the log's rows, kept in case its drive goes."""
    sizes, waiting = {}, [*vars(state).values(), *log.payloads(0, state.event_count)]
    while waiting:
        if id(thing := waiting.pop()) not in sizes:
            sizes[id(thing)] = math.ceil(sys.getsizeof(thing) / BLOCK_BYTES) * BLOCK_BYTES
            if isinstance(thing, Struct):
                waiting += [getattr(thing, field) for field in thing.__struct_fields__]
            elif isinstance(thing, dict | list | tuple):
                waiting += thing.values() if isinstance(thing, dict) else thing
    return sum(sizes.values()) / 1e6


def long_shift(window):
    """Twelve hours, with the selection and the panel in sight changing all the time."""
    town, panels = Town(SMALL_MAP), ("timeline", "requests", "vehicles", "figures", "journal")
    requests = [town.request(n, n / 2, n / 2) for n in range(12 * 120)]
    desk = open_desk(window, town.scenario(40, requests), Mode.AUTO)
    model, samples = desk.model, []
    order(model, commands.SetSpeed(1200))
    for step in range(1, 73):
        wait_until(lambda step=step: model.now >= 10 * step or model.state.closed)
        desk.docks.show_panel(panels[step % len(panels)])
        model.select_request(next(reversed(model.state.requests)))
        if step % 24 == 0:
            samples.append((resident_megabytes(), model.state))
    records = [megabytes_of_records(state, model.source.sink) for _, state in samples]
    whole = [megabytes for megabytes, _ in samples]
    rest = ", ".join(f"{total - own:.0f}" for total, own in zip(whole, records, strict=True))
    report("Memory without the records, after 4, 8 and 12 hours", "flat", f"{rest} MB")
    report("The shift's own records", "", ", ".join(f"{own:.0f}" for own in records) + " MB")


def main():
    parts = {"memory": long_shift, "speed": large_fleet}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--part", choices=parts)
    chosen = parser.parse_args().part
    QApplication([])
    with tempfile.TemporaryDirectory() as home:
        os.environ["FLEETDESK_HOME"] = home
        window = MainWindow()
        window.resize(1366, 768)
        window.show()
        print(
            "| The desk at 1366 × 768 | Target | Measured | GUI thread's CPU |\n|---|---|---|---|"
        )
        try:
            for part in [parts[chosen]] if chosen else parts.values():
                part(window)
        finally:
            window.close()


if __name__ == "__main__":
    main()
