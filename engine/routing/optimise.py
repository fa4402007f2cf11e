"""The search, run against the clock."""

import time
from collections.abc import Collection

from engine.model import Route
from engine.routing.planner import Planner
from engine.routing.search import Search
from engine.travel import Progress


def optimise(
    planner: Planner,
    offered: Collection[str],
    *,
    seconds: float,
    threads: int = 1,
    seed: int = 0,
    progress: Progress | None = None,
) -> dict[str, Route]:
    search = Search(planner, offered, seed=seed, growth=min(500, 2 * len(offered)))
    search.fill()
    start = time.monotonic()
    if not planner.vehicles:
        return {}
    while (share := (time.monotonic() - start) / seconds) < 1:
        heat = 0.01**share
        search.anneal(200, heat, heat)
    return search.changes()
