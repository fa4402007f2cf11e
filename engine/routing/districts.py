"""For a case too large to be cooled more than once: one long cooling, shared out by district.

With several threads, the routes are cut again and again into groups that lie together, and each
thread searches one group.
"""

import math
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from engine.routing.kernels import layout
from engine.routing.pacing import Best, Pacer
from engine.routing.search import Search, Sequences
from engine.routing.squeezing import shrink_fleet

_HOT, _COLD = 3.0, 0.06
#: With fewer iterations for each job than this, there is no time to come down from such heat.
_AMPLE_ITERATIONS = 80
_SQUEEZING_SHARE = 0.35
_CUTS = 40


def run_once(pacers: Sequence[Pacer], best: Best, deadline: float, seed: int) -> None:
    first, search = pacers[0], pacers[0].search
    seconds = deadline - time.monotonic()
    search.restart(best.routes)
    shrink_fleet(first, best, math.inf, deadline - (1 - _SQUEEZING_SHARE) * seconds)
    affordable = first.speed * seconds * len(pacers) / search.jobs
    hot = _HOT * min(1.0, max(0.02, affordable / _AMPLE_ITERATIONS))
    cold = min(_COLD, hot / 10)
    if len(pacers) == 1:
        first.cool(hot, cold, math.inf, deadline)
        best.consider(search)
        return

    random, routes = np.random.default_rng(seed), search.present()
    ends = np.linspace(time.monotonic(), deadline, _CUTS + 1)[1:]
    heats = np.geomspace(hot, cold, _CUTS)
    with ThreadPoolExecutor(len(pacers), "district") as threads:
        for end, heat in zip(ends, heats, strict=True):
            if not first.has_time(end):
                continue
            districts = _cut(search, routes, len(pacers), random)
            offers = np.array_split(random.permutation(search.movable), len(pacers))
            for pacer, vehicles, offered in zip(pacers, districts, offers, strict=True):
                pacer.search.restart(routes, offered=offered, vehicles=vehicles)
            for work in [threads.submit(p.cool, heat, heat, math.inf, end) for p in pacers]:
                work.result()
            for pacer, vehicles in zip(pacers, districts, strict=True):
                found = pacer.search.best() if end == ends[-1] else pacer.search.present()
                routes = [*routes]
                for index in vehicles:
                    routes[index] = found[index]
            search.restart(routes)
            best.consider(search)


def _cut(
    search: Search, routes: Sequences, parts: int, random: np.random.Generator
) -> list[np.ndarray]:
    """Groups of vehicles with about as many stops each, along a line through two random stops."""
    problem = search.problem
    lengths = np.array([len(nodes) for nodes in routes])
    if not lengths.any():
        return np.array_split(random.permutation(len(routes)), parts)
    sites = problem.nodes["site"][[node for nodes in routes for node in nodes]]
    one, other = (_distances(problem, site, sites) for site in random.choice(sites, 2))
    owners = np.repeat(np.arange(len(routes)), lengths)
    along = np.bincount(owners, one - other, len(routes)) / np.maximum(1, lengths)
    order = np.argsort(along)
    part_of = np.empty(len(routes), int)
    part_of[order] = (np.cumsum(lengths[order]) - lengths[order]) * parts // lengths.sum()
    part_of[lengths == 0] = random.integers(parts, size=np.count_nonzero(lengths == 0))
    return [np.flatnonzero(part_of == part) for part in range(parts)]


def _distances(problem: layout.Problem, site: int, sites: np.ndarray) -> np.ndarray:
    if problem.settings["geometry"][0] == layout.TABLE:
        return np.minimum(problem.legs["minutes"][0, site, sites], 1e6)
    here, there = problem.sites[site], problem.sites[sites]
    return np.sqrt(sum((there[axis] - here[axis]) ** 2 for axis in "xyz"))
