"""The rules of meal couriers, as changes to a route's calls: bundles and overtime."""

from collections.abc import Mapping

from engine.model import Request, StopKind, Vehicle
from engine.routing.calls import deadline_of, limit
from engine.routing.kernels.rules import Rule
from engine.routing.situation import Situation
from engine.routing.timing import Breach, Call


def gather(calls: list[Call], start: Situation, requests: Mapping[str, Request]) -> list[Breach]:
    """Make each bundle's pickups begin together, and return those added to one under way.

    The first pickup waits until all are ready, and the last takes the longest service.
    """
    breaches, loading = [], start.loading
    bundle: list[Call] = []
    for call in calls:
        if call.request is None:
            continue
        if call.kind is not StopKind.PICKUP or requests[call.request].is_visit:
            loading, bundle = False, []
            continue
        if call.loaded and not (loading and call.minutes == 0):
            breaches.append(Breach(Rule.BUNDLE, call.request))
            bundle = []
        if bundle:
            call.service, bundle[-1].service = max(call.service, bundle[-1].service), 0.0
            bundle[0].earliest = max(bundle[0].earliest, call.earliest)
        loading = True
        bundle.append(call)
    return breaches


def allow_overtime(
    calls: list[Call],
    vehicle: Vehicle,
    start: Situation,
    requests: Mapping[str, Request],
    minutes: float,
) -> None:
    """The route may end so much after the shift does, but no request may be begun after it."""
    shift_end, end = limit(vehicle.shift_end), calls[-1]
    for call in calls:
        if call.request is None or call.latest <= shift_end:
            continue
        if call.kind is StopKind.PICKUP or requests[call.request].is_visit:
            call.latest, call.limit = shift_end, Rule.SHIFT_END
    end.latest = deadline_of(vehicle, start.duty_start, minutes)
    end.limit = Rule.DUTY if end.latest < deadline_of(vehicle, None, minutes) else Rule.SHIFT_END
