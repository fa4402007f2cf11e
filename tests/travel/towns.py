"""Small maps for tests, and a plain Dijkstra to hold the fast router against."""

import heapq
import math
from xml.sax.saxutils import quoteattr

import numpy as np

from engine.model import Place, TravelSettings
from engine.travel.projection import Projection
from engine.travel.roads import open_roads
from engine.travel.roads.weights import km_in, minutes_in, part_of

FLAT = Projection(lat=0.5, lon=10.0)


def at(east, north, **fields):
    """The place so many metres from the town's origin."""
    lat, lon = FLAT.lat_at(north / 1000), FLAT.lon_at(east / 1000)
    return Place(lat=round(lat, 7), lon=round(lon, 7), **fields)


class Town:
    """Nodes are named by one character each, so a way is a string such as "ABC"."""

    def __init__(self, folder, **metres):
        self.file = folder / "town.osm"
        self.places = {name: at(*point) for name, point in metres.items()}
        self.node_tags = {}
        self.ways = {}
        self.relations = []

    def __getitem__(self, name):
        return self.places[name]

    def way(self, nodes, tags=None):
        """A node that the town does not have is one that the extract was cut off from."""
        self.ways[nodes] = {"highway": "residential"} | (tags or {})
        return self

    def streets(self, ways):
        for nodes in ways.split():
            self.way(nodes)
        return self

    def tag(self, node, tags):
        self.node_tags[node] = tags
        return self

    def restrict(self, start, via, end, tags):
        members = [("from", start), *(("via", part) for part in via.split()), ("to", end)]
        self.relations.append((members, {"type": "restriction"} | tags))
        return self

    def write(self, sign=1, ways_first=False):
        way_ids = {nodes: number for number, nodes in enumerate(self.ways, start=1)}
        nodes = [
            f'<node id="{sign * ord(name)}" lat="{place.lat}" lon="{place.lon}">'
            f"{_tags(self.node_tags.get(name, {}))}</node>"
            for name, place in self.places.items()
        ]
        ways = [
            f'<way id="{sign * way_ids[names]}">'
            + "".join(f'<nd ref="{sign * ord(name)}"/>' for name in names)
            + f"{_tags(tags)}</way>"
            for names, tags in self.ways.items()
        ]
        relations = [
            f'<relation id="{number}">'
            + "".join(
                f'<member type="node" ref="{sign * ord(part)}" role="{role}"/>'
                if len(part) == 1
                else f'<member type="way" ref="{sign * way_ids.get(part, 999)}" role="{role}"/>'
                for role, part in members
            )
            + f"{_tags(tags)}</relation>"
            for number, (members, tags) in enumerate(self.relations, start=1)
        ]
        body = "\n".join((ways + nodes if ways_first else nodes + ways) + relations)
        self.file.write_text(f'<osm version="0.6">\n{body}\n</osm>\n', encoding="utf-8")
        return self.file

    def open(self, **layout):
        return open_map(self.write(**layout))

    def route(self, start, end, profile=None, travel=None):
        """The names of the nodes passed, once the leg is found to agree with Dijkstra."""
        travel = travel or self.open()
        a, b = (self[place] if isinstance(place, str) else place for place in (start, end))
        assert travel.leg(a, b, profile) == dijkstra(travel, a, b, profile)
        path = travel.path(a, b, profile)
        if path is None:
            return None
        names = {(place.lat, place.lon): name for name, place in self.places.items()}
        points = zip(path.lat, path.lon, strict=True)
        return "".join(names.get((round(lat, 7), round(lon, 7)), "") for lat, lon in points)


def _tags(tags):
    return "".join(f"<tag k={quoteattr(k)} v={quoteattr(v)}/>" for k, v in tags.items())


def open_map(file):
    return open_roads(TravelSettings("roads", map=str(file)), for_shift=False)


def dijkstra(travel, a, b, profile=None):
    """Minutes and km over the graph of turns, with no hierarchy and no compiled code."""
    network = travel._network(profile)
    turns = network.turns
    drive = turns.drive.tolist()
    onward = {}
    for tail, head, turn in np.column_stack((turns.tail, turns.head, turns.turn)).tolist():
        onward.setdefault(tail, []).append((head, turn))
    starts, ends = (
        {state: part_of(drive[state], share) for state, share in network.anchor(place).positions}
        for place in (a, b)
    )
    for state, share in network.anchor(a).positions:
        starts[state] -= 0 if share else int(turns.entry[state])
    pieces = (ends[state] - starts[state] for state in starts.keys() & ends.keys())
    arrivals = [weight for weight in pieces if weight >= 0]
    frontier = sorted((drive[state] - done, state) for state, done in starts.items())
    settled = set()
    while frontier:
        weight, state = heapq.heappop(frontier)
        if state not in settled:
            settled.add(state)
            for head, turn in onward.get(state, ()):
                heapq.heappush(frontier, (weight + turn + drive[head], head))
                if head in ends:
                    arrivals.append(weight + turn + ends[head])
    return (minutes_in(min(arrivals)), km_in(min(arrivals))) if arrivals else (math.inf, math.inf)
