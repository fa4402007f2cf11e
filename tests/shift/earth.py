"""A town on the earth, with places given in km east and north of its centre."""

from engine.model import Place, Request, Task, TravelSettings, Vehicle
from engine.travel import Projection
from tests.shift.bench import line

CENTRE = Projection(lat=60.0, lon=25.0)


def spot(east, north=0.0, label=""):
    return Place(lat=CENTRE.lat_at(north), lon=CENTRE.lon_at(east), label=label)


def errand(key, a, b, labels=("", ""), **terms):
    return Request(key, Task(spot(a, label=labels[0])), Task(spot(b, label=labels[1])), **terms)


def town(*requests, **terms):
    """A kilometre takes a minute. A starts at the centre, and B 30 km to the west."""
    vehicles = [Vehicle("A", spot(0)), Vehicle("B", spot(-30))]
    return line(vehicles, requests, travel=TravelSettings("straight"), timezone="UTC", **terms)


def east_of(position):
    return CENTRE.xy(lat=position.lat, lon=position.lon)[0]
