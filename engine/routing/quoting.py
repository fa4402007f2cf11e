"""Ranking the ways to serve a request, or saying why there is none. Nothing is changed."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from engine.model import PlannedStop, Request, Route
from engine.routing.kernels.rules import Rule
from engine.routing.planner import ANYWHERE, Planner, Scope
from engine.routing.quote import Effect, Offer, Quote, Refusal
from engine.routing.refusals import WORDS, even_alone, refine, refusal
from engine.routing.remedies import remedy
from engine.routing.schedule import Schedule

MOST_OFFERS = 8
#: Refusals with times and names; those of a larger fleet get the rule alone.
_MOST_PARTICULARS = 24
#: Up to so many vehicles with the same rule are named in a reason.
_MOST_NAMED = 2
#: Minutes of delay that are worth a mention.
_NOTICEABLE = 0.5
_ON_TIME = 1e-6
#: Where one rule stops every vehicle.
_HEADLINES = {
    Rule.SKILL: "No vehicle has the {skills}",
    Rule.ZONE: "No vehicle works in that zone",
    Rule.TOO_BIG: "It is too big for every vehicle",
    Rule.UNREACHABLE: "No vehicle has a way there",
    Rule.PICKUP_WINDOW: "No vehicle can reach the {first} in time",
    Rule.CAPACITY: "Every vehicle is full",
    Rule.EXCLUSIVE: "No vehicle can share the ride",
    Rule.DROPOFF_WINDOW: "No vehicle can reach the drop-off in time",
    Rule.OTHERS_LATE: "Every vehicle would make another customer late",
    Rule.SHIFT_END: "No vehicle can finish it within its shift",
    Rule.RIDE_TIME: "No vehicle can keep the limits on ride time",
    Rule.DUTY: "Every vehicle would be on duty too long",
    Rule.BREAK: "Every vehicle would miss its break",
    Rule.BUNDLE: "Every vehicle has orders from another place to deliver first",
}


class Choice(NamedTuple):
    offer: Offer
    route: Route


def quote(planner: Planner, key: str, in_full: bool = True) -> Quote:
    """For a request that is in no route. A short quote has the best offer, or else the reason."""
    request, verdicts = planner.requests[key], planner.verdicts(key)
    offers = tuple(c.offer for c in _choices(planner, key, verdicts, MOST_OFFERS if in_full else 2))
    if offers and not in_full:
        return Quote(key, offers[:1])
    rules = _rules(planner, request, verdicts)
    refusals = _refusals(planner, request, rules) if in_full else ()
    if offers:
        return Quote(key, offers, refusals)
    cure = remedy(planner, request, _out_of_hours(rules))
    return Quote(key, (), refusals, _headline(planner, request, rules), cure)


def choices(
    planner: Planner, key: str, vehicle: str | None = None, most: int = MOST_OFFERS
) -> list[Choice]:
    """The offers of a full quote with their routes, or only that of one vehicle."""
    verdicts = planner.verdicts(key)
    if vehicle is not None:
        verdicts["cost"][np.arange(len(verdicts)) != planner.index(vehicle)] = np.inf
    return _choices(planner, key, verdicts, most)


def why_not(
    planner: Planner, key: str, scope: Scope = ANYWHERE, *, with_remedy: bool = True
) -> str:
    """The whole reason for leaving out a request that is in no route, where `scope` was tried."""
    request = planner.requests[key]
    if (best := planner.cheapest(key, scope)) is not None:
        cost = planner.schedule(best.vehicle, best.route).cost - planner.schedule(best.vehicle).cost
        if request.revenue is None or cost < request.revenue:
            return f"The policy keeps the fleet for other work. It would fit {best.vehicle}"
        money = planner.scenario.currency
        return f"Serving it would cost {money}{cost:.2f}, and it earns {money}{request.revenue:.2f}"
    if (scope.at_end or scope.alone) and (best := planner.cheapest(key)) is not None:
        if scope.at_end:
            reason = "No vehicle can take it after its other work: the policy tries nothing else"
            return f"{reason}. It fits among the stops of {best.vehicle}"
        reason = "No vehicle can take it alone: the policy shares no rides"
        return f"{reason}. It fits as a shared ride in {best.vehicle}"
    rules = _rules(planner, request, planner.verdicts(key))
    reason = _headline(planner, request, rules)
    if clauses := _clauses(planner, request, rules):
        reason += ": " + "; ".join(clauses)
    cure = with_remedy and remedy(planner, request, _out_of_hours(rules), scope)
    return f"{reason}. It {cure}" if cure else reason


def _clauses(planner: Planner, request: Request, rules: dict[str, Rule]) -> list[str]:
    """What stops each vehicle, unless the headline has said it all."""
    eligibility = planner.evaluator.eligibility
    if not eligibility.in_service_area(eligibility.needs(request)):
        return []
    by_rule = defaultdict(list)
    for vehicle, rule in rules.items():
        if request.vehicle in (None, vehicle):
            by_rule[rule].append(planner.vehicles[vehicle])
    clauses = []
    for rule, vehicles in sorted(by_rule.items(), reverse=True):
        is_headline = len(by_rule) == 1 and request.vehicle is None and rule in _HEADLINES
        if len(vehicles) <= _MOST_NAMED:
            said = [refusal(planner, request, vehicle, rule) for vehicle in vehicles]
            if not is_headline or any(each.words != WORDS[rule][0] for each in said):
                clauses += [f"{each.vehicle} {each.words}" for each in said]
        elif not is_headline:
            clauses.append(f"{len(vehicles)} vehicles {WORDS[rule][1]}")
    return clauses


def _out_of_hours(rules: dict[str, Rule]) -> list[str]:
    return [vehicle for vehicle, rule in rules.items() if rule in (Rule.SHIFT_END, Rule.DUTY)]


def _choices(planner: Planner, key: str, verdicts: np.ndarray, most: int) -> list[Choice]:
    vehicles, found = list(planner.vehicles), []
    for index in np.argsort(verdicts["cost"], kind="stable")[:most]:
        verdict, vehicle = verdicts[index], vehicles[index]
        if verdict["cost"] < np.inf:
            route = planner.route_with(key, vehicle, verdict["first"], verdict["last"])
            if offer := _offer(planner, key, vehicle, route):
                found.append(Choice(offer, route))
    return sorted(found, key=lambda choice: choice.offer.added_cost)


def _offer(planner: Planner, key: str, vehicle: str, route: Route) -> Offer | None:
    before, after = planner.schedule(vehicle), planner.schedule(vehicle, route)
    if after.breach is not None:
        return None
    return offer_of(planner, key, vehicle, before, after)


def offer_of(planner: Planner, key: str, vehicle: str, before: Schedule, after: Schedule) -> Offer:
    """What it means for a vehicle to go from one schedule to another that serves a request."""
    ends_before, ends_after = _last_begins(before.plan), _last_begins(after.plan)
    ends_before.pop(key, None)
    effects = []
    for other, begin in ends_before.items():
        delay = ends_after[other] - begin
        late = _lateness(planner.requests[other], ends_after[other]) if delay > _ON_TIME else 0.0
        if late or delay >= _NOTICEABLE:
            effects.append(Effect(other, delay, late))
    return Offer(
        vehicle=vehicle,
        added_cost=after.cost - before.cost,
        added_km=after.km - before.km,
        pickup_at=next(stop.begin for stop in after.plan if stop.request == key),
        dropoff_at=ends_after[key],
        late=_lateness(planner.requests[key], ends_after[key]),
        effects=tuple(effects),
        origin=planner.situation(vehicle).place,
        plan=after.plan,
    )


def _last_begins(plan: tuple[PlannedStop, ...]) -> dict[str, float]:
    return {stop.request: stop.begin for stop in plan if stop.request is not None}


def _lateness(request: Request, begin: float) -> float:
    late = 0.0 if request.due is None else begin - request.due
    return late if late > _ON_TIME else 0.0


def _rules(planner: Planner, request: Request, verdicts: np.ndarray) -> dict[str, Rule]:
    """The rule that stops each vehicle that is stopped."""
    codes = zip(planner.vehicles.values(), verdicts["rule"].tolist(), strict=True)
    rules = {v.id: refine(planner, request, v, Rule(code)) for v, code in codes if code}
    # The kernels notice a late customer before they get to the request's own drop-off.
    blaming = [vehicle for vehicle, rule in rules.items() if rule is Rule.OTHERS_LATE]
    if len(blaming) <= _MOST_PARTICULARS:
        for key in blaming:
            rules[key] = even_alone(planner, request, planner.vehicles[key]) or rules[key]
    return rules


def _refusals(planner: Planner, request: Request, rules: dict[str, Rule]) -> tuple[Refusal, ...]:
    """Those that came nearest to fitting are first."""
    ranked = sorted(rules.items(), key=lambda entry: entry[1], reverse=True)
    return tuple(
        refusal(planner, request, planner.vehicles[vehicle], rule)
        if rank < _MOST_PARTICULARS
        else Refusal(vehicle, rule, WORDS[rule][0])
        for rank, (vehicle, rule) in enumerate(ranked)
    )


def _headline(planner: Planner, request: Request, rules: dict[str, Rule]) -> str:
    if not planner.vehicles:
        return "The fleet has no vehicles"
    eligibility = planner.evaluator.eligibility
    if not eligibility.in_service_area(eligibility.needs(request)):
        return "It is outside the service area"
    found = set(rules.values()) - {Rule.PINNED}
    if Rule.UNREACHABLE in found:
        profile = next(iter(planner.vehicles.values())).profile
        for name, task in (("pickup", request.pickup), ("drop-off", request.dropoff)):
            if task is not None and (problem := planner.travel.problem_with(task.place, profile)):
                return f"The {name} {problem}"
    if request.vehicle is not None:
        return f"It does not fit {request.vehicle}, to which it is pinned"
    headline = _HEADLINES.get(found.pop()) if len(found) == 1 else None
    return (headline or "No vehicle fits").format(
        first="place" if request.is_visit else "pickup",
        skills=("skill " if len(request.skills) == 1 else "skills ") + ", ".join(request.skills),
    )
