"""The published rules of Grubhub's meal days, checked over a results folder.

It reads the original tables and the results with the standard library, and knows nothing of the
engine or of the imported scenario. A handover happens half of a service after that begins.
"""

import csv
import math
from itertools import groupby
from typing import NamedTuple

SLACK = 1e-4


class Outcome(NamedTuple):
    orders: int
    #: For each delivered order.
    click_to_door: list[float]
    faults: list[str]


def _rows(path, delimiter=","):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter=delimiter))


def _spot(row, metres_a_unit=1):
    return round(float(row["x"]) * metres_a_unit, 2), round(float(row["y"]) * metres_a_unit, 2)


class _Day:
    def __init__(self, folder):
        def table(name):
            return {row[name]: row for row in _rows(folder / f"{name}s.txt", "\t")}

        self.orders, self.couriers = table("order"), table("courier")
        self.restaurants = {key: _spot(row) for key, row in table("restaurant").items()}
        (terms,) = _rows(folder / "instance_parameters.txt", "\t")
        self.speed = float(terms["meters_per_minute"])
        self.half_pickup = float(terms["pickup service minutes"]) / 2
        self.half_dropoff = float(terms["dropoff service minutes"]) / 2
        self.longest = float(terms["maximum click-to-door"])
        self.collected, self.click_to_door, self.faults = set(), {}, []

    def require(self, holds, fault):
        if not holds:
            self.faults.append(fault)

    def placed(self, order):
        return float(self.orders[order]["placement_time"])


class _Courier:
    def __init__(self, day, key):
        self.day, self.key = day, key
        self.spot = _spot(day.couriers[key])
        self.on, self.off = (float(day.couriers[key][f"{end}_time"]) for end in ("on", "off"))
        #: When it may next leave, and when it last did.
        self.free = self.left = self.on
        self.aboard, self.loading_at = set(), None

    def require(self, holds, fault):
        self.day.require(holds, f"{self.key}: {fault}")

    def follow(self, rows):
        start, *rest = rows
        self.require(start["kind"] == "start" and _spot(start, 1000) == self.spot, "wrong start")
        self.left = float(start["depart"])

        def visit_of(row):
            is_pickup = row["kind"] == "pickup"
            return (row["x"], row["y"], row["begin"]) if is_pickup else id(row)

        for _, visit in groupby(rest, visit_of):
            visit = list(visit)
            self._drive(visit[0])
            if visit[0]["kind"] == "pickup":
                self._pick_up(visit)
            elif visit[0]["kind"] == "dropoff":
                self._drop_off(visit[0])
            else:
                self.require(self.spot in self.day.restaurants.values(), "stops short of any door")
            self.left = float(visit[-1]["depart"])
        self.require(not self.aboard, "ends with food on board")

    def _drive(self, row):
        to, arrive = _spot(row, 1000), float(row["arrive"])
        if to != self.spot:
            minutes = math.ceil(math.dist(self.spot, to) / self.day.speed - 1e-9)
            self.require(self.left >= self.free - SLACK, f"leaves too soon, at {self.left}")
            self.require(arrive >= self.left + minutes - SLACK, f"is too fast, at {arrive}")
            self.loading_at = None
            if row["request"]:
                is_known = self.left >= self.day.placed(row["request"]) - SLACK
                self.require(is_known, f"sets off for {row['request']} before it is placed")
        self.spot, self.free = to, max(self.free, arrive)

    def _serve(self, row, half):
        """Returns the moment of the handover."""
        begin = float(row["begin"])
        self.require(begin >= self.free - SLACK, f"begins {row['request']} before it is free")
        self.free = begin + 2 * half
        return begin + half

    def _pick_up(self, bundle):
        day = self.day
        moment = self._serve(bundle[0], day.half_pickup)
        self.require(moment <= self.off + SLACK, f"picks up after its off-time, at {moment}")
        for key in (row["request"] for row in bundle):
            order = day.orders[key]
            restaurant = order["restaurant"]
            self.require(self.spot == day.restaurants[restaurant], f"{key} is not cooked there")
            self.require(moment >= float(order["ready_time"]) - SLACK, f"{key} is not ready")
            self.require(key not in day.collected, f"{key} is picked up twice")
            is_same_bundle = not self.aboard or self.loading_at == restaurant
            self.require(is_same_bundle, f"{key} joins a bundle from elsewhere, or under way")
            self.loading_at = restaurant
            self.aboard.add(key)
            day.collected.add(key)

    def _drop_off(self, row):
        day, key = self.day, row["request"]
        minutes = self._serve(row, day.half_dropoff) - day.placed(key)
        self.require(key in self.aboard, f"{key} is not on board")
        self.require(self.spot == _spot(day.orders[key]), f"{key} goes to the wrong door")
        self.require(minutes <= day.longest + SLACK, f"{key} takes too long")
        self.aboard.discard(key)
        self.loading_at = None
        day.click_to_door[key] = minutes


def check(instance, results):
    day = _Day(instance)
    seen = set()
    for key, rows in groupby(_rows(results / "stops.csv"), lambda row: row["vehicle"]):
        day.require(key not in seen, f"{key} has two sets of rows")
        seen.add(key)
        _Courier(day, key).follow(list(rows))
    served = {row["id"] for row in _rows(results / "requests.csv") if row["status"] == "served"}
    day.require(served == set(day.click_to_door), "requests.csv and stops.csv disagree")
    return Outcome(len(day.orders), list(day.click_to_door.values()), day.faults)
