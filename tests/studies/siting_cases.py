"""Small days to site hubs for, and what a choice of sites comes to."""

import numpy as np

from engine.model import Place, Request, Scenario, Task, TravelSettings, Vehicle
from engine.studies.siting.problem import Kind
from engine.travel import open_travel

PLANE = TravelSettings("plane")


def at(x, y=0.0):
    return Place(x=float(x), y=float(y))


def day_of(trips, travel=PLANE):
    requests = tuple(Request(f"R{n}", Task(a), Task(b)) for n, (a, b) in enumerate(trips))
    return Scenario("Test", travel, (Vehicle("Van", trips[0][0] if trips else at(0)),), requests)


def mean_km(day, sites, kind=Kind.HUBS):
    leg = open_travel(day).leg

    def by_way_of(site, request):
        if kind is not Kind.HUBS:
            return leg(site, request.first.place)[1]
        return leg(request.first.place, site)[1] + leg(site, request.last.place)[1]

    return np.mean([min(by_way_of(site, r) for site in sites) for r in day.requests])


def table(folder, text, name="towns.csv"):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name
