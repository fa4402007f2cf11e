"""The public pickup-and-delivery benchmarks. A request is named by its pickup node."""

from typing import NamedTuple

from msgspec.structs import replace

from engine.formats.foreign.lines import Lines
from engine.model import Costs, Place, Request, Scenario, Task, TravelSettings, Vehicle

#: More than any detour that saving a vehicle calls for, so that fewest vehicles comes first.
FIXED_COST = 10_000.0
_MOST_VEHICLES = 100_000
#: One unit of distance takes one unit of time.
_PLANE = TravelSettings("plane", speed_kmh=60.0)


class Node(NamedTuple):
    line: int
    id: int
    task: Task
    load: float
    pickup: int = 0
    delivery: int = 0


def read_li_lim(lines: Lines) -> Scenario:
    count, capacity, _speed = _heading(lines, 3)
    nodes: list[Node] = []
    while lines:
        key, x, y, *rest = lines.numbers(9)
        nodes.append(_node(lines, len(nodes), key, Place(x=x, y=y), *rest))
    model = _vehicle(nodes[0], nodes[0], capacity=capacity, fixed_cost=FIXED_COST)
    return Scenario(lines.path.stem, _PLANE, _fleet(model, count), _paired(nodes, lines))


def read_sartori_buriol(lines: Lines) -> Scenario:
    heading = {}
    while (line := lines.take()).upper() != "NODES":
        key, _, value = line.partition(":")
        heading[key.strip().upper()] = value.strip()
    for key in ("SIZE", "CAPACITY"):
        if not heading.get(key, "").isdecimal() or not int(heading[key]):
            raise lines.error(f"{key} must be given, as a whole number, before NODES")
    size, capacity = int(heading["SIZE"]), float(heading["CAPACITY"])

    nodes = []
    for row in range(size):
        node, lat, lon, *rest = lines.numbers(9)
        if abs(lat) > 90 or abs(lon) > 180:
            raise lines.error("the latitude or longitude is out of range")
        nodes.append(_node(lines, row, node, Place(row=row, lat=lat, lon=lon), *rest))
    if lines.take().upper() != "EDGES":
        raise lines.error(f"EDGES must follow the {size} nodes")
    minutes = []
    for row in range(size):
        minutes.append(tuple(legs := lines.numbers(size)))
        if min(legs) < 0 or legs[row]:
            raise lines.error("times must not be negative, and from a node to itself must be 0")

    requests = _paired(nodes, lines)
    model = _vehicle(nodes[0], nodes[0], capacity=capacity, fixed_cost=FIXED_COST)
    return Scenario(
        heading.get("NAME") or lines.path.stem,
        TravelSettings("matrix", minutes=tuple(minutes)),
        # The fleet is unlimited, and no plan needs more than a vehicle a request.
        _fleet(model, len(requests)),
        requests,
        Costs(km_empty=0.0, km_loaded=0.0, driving_minute=1.0),
    )


def read_cordeau(lines: Lines) -> Scenario:
    """Its heading counts requests or their stops, and a closing depot may follow them."""
    count, stated, max_duration, capacity, max_ride = _heading(lines, 5)
    nodes: list[Node] = []
    while lines:
        key, x, y, service, load, earliest, latest = lines.numbers(7)
        place = Place(x=x, y=y)
        nodes.append(_node(lines, len(nodes), key, place, load, earliest, latest, service))
    pairs, has_closing_depot = divmod(len(nodes) - 1, 2)
    if stated not in (pairs, 2 * pairs):
        raise lines.error(f"the first line promises {stated:g}, but there are {pairs} requests")
    for at in range(1, pairs + 1):
        nodes[at] = nodes[at]._replace(delivery=at + pairs)
        nodes[at + pairs] = nodes[at + pairs]._replace(pickup=at)
    end = nodes.pop() if has_closing_depot else nodes[0]
    requests = tuple(replace(request, max_ride=max_ride) for request in _paired(nodes, lines))
    model = _vehicle(nodes[0], end, capacity=capacity, max_duration=max_duration)
    return Scenario(lines.path.stem, _PLANE, _fleet(model, count), requests)


def _heading(lines: Lines, count: int) -> list[float]:
    numbers = lines.numbers(count)
    if min(numbers) < 0 or numbers[0] > _MOST_VEHICLES or numbers[0] % 1:
        raise lines.error(f"nothing may be negative, and vehicles are at most {_MOST_VEHICLES:,}")
    return numbers


def _node(lines: Lines, expected: int, key: float, place: Place, *numbers: float) -> Node:
    load, earliest, latest, service, *partners = numbers
    if key != expected:
        raise lines.error(f"node {expected} must come here, not {key:g}")
    if latest < earliest:
        raise lines.error("the window ends before it starts")
    if min(earliest, service) < 0:
        raise lines.error("a time must not be negative")
    task = Task(place, earliest, latest, service)
    return Node(lines.number, expected, task, load, *map(int, partners))


def _paired(nodes: list[Node], lines: Lines) -> tuple[Request, ...]:
    requests = []
    for node in nodes[1:]:
        other = node.delivery or node.pickup
        if not 0 < other < len(nodes):
            raise lines.error(f"the other end of node {node.id} is missing", node.line)
        partner = nodes[other]
        if node.id != (partner.pickup if node.delivery else partner.delivery):
            raise lines.error(f"node {other} is not paired with node {node.id}", node.line)
        if node.delivery:
            if node.load < 0 or partner.load != -node.load:
                raise lines.error(f"node {other} does not unload what is loaded here", node.line)
            requests.append(Request(str(node.id), node.task, partner.task, load=node.load))
    return tuple(requests)


def _vehicle(start: Node, end: Node, **limits: float) -> Vehicle:
    vehicle = Vehicle("", start.task.place, end.task.place, start.task.earliest, end.task.latest)
    return replace(vehicle, **limits)


def _fleet(model: Vehicle, count: float) -> tuple[Vehicle, ...]:
    return tuple(replace(model, id=str(number)) for number in range(1, int(count) + 1))
