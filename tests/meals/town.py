"""An evening of meal orders in a made-up town, fixed by a seed."""

import random

from engine.model import (
    Costs,
    DispatchSettings,
    Place,
    Request,
    Scenario,
    Task,
    TravelSettings,
    Vehicle,
)


def evening(seed, orders=150, couriers=16, minutes=240, **dispatch):
    """Restaurants lie in the middle 4 km of an 8 km square, and food is due in 40 minutes."""
    dice = random.Random(seed)

    def place(reach):
        return Place(x=dice.uniform(-reach, reach), y=dice.uniform(-reach, reach))

    restaurants = [place(2) for _ in range(20)]
    fleet = tuple(Vehicle(f"C{number}", place(2)) for number in range(couriers))
    requests = tuple(
        Request(
            f"M{number}",
            Task(dice.choice(restaurants), placed + dice.randint(8, 16), service=2),
            Task(place(4), service=2),
            received=placed,
            due=placed + 40,
        )
        for number, placed in enumerate(sorted(dice.uniform(0, minutes) for _ in range(orders)))
    )
    costs = Costs(km_empty=0.3, km_loaded=0.3, late_minute=1.0)
    travel = TravelSettings("plane", speed_kmh=20)
    return Scenario("Evening", travel, fleet, requests, costs, DispatchSettings(**dispatch))
