"""VROOM, with a timeout. It finishes building its first plans whatever the timeout, and a higher
exploration level builds more of them, so the level is low and its true time is reported. On long
routes the first plans can use up a short timeout, which leaves none for its local search.
"""

from datetime import timedelta

import vroom

EXPLORATION_LEVEL = 1


def prepare(instance):
    nodes = instance.scaled_nodes()
    problem = vroom.Input()
    problem.set_durations_matrix("car", instance.scaled_legs()[1])

    def window(number):
        return vroom.TimeWindow(nodes[number].earliest, nodes[number].latest)

    def step(number):
        service = nodes[number].service
        return vroom.ShipmentStep(
            number, number, default_service=service, time_windows=[window(number)]
        )

    room = [round(instance.capacity)]
    for number in range(instance.vehicles):
        problem.add_vehicle(vroom.Vehicle(number, 0, 0, capacity=room, time_window=window(0)))
    for pickup, delivery in instance.pairs.items():
        amount = vroom.Amount([round(instance.nodes[pickup].load)])
        problem.add_shipment(step(pickup), step(delivery), amount)

    def run(seconds):
        timeout = timedelta(seconds=seconds)
        steps = problem.solve(EXPLORATION_LEVEL, nb_threads=1, timeout=timeout).routes
        stops = steps[steps["type"].isin(["pickup", "delivery"])]
        return [route["id"].tolist() for _, route in stops.groupby("vehicle_id")]

    return run
