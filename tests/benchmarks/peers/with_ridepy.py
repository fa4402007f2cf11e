"""RidePy's compiled dispatcher on a scenario's tables. Run by a Python that has RidePy.

Prints the seconds a request and the share accepted, both after the warm-up.
"""

import csv
import sys
import time
from pathlib import Path

from ridepy.data_structures_cython import TransportationRequest
from ridepy.fleet_state import SlowSimpleFleetState
from ridepy.util.dispatchers_cython import BruteForceTotalTravelTimeMinimizingDispatcher
from ridepy.util.spaces_cython import Euclidean2D
from ridepy.vehicle_state_cython import VehicleState

KM_A_MINUTE, SEATS = 0.6, 10
WARM_UP, END = 30.0, 50.0
#: It minimises driving alone, so without limits its routes and its time grow without end.
MAX_WAIT, MAX_DELAY = 10.0, 15.0


def rows(path):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def spot(row, name):
    return float(row[f"{name}_x"]), float(row[f"{name}_y"])


def request_of(number, row, space):
    now, origin, destination = float(row["received"]), spot(row, "pickup"), spot(row, "dropoff")
    return TransportationRequest(
        request_id=number,
        creation_timestamp=now,
        origin=origin,
        destination=destination,
        pickup_timewindow_min=now,
        pickup_timewindow_max=now + MAX_WAIT,
        delivery_timewindow_min=now,
        delivery_timewindow_max=now + space.t(origin, destination) + MAX_DELAY,
    )


def main(folder):
    space = Euclidean2D(velocity=KM_A_MINUTE)
    starts = [spot(row, "start") for row in rows(folder / "vehicles.csv")]
    fleet = SlowSimpleFleetState(
        initial_locations=dict(enumerate(starts)),
        vehicle_state_class=VehicleState,
        space=space,
        dispatcher=BruteForceTotalTravelTimeMinimizingDispatcher(loc_type=space.loc_type),
        seat_capacities=SEATS,
    )
    stretch = [row for row in rows(folder / "requests.csv") if float(row["received"]) < END]
    seconds, accepted = [], []
    for number, row in enumerate(stretch):
        request = request_of(number, row, space)
        began = time.perf_counter()
        fleet.t = request.creation_timestamp  # As its own `simulate` does.
        list(fleet.fast_forward(fleet.t))
        answer = fleet.handle_transportation_request(request)
        if request.creation_timestamp >= WARM_UP:
            seconds.append(time.perf_counter() - began)
            accepted.append(answer["event_type"] == "RequestAcceptanceEvent")
    print(sum(seconds) / len(seconds), sum(accepted) / len(accepted))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
