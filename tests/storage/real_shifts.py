"""Scenarios for the real dispatcher to play."""

import random

from engine.model import Place, Request, Scenario, Task, TravelSettings, Vehicle


def busy_day(seed, requests=25, vehicles=3):
    """Tight enough for rejections, lateness, waiting and diversions."""
    chance = random.Random(seed)

    def place():
        return Place(x=round(chance.uniform(0, 10), 3), y=round(chance.uniform(0, 10), 3))

    def order(number):
        received = round(3 * number + chance.uniform(0, 3), 2)
        earliest = received + chance.choice([0, 0, 12])
        return Request(
            f"r{number}",
            Task(place(), earliest, latest=earliest + 10, service=1.0),
            Task(place(), service=1.0) if number % 7 else None,
            received=received,
            due=earliest + 15,
            late_cost=0.2,
            revenue=30.0,
        )

    fleet = tuple(Vehicle(f"Van {n}", place(), capacity=2.0) for n in range(1, vehicles + 1))
    orders = tuple(order(number) for number in range(1, requests + 1))
    return Scenario("A busy day", TravelSettings("plane", speed_kmh=40.0), fleet, orders)


class Recorder:
    """A sink that only remembers."""

    def __init__(self):
        self.events = []

    def append(self, events):
        self.events += events
