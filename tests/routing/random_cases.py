"""Seeded scenarios with a random mix of every rule."""

import random

from engine.model import (
    Break,
    Costs,
    DispatchSettings,
    Place,
    Request,
    RushHour,
    Scenario,
    Task,
    TravelSettings,
    Vehicle,
)

_MATRIX_SIZE = 9


class _Dice:
    """Each scenario uses only some of the rules, so that simple mixes are met as well."""

    def __init__(self, seed, without):
        self.random = random.Random(seed)
        self._share = self.random.choice([0.15, 0.4, 0.8])
        self._in_play = dict.fromkeys(without, False)

    def uses(self, rule):
        return self._in_play.setdefault(rule, self.random.random() < self._share)

    def maybe(self, rule, value, otherwise=None):
        return value if self.uses(rule) and self.random.random() < 0.55 else otherwise

    def number(self, low, high):
        return float(self.random.randint(low, high))


def random_scenario(seed, requests=8, vehicles=3, kind=None, without=(), span=90):
    dice = _Dice(seed, without)
    kind = kind or dice.random.choice(["plane", "plane", "straight", "matrix"])
    fleet = tuple(_vehicle(dice, kind, f"v{number}", span) for number in range(vehicles))
    work = tuple(_request(dice, kind, f"r{number}", fleet, span) for number in range(requests))
    costs = Costs(
        km_empty=dice.maybe("rates", dice.random.choice([0.0, 0.5, 2.0]), 1.0),
        km_loaded=dice.maybe("rates", dice.random.choice([0.0, 0.5, 2.0]), 1.0),
        driving_minute=dice.maybe("rates", 0.4, 0.0),
        customer_minute=dice.maybe("customers", 0.3, 0.0),
        late_minute=1.5,
    )
    dispatch = DispatchSettings(
        divert=not dice.uses("no diversion"),
        shared_service=dice.uses("shared service"),
        break_loaded=dice.uses("loaded breaks"),
    )
    return Scenario(f"Case {seed}", _travel(dice, kind), fleet, work, costs, dispatch)


def _travel(dice, kind):
    rush_hours = (RushHour(20, 50, 0.5), RushHour(70, 90, 1.5)) if dice.uses("rush hours") else ()
    if kind != "matrix":
        return TravelSettings(kind, speed_kmh=50, rush_hours=rush_hours)
    sizes = range(_MATRIX_SIZE)
    minutes = tuple(tuple(0.0 if a == b else _matrix_minutes(dice) for b in sizes) for a in sizes)
    km = tuple(tuple(0.0 if a == b else dice.number(1, 20) for b in sizes) for a in sizes)
    return TravelSettings(kind, minutes=minutes, km=km, rush_hours=rush_hours)


def _matrix_minutes(dice):
    if dice.uses("unreachable") and dice.random.random() < 0.12:
        return None
    return dice.number(1, 25)


def _place(dice, kind):
    if kind == "matrix":
        return Place(row=dice.random.randrange(_MATRIX_SIZE))
    # A coarse grid makes places coincide, and so gives trips of no length.
    step = 6 if dice.uses("few places") else 0.01
    x, y = (round(dice.random.uniform(0, 14) / step) * step for _ in range(2))
    return Place(x=x, y=y) if kind == "plane" else Place(lat=60 + y / 111, lon=25 + x / 55)


def _task(dice, kind, opens, pinned):
    return Task(
        _place(dice, kind),
        earliest=dice.maybe("windows", opens, 0.0),
        latest=dice.maybe("windows", opens + dice.random.choice([0, 15, 40, 60])),
        service=dice.maybe("service", dice.number(1, 6), 0.0),
        order=dice.maybe("order", opens) if pinned else None,
    )


def _request(dice, kind, key, fleet, span):
    received = dice.number(0, span)
    opens = received + dice.number(0, 30)
    pin = dice.maybe("pins", dice.random.choice(fleet).id) if fleet else None
    pickup = _task(dice, kind, opens, pin)
    dropoff = _task(dice, kind, opens + dice.number(5, 45), pin)
    if dice.maybe("visits", True):
        pickup, dropoff = dice.random.choice([(pickup, None), (None, dropoff)])
    return Request(
        key,
        pickup,
        dropoff,
        received=received,
        respond_by=dice.maybe("time to respond", received + dice.number(0, 20)),
        due=dice.maybe("due", opens + dice.number(5, 40)),
        late_cost=dice.maybe("due", dice.number(0, 3)),
        load=dice.maybe("loads", dice.number(0, 3), 1.0),
        named_loads=dice.maybe("dimensions", (("chairs", 1.0),), ()),
        max_ride=dice.maybe("ride limits", dice.number(12, 35)),
        revenue=dice.maybe("revenue", dice.number(5, 60)),
        skills=dice.maybe("skills", ("cold",), ()),
        exclusive=dice.maybe("exclusive", True, False),
        priority=dice.maybe("priority", 1),
        vehicle=pin,
    )


def _vehicle(dice, kind, key, span):
    rest_opens = dice.number(15, span)
    rest = Break(dice.number(5, 20), rest_opens, rest_opens + dice.random.choice([0, 10, 30]))
    return Vehicle(
        key,
        _place(dice, kind),
        end=dice.maybe("ends", _place(dice, kind)),
        shift_start=dice.maybe("shifts", dice.number(0, 40), 0.0),
        shift_end=dice.maybe("shifts", span + dice.number(0, 110)),
        max_duration=dice.maybe("duty", dice.number(40, span + 30)),
        capacity=dice.maybe("loads", dice.number(1, 4)),
        named_capacities=dice.maybe("dimensions", (("chairs", dice.number(1, 2)),), ()),
        skills=dice.maybe("skills", ("cold",), ()),
        fixed_cost=dice.maybe("fixed costs", dice.number(5, 40), 0.0),
        speed_factor=dice.maybe("factors", 1.5, 1.0),
        cost_factor=dice.maybe("factors", 0.6, 1.0),
        rest=dice.maybe("breaks", rest),
    )
