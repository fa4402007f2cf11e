"""Grouping each pickup site's orders into bundles, by cheapest insertion."""

import math
from collections import defaultdict
from collections.abc import Sequence

from engine.model import Request, Route, stops_of
from engine.travel import Travel

#: Orders in the sequence of their drop-offs.
Bundle = tuple[Request, ...]

#: Stands in for the time to a place that cannot be reached.
_FAR = 1e6


def target_size(orders: int, couriers: int) -> int:
    return max(1, math.ceil(orders / max(1, couriers)))


def bundles_of(orders: Sequence[Request], size: int, travel: Travel) -> list[Bundle]:
    """As few as hold the orders, at most `size` to each. A visit or a private ride goes alone."""
    by_site, bundles = defaultdict(list), list[Bundle]()
    for order in sorted(orders, key=lambda order: order.ready):
        if order.is_visit or order.exclusive:
            bundles.append((order,))
        else:
            by_site[order.first.place.spot, order.vehicle].append(order)
    for together in by_site.values():
        bundles += _of_one_site(together, size, travel)
    return bundles


def route_of(bundle: Bundle) -> Route:
    by_readiness = sorted(bundle, key=lambda order: order.ready)
    pickups = [stop for order in by_readiness for stop in stops_of(order)[:-1]]
    return (*pickups, *(stops_of(order)[-1] for order in bundle))


def _of_one_site(orders: list[Request], size: int, travel: Travel) -> list[Bundle]:
    bundles: list[Bundle] = [()] * math.ceil(len(orders) / size)
    for order in orders:
        ways = []
        for index, bundle in enumerate(bundles):
            if len(bundle) < size:
                before = _cost(bundle, travel)
                for at in range(len(bundle) + 1):
                    grown = (*bundle[:at], order, *bundle[at:])
                    ways.append((_cost(grown, travel) - before, index, grown))
        _, index, bundles[index] = min(ways, key=lambda way: way[0])
    return bundles


def _cost(bundle: Bundle, travel: Travel) -> float:
    """Minutes of driving, plus each order's minutes from being ready to its door."""
    if not bundle:
        return 0.0
    place, time, cost = bundle[0].first.place, max(order.ready for order in bundle), 0.0
    for order in bundle:
        minutes = min(travel.leg(place, order.last.place)[0], _FAR)
        cost += minutes + time + minutes - order.ready
        place, time = order.last.place, time + minutes + order.last.service
    return cost
