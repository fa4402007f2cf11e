"""Compiling the kernels, or loading them from the cache, before they are needed."""

from engine.model import Place, Request, Scenario, Task, TravelSettings, Vehicle, stops_of
from engine.travel import Progress, open_travel

_DOING = "Preparing the optimiser (slow only the first time)"


def warm_up(progress: Progress) -> None:
    """All scenarios use the same compiled code, so the smallest one will do."""
    progress(_DOING, 0.0)
    from engine.routing.orderings import reordered
    from engine.routing.planner import Planner
    from engine.routing.search import Search

    here = Place(x=0.0, y=0.0)
    request = Request("request", Task(here), Task(here))
    scenario = Scenario("", TravelSettings("plane"), (Vehicle("vehicle", here),))
    planner = Planner(scenario, open_travel(scenario))
    planner.put(request)
    progress(_DOING, 0.05)
    planner.problem()
    progress(_DOING, 0.25)
    planner.cheapest(request.id)
    progress(_DOING, 0.5)
    reordered(planner, "vehicle", stops_of(request))
    progress(_DOING, 0.6)
    Search(planner, [request.id]).fill()
    progress(_DOING, 1.0)
