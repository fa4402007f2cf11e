"""The best routes that can be found in a given time."""

import threading
import time
from collections.abc import Callable, Collection, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial

import numpy as np

from engine.model import Route
from engine.routing.districts import run_once
from engine.routing.exact import best_routes
from engine.routing.pacing import Best, Pacer
from engine.routing.planner import Planner
from engine.routing.search import Search
from engine.travel import Progress

#: With less time than this, loading OR-Tools is not worth it.
LEAST_SECONDS_FOR_OR_TOOLS = 1.0
#: Up to so many open requests, CP-SAT gets a share of the time to prove the best plan.
_PROVABLE_REQUESTS, _PROOF_SHARE = 12, 0.4
#: A proof cannot be stopped, so it is kept short.
_LONGEST_PROOF_SECONDS = 3.0
#: In a case with more jobs than this, a job tries only the routes of its nearest neighbours.
_LARGE_JOBS, _NEAR = 150, 30
#: Stops that all routes together have room for, unless the case needs more.
_ROOM = 250_000
_FEWEST_ROUNDS = 4


class Enough(Exception):
    """Raised by `progress` to settle for the best routes so far."""


def optimise(
    planner: Planner,
    offered: Collection[str],
    *,
    seconds: float,
    threads: int = 1,
    seed: int = 0,
    progress: Progress | None = None,
    on_proof: Callable[[], None] | None = None,
) -> dict[str, Route]:
    """The routes that differ from the planner's, which is left as it is; they are no worse.

    `offered` are requests in no route that may be added. `progress` may raise `Enough`. If the plan
    is proven best, `on_proof` is called and the rest of the time is not used.
    """
    if not planner.vehicles or not planner.requests:
        return {}
    if seconds >= LEAST_SECONDS_FOR_OR_TOOLS:
        from engine.routing.exact.partition import warm_up

        warm_up()
    began, stop = time.monotonic(), threading.Event()
    pacers = [Pacer(_search(planner, offered, seed * threads + n), stop) for n in range(threads)]
    first = pacers[0].search
    if not first.jobs:
        return {}
    first.fill()
    pacers[0].cool(0.3, 0.03, max(2000, 4 * first.jobs), began + seconds / 4)
    best = Best(first)
    if seconds >= LEAST_SECONDS_FOR_OR_TOOLS and len(planner.requests) <= _PROVABLE_REQUESTS:
        allowed = min(_PROOF_SHARE * seconds, _LONGEST_PROOF_SECONDS)
        proven = _proven(planner, offered, first.changes(), allowed)
        if proven is not None:
            if on_proof is not None:
                on_proof()
            return proven

    with ThreadPoolExecutor(threads, "search") as executor:
        running = [executor.submit(work) for work in _works(pacers, best, began, seconds, seed)]
        try:
            while not any(future.exception() for future in wait(running, 0.05).done):
                if all(future.done() for future in running):
                    break
                if progress is not None:
                    progress("Searching", min(1.0, (time.monotonic() - began) / seconds))
        except Enough:
            pass
        finally:
            stop.set()
        for future in running:
            future.result()
    return first.changes(best.routes)


def room_to_grow(planner: Planner) -> int:
    """The stops by which a long search may lengthen a route."""
    stops, vehicles = 2 * len(planner.requests), len(planner.vehicles)
    return min(stops, max(_ROOM, 4 * stops) // vehicles)


def _search(planner: Planner, offered: Collection[str], seed: int) -> Search:
    search = Search(planner, offered, seed=seed, growth=room_to_grow(planner))
    search.remember(1 << 17)
    search.tuning["mean_removed"] = 13
    if search.jobs > _LARGE_JOBS:
        search.tuning["near"], search.tuning["mean_removed"] = _NEAR, 10
    return search


def _works(
    pacers: Sequence[Pacer], best: Best, began: float, seconds: float, seed: int
) -> list[Callable[[], None]]:
    """What each thread is to do."""
    deadline = began + seconds
    if seconds >= LEAST_SECONDS_FOR_OR_TOOLS:
        from engine.routing.rounds import iterations_a_round, run_rounds

        rounds = pacers[0].speed * seconds / iterations_a_round(pacers[0].search.jobs)
        if rounds >= _FEWEST_ROUNDS:
            randoms = np.random.default_rng(seed).spawn(len(pacers))
            return [
                partial(run_rounds, pacer, best, deadline, random)
                for pacer, random in zip(pacers, randoms, strict=True)
            ]
    return [partial(run_once, pacers, best, deadline, seed)]


def _proven(
    planner: Planner, offered: Collection[str], found: dict[str, Route], seconds: float
) -> dict[str, Route] | None:
    for vehicle, route in found.items():
        planner.assign(vehicle, route)
    exact = best_routes(planner, planner.unplaced(offered), seconds=seconds)
    planner.discard_drafts()
    return found | exact.changes if exact.proven else None
