"""Which courier takes which bundle."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.model import Route

#: The solver takes whole numbers.
_STEPS_A_UNIT = 1e7
_MOST_WORTH = 1e4


class Trip(NamedTuple):
    """One courier's way to deliver one bundle, after all its other work."""

    bundle: int
    vehicle: str
    #: The courier's whole route.
    route: Route
    #: When the last of its pickups begins.
    loaded: float
    #: Minutes by which that follows the last order's being ready.
    delay: float
    is_late: bool
    worth: float


def urgency(trips: Sequence[Trip]) -> int:
    """Of a bundle with these trips: 0 if late whoever takes it, 1 if it must wait, or else 2."""
    if all(trip.is_late for trip in trips):
        return 0
    return 1 if all(trip.delay > 1e-6 for trip in trips) else 2


def match_by_urgency(options: Sequence[Sequence[Trip]]) -> list[Trip]:
    """`options` has each bundle's trips. The more urgent bundles choose their couriers first."""
    matched: list[Trip] = []
    for level in range(3):
        taken = {trip.vehicle for trip in matched}
        alike = (trips for trips in options if urgency(trips) == level)
        matched += _match([trip for trips in alike for trip in trips if trip.vehicle not in taken])
    return matched


def _match(trips: list[Trip]) -> list[Trip]:
    """As many bundles as can be, and of those matchings the one that is worth most."""
    if not trips:
        return []
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow  # Slow to import.

    flow = SimpleMinCostFlow()
    nodes: dict[int | str, int] = {}
    for trip in trips:
        bundle, courier = (nodes.setdefault(end, len(nodes)) for end in (trip.bundle, trip.vehicle))
        worth = max(-_MOST_WORTH, min(_MOST_WORTH, trip.worth))
        flow.add_arc_with_capacity_and_unit_cost(bundle, courier, 1, -round(worth * _STEPS_A_UNIT))
        flow.set_node_supply(bundle, 1)
        flow.set_node_supply(courier, -1)
    status = flow.solve_max_flow_with_min_cost()
    assert status == flow.OPTIMAL, status
    return [trip for arc, trip in enumerate(trips) if flow.flow(arc)]
