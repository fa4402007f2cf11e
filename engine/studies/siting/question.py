"""Where should hubs, depots and standby posts be?"""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from msgspec import Struct

from engine.formats.sheets import Context
from engine.formats.towns import Town, read_candidates, read_towns
from engine.model import InputError, Place, Scenario
from engine.shift.views.language import tr
from engine.shift.views.units import Units
from engine.studies.planning.answer import Answer
from engine.studies.planning.basis import Basis
from engine.studies.runs import Runner
from engine.studies.siting import wording
from engine.studies.siting.problem import Kind, Problem, trips_of_requests, trips_of_towns
from engine.studies.siting.sites import Finding, catchments_of, sites_of
from engine.studies.siting.solve import find_sites, serve, total_length
from engine.travel import Progress, Travel, open_travel

MOST_SITES = 200
#: Cost is shown against every number up to this, and a little beyond the number asked for.
_USUAL_MOST = 10


class Options(Struct, frozen=True):
    kind: Kind = Kind.HUBS
    #: Without it, the number that costs least, which needs opening costs.
    count: int | None = None
    #: The largest number to try.
    most: int | None = None
    #: For a shift, of each site that has no cost of its own.
    opening_cost: float = 0.0
    #: Tables: of the demand in place of the requests, and of where a site may be.
    towns: Path | None = None
    candidates: Path | None = None


def where_to_site(
    basis: Basis, runner: Runner, options: Options, units: Units = Units.KILOMETRES
) -> Iterator[Answer]:
    progress, scenario = runner.progress, basis.scenario
    rate = _rate(scenario, options.kind)
    problem = _problem(options, basis, rate, progress)
    counts, most = _counts(options, problem)
    siting, line = find_sites(problem, counts, most, progress)
    is_proven = siting.is_proven(problem)

    def from_west(site: int) -> tuple[float, float]:
        return problem.travel.xy(problem.candidates[site])

    by_count = {count: np.array(sorted(s, key=from_west)) for count, s in siting.by_count.items()}
    places = [problem.candidates[site] for site in by_count[siting.count]]
    service = serve(problem, places)
    has_way = np.isfinite(service.lengths)
    if not has_way.any():
        raise InputError(tr("No trip has a way to any of the sites"))
    left_out = problem.trips.weights[~has_way].sum() / problem.trips.weights.sum()
    if not has_way.all():
        problem = problem._replace(trips=problem.trips.some(has_way))
        service = serve(problem, places)

    rows, detours = [], siting.detours
    chosen_length = float((service.lengths * problem.trips.weights).sum())
    for count, sites in by_count.items():
        progress(tr("Measuring the trips"), count / most)
        if detours is None:
            length = total_length(problem, sites)
        else:
            length = max(0.0, chosen_length + float(detours[count] - detours[siting.count]))
        opening = problem.opening[sites].sum()
        names = [problem.travel.describe(problem.candidates[site]) for site in sites]
        mean = length / problem.trips.weights.sum()
        rows.append(wording.Row(count, names, mean, rate * length, float(rate * opening)))
    finding = Finding(
        options.kind,
        sites_of(problem, places, service),
        catchments_of(problem, service, len(places)),
        float(rows[siting.count - 1].mean_length),
        is_proven,
        float(left_out),
        problem,
    )
    method = wording.method(finding, siting, line)
    notes = [*method, *wording.cautions(finding, len(counts) > 1, most)]
    if options.towns is None:
        notes += wording.thin_history(basis.request_count)
    else:
        notes.append(tr("Costs count a town's weight as its trips in a shift."))
    yield wording.answer(finding, rows, scenario.currency, len(counts) > 1, notes, units)


def _rate(scenario: Scenario, kind: Kind) -> float:
    """What a unit of length costs; 1 where the scenario puts no price on it."""
    costs = scenario.costs
    if _has_no_km(scenario):
        return costs.driving_minute or 1.0
    return (costs.km_loaded if kind is Kind.HUBS else costs.km_empty) or 1.0


def _has_no_km(scenario: Scenario) -> bool:
    return scenario.travel.kind == "matrix" and scenario.travel.km is None


def _problem(options: Options, basis: Basis, rate: float, progress: Progress) -> Problem:
    scenario, context = basis.scenario, Context.of(basis.scenario)
    candidates: Sequence[Town]
    if options.towns is not None:
        candidates = read_towns(options.towns, context)
        trips = trips_of_towns(candidates, options.kind)
    else:
        requests = [request for day in basis.given for request in day.requests]
        trips = trips_of_requests(requests, options.kind, len(basis.given))
        candidates = list(map(Town, trips.places))
        if scenario.travel.minutes is not None:  # Any place of a matrix will do.
            rows = (Place(row=row) for row in range(len(scenario.travel.minutes)))
            candidates = [*candidates, *map(Town, rows)]
    travel = open_travel(scenario, progress)
    if options.towns is not None:
        _check_reach(options.towns, candidates, travel)
    if options.candidates is not None:
        candidates = read_candidates(options.candidates, context)
        _check_reach(options.candidates, candidates, travel)

    def cost(town: Town) -> float:
        return options.opening_cost if town.opening_cost is None else town.opening_cost

    cheapest: dict[tuple[float | None, ...], Town] = {}
    for town in sorted(candidates, key=cost):
        cheapest.setdefault(town.place.spot, town)
    places = [town.place for town in cheapest.values()]
    opening = np.array([cost(town) for town in cheapest.values()], float) / rate
    return Problem(trips, travel, places, opening, _has_no_km(scenario))


def _check_reach(path: Path, towns: Sequence[Town], travel: Travel) -> None:
    for town in towns:
        if cause := travel.problem_with(town.place):
            raise InputError(f"{path}, row {town.row}: {town.place.label} {cause}")


def _counts(options: Options, problem: Problem) -> tuple[range, int]:
    """The numbers of sites to choose from, and the largest to show."""
    count, places = options.count, len(problem.candidates)
    if count is None:
        if not problem.opening.any():
            raise InputError(tr("Say how many sites there are to be, or what opening one costs"))
        most = min(options.most or 2 * _USUAL_MOST, places)
        return range(1, most + 1), most
    if count > places:
        words = tr("{count} sites are more than there are places for them, which is {places}")
        raise InputError(words.format(count=count, places=places))
    most = max(count, options.most or max(_USUAL_MOST, count + 2))
    return range(count, count + 1), min(most, places)
