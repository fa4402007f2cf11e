"""OR-Tools routing: cheapest insertion, then guided local search, with no callbacks into Python."""

from ortools.constraint_solver import pywrapcp, routing_enums_pb2


def prepare(instance):
    nodes, count = instance.scaled_nodes(), instance.vehicles
    costs, times = instance.scaled_legs()
    times += [[node.service] for node in nodes]
    indices = pywrapcp.RoutingIndexManager(len(nodes), count, 0)
    model = pywrapcp.RoutingModel(indices)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(costs.tolist()))
    loads = model.RegisterUnaryTransitVector([round(node.load) for node in instance.nodes])
    model.AddDimension(loads, 0, round(instance.capacity), True, "load")
    closing = nodes[0].latest
    model.AddDimension(model.RegisterTransitMatrix(times.tolist()), closing, closing, False, "time")
    begin = model.GetDimensionOrDie("time").CumulVar
    for number, node in enumerate(nodes[1:], 1):
        begin(indices.NodeToIndex(number)).SetRange(node.earliest, node.latest)
    for pair in instance.pairs.items():
        pickup, delivery = map(indices.NodeToIndex, pair)
        model.AddPickupAndDelivery(pickup, delivery)
        model.solver().Add(model.VehicleVar(pickup) == model.VehicleVar(delivery))
        model.solver().Add(begin(pickup) <= begin(delivery))

    def route(solution, vehicle):
        index = model.Start(vehicle)
        while not model.IsEnd(index := solution.Value(model.NextVar(index))):
            yield indices.IndexToNode(index)

    def run(seconds):
        options = pywrapcp.DefaultRoutingSearchParameters()
        options.first_solution_strategy = (
            routing_enums_pb2.FirstSolutionStrategy.LOCAL_CHEAPEST_INSERTION
        )
        options.local_search_metaheuristic = (
            routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
        )
        options.time_limit.FromMilliseconds(round(1000 * seconds))
        solution = model.SolveWithParameters(options)
        return [list(route(solution, vehicle)) for vehicle in range(count)] if solution else []

    return run
