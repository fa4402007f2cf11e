"""Routes proven best, with CP-SAT. Importing this package does not import OR-Tools."""

from collections.abc import Collection
from typing import NamedTuple

from engine.model import Route
from engine.routing.exact.budget import Budget
from engine.routing.exact.case import Case
from engine.routing.planner import Planner


class Exact(NamedTuple):
    #: The best routes found, where they differ from the planner's.
    changes: dict[str, Route]
    #: Nothing that was free to change can be done better, beyond rounding.
    proven: bool


def best_routes(
    planner: Planner,
    offered: Collection[str] = (),
    *,
    seconds: float,
    most_jobs: int | None = None,
    vehicles: Collection[str] | None = None,
    threads: int = 1,
    repeatable: bool = False,
) -> Exact:
    """The best routes for the requests now in routes and those `offered`, which are in none.

    Best is fewest unserved among requests with no revenue, then least cost by the planner's
    objective. An accepted request stays in some route, the result is never worse than the present
    routes, and the planner is left as it is.

    Only `vehicles` may change, and only the last requests of each queue: `most_jobs` in all, the
    offered ones counted first. A `repeatable` run has one thread, and counts `seconds` in work
    done and not by the clock. Building the model cannot be cut short and grows with the square of
    the stops, so free a few dozen at most.
    """
    from engine.routing.exact import circuit, enumeration

    case = Case(planner, offered, most_jobs, vehicles)
    if not case.present:
        return Exact({}, case.is_whole)
    method = enumeration if enumeration.suits(case) else circuit
    settings = planner.scenario.dispatch
    if method is circuit and (settings.bundles or settings.overtime):
        return Exact({}, False)  # Its model has neither rule.
    routes, proven = method.solve(case, Budget(seconds, threads, repeatable))
    return Exact(case.changes(routes), proven and case.is_whole)
