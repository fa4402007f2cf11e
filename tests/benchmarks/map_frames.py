"""Frames a second on the map alone, panning and zooming with 500 vehicles and 2,000 requests.

Every frame brings a new state, as in a busy shift. Run it under Xvfb or on a real screen.
"""

import itertools
import math
import random
import time
from concurrent.futures import Future

import numpy as np
import shapely
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QApplication

from engine.model import (
    Place,
    PlannedStop,
    Request,
    Scenario,
    StopKind,
    Task,
    TravelSettings,
    Vehicle,
)
from engine.shift import events
from engine.shift.snapshot import Snapshot
from engine.shift.state import ShiftState
from engine.travel import Path
from engine.travel.basemap import Kind, open_base_map
from engine.travel.basemap.packing import pack
from gui.desk_model import DeskModel
from gui.map import MapView
from tests.shared_data import shared

VEHICLES, REQUESTS, SECONDS = 500, 2000, 8


class BusyShift:
    travel = None

    def __init__(self, base):
        self.random = random.Random(1)
        self.streets = list(base[Kind.MINOR].shapes)
        fleet = tuple(Vehicle(f"Van {number}", self.place()) for number in range(VEHICLES))
        scenario = Scenario("Busy", TravelSettings("roads"), fleet)
        self.state = ShiftState(events.ShiftOpened(0.0, scenario, events.Mode.AUTO, True))
        for number in range(REQUESTS):
            due = self.random.uniform(25, 200)
            request = Request(f"R-{number}", Task(self.place()), Task(self.place()), due=due)
            self.state.apply(events.RequestReceived(0.0, request, 5.0))
        for number, vehicle in enumerate(fleet):
            keys = [f"R-{each}" for each in range(number, REQUESTS - 20, VEHICLES)]
            for key in keys:
                self.state.apply(
                    events.RequestAccepted(0.0, key, vehicle.id, events.Decider.POLICY)
                )
            stops = itertools.product((StopKind.PICKUP, StopKind.DROPOFF), keys)
            plan = tuple(PlannedStop(*stop, 0, 30, 30, 30, 1) for stop in stops)
            self.state.apply(events.RoutePlanned(0.0, vehicle.id, plan))
            self.depart(vehicle.id, 0.0)
        self.snapshot = Snapshot(self.state, 0.0)

    def place(self):
        lon, lat = self.random.choice(self.streets).coords[0]
        return Place(lat=lat, lon=lon)

    def depart(self, vehicle, now):
        lon, lat = shapely.get_coordinates(self.random.choice(self.streets)).T.tolist()
        path = Path(tuple(lat), tuple(lon), tuple(range(len(lat))))
        end = Place(lat=lat[-1], lon=lon[-1])
        self.state.apply(events.VehicleDeparted(now, vehicle, end, now + 10, 1.0, path))

    def advance(self, now):
        self.state = self.state.copy()
        self.depart(f"Van {self.random.randrange(VEHICLES)}", now)
        self.snapshot = Snapshot(self.state, now)

    def send(self, command):
        return Future()

    def close(self):
        pass


def frame_seconds(app, shift, model, view):
    began, ends = time.perf_counter(), [0.0]
    while ends[-1] < SECONDS:
        frame = len(ends)
        shift.advance(frame / 100)
        model.poll()
        view.canvas.dragged.emit(QPointF(math.cos(frame / 20), math.sin(frame / 20)) * 12)
        if frame % 10 == 0:
            view.canvas.zoomed.emit(2 if frame % 160 < 80 else -2, QPointF(680, 380))
        view.canvas.viewport().repaint()
        app.processEvents()
        ends.append(time.perf_counter() - began)
    return np.diff(ends)


def main():
    app = QApplication([])
    base = open_base_map(shared("osm/aachen.osm.pbf"))
    shift = BusyShift(base)
    model = DeskModel(shift)
    view = MapView(model, base_map=pack(base))
    view.resize(1366, 768)
    view.show()
    while view.picture.busy:
        app.processEvents()
        time.sleep(0.02)
    print("| Map of Aachen, 1366 × 768 | Target | Measured |\n|---|---|---|")
    for words, vehicle in (("nothing selected", None), ("a vehicle selected", "Van 7")):
        if vehicle:
            model.select_vehicle(vehicle)
        view.fit_all()
        seconds = frame_seconds(app, shift, model, view)
        print(f"| Frames a second, {words} | 30 | {1 / seconds.mean():.0f} |")
        print(f"| Longest frame, {words} | 100 ms | {1000 * seconds.max():.0f} ms |")
    view.close()
    model.close()


if __name__ == "__main__":
    main()
