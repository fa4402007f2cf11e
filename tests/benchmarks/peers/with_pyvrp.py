"""PyVRP with shipments and its default parameters."""

import pyvrp
from pyvrp.stop import MaxRuntime

from tests.benchmarks.peers.instance import SCALE


def prepare(instance):
    """Loads are scaled like legs, so that PyVRP's penalties weigh as it expects."""
    nodes, pairs = instance.scaled_nodes(), list(instance.pairs.items())
    costs, times = instance.scaled_legs()
    hours = {"tw_early": nodes[0].earliest, "tw_late": nodes[0].latest}
    shipments = [
        pyvrp.Shipment(a, b, *nodes[a][3:], *nodes[b][3:], amount=[nodes[a].load]) for a, b in pairs
    ]
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(node.x, node.y) for node in nodes],
        clients=[],
        depots=[pyvrp.Depot(0, **hours)],
        vehicle_types=[
            pyvrp.VehicleType(instance.vehicles, [round(SCALE * instance.capacity)], **hours)
        ],
        distance_matrices=[costs],
        duration_matrices=[times],
        shipments=shipments,
    )

    def run(seconds):
        best = pyvrp.solve(data, MaxRuntime(seconds), collect_stats=False).best
        return [
            [pairs[stop.idx][stop.is_delivery()] for stop in route if stop.is_shipment()]
            for route in best.routes()
        ]

    return run
