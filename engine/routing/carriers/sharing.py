"""The best split of the work between the fleet and carriers that can be found in a given time."""

import time
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import suppress

from engine.model import Route
from engine.routing.carriers.market import Lot, Market
from engine.routing.carriers.weighing import Split, Weighing, lots_of
from engine.routing.exact.budget import Budget
from engine.routing.exact.case import Case
from engine.routing.optimise import LEAST_SECONDS_FOR_OR_TOOLS, Enough, optimise, room_to_grow
from engine.routing.planner import Planner
from engine.routing.search import Sequences
from engine.travel import Progress

#: The shares of the time by which each step is to be over.
_LISTED, _WEIGHED, _EMPTIED, _IMPROVED = 0.25, 0.4, 0.5, 0.85
_ITERATIONS_A_JOB, _MOST_ITERATIONS = 30, 3000
#: With more requests, building the model of the last step would outlast its time.
_MOST_RECOMBINED = 250


def share_out(
    planner: Planner,
    market: Market,
    offered: Collection[str],
    *,
    seconds: float,
    threads: int = 1,
    seed: int = 0,
    progress: Progress | None = None,
    on_proof: Callable[[], None] | None = None,
) -> Split:
    """Like `optimise`, which it is where no carrier would take anything."""
    lots = lots_of(planner, market, offered) if market.carriers else {}
    if not any(lot.fares for lot in lots.values()):
        found = optimise(
            planner,
            offered,
            seconds=seconds,
            threads=threads,
            seed=seed,
            progress=progress,
            on_proof=on_proof,
        )
        return Split(found, {})
    if not planner.vehicles:
        return Split({}, market.allocate(lots).handed)
    return _Sharing(planner, market, lots, seconds, seed, progress).run(threads, on_proof)


class _Sharing:
    def __init__(
        self,
        planner: Planner,
        market: Market,
        lots: Mapping[str, Lot],
        seconds: float,
        seed: int,
        progress: Progress | None,
    ) -> None:
        self._planner, self._market, self._lots = planner, market, lots
        self._seconds, self._seed, self._progress = seconds, seed, progress
        self._weighing = Weighing(planner, market, lots, seed, room_to_grow(planner))
        self._case = None
        if seconds >= LEAST_SECONDS_FOR_OR_TOOLS and len(lots) <= _MOST_RECOMBINED:
            import engine.routing.carriers.exact  # noqa: F401  Loading is no time for the search.

            case = Case(planner, planner.unplaced(lots), None, None)
            self._case = case if case.is_whole else None
        self._began = time.monotonic()

    def run(self, threads: int, on_proof: Callable[[], None] | None) -> Split:
        if (proven := self._proven()) is not None:
            if on_proof is not None:
                on_proof()
            return proven
        iterations = min(_MOST_ITERATIONS, _ITERATIONS_A_JOB * len(self._lots))
        with suppress(Enough):
            for _ in self._weighing.rounds(iterations):
                self._note_progress()
                if self._share >= _WEIGHED:
                    break
            for _ in self._weighing.emptyings():
                if self._share >= _EMPTIED:
                    break
            self._improve(threads)
            self._note_progress()
            self._recombine()
        return self._weighing.split

    @property
    def _share(self) -> float:
        return (time.monotonic() - self._began) / self._seconds if self._seconds else 1.0

    def _note_progress(self, *_: object) -> None:
        if self._progress is not None:
            self._progress("Searching", min(1.0, self._share))

    def _left_until(self, share: float) -> float:
        return max(0.01, (share - self._share) * self._seconds)

    def _proven(self) -> Split | None:
        """In a tiny case, every route can be listed."""
        if self._case is None:
            return None
        from engine.routing.carriers.exact import best_split
        from engine.routing.exact import enumeration

        budget = Budget(self._left_until(_LISTED))
        if not enumeration.suits(self._case, alone=True):
            return None
        ways = list(enumeration.all_ways(self._case, budget))
        if not budget.left:
            return None
        budget = Budget(self._left_until(_IMPROVED))
        found = best_split(self._case, ways, self._market, self._lots, budget)
        return found[0] if found and found[1] and self._is_sound(found[0]) else None

    def _improve(self, threads: int) -> None:
        """The full search, from the best plan and at the prices that hold beside it."""
        planner, weighing = self._planner, self._weighing
        routes, jobs = weighing.split.routes, planner.board.jobs.records
        usual = jobs.copy()
        weighing.set_prizes(jobs, weighing.prices_beside(weighing.best.allocation))
        try:
            for vehicle, route in routes.items():
                planner.assign(vehicle, route)
            routes |= optimise(
                planner,
                planner.unplaced(self._lots),
                seconds=self._left_until(1.0 if self._case is None else _IMPROVED),
                threads=threads,
                seed=self._seed,
                progress=self._note_progress,
            )
        finally:
            jobs[:] = usual
            planner.discard_drafts()
        weighing.judge(self._sequences(routes))

    def _recombine(self) -> None:
        """Choose among all the routes that were tried."""
        if (case := self._case) is None:
            return
        from engine.routing.carriers.exact import best_split

        seconds = self._left_until(1.0)
        budget, ways = Budget(seconds), []
        kinds = {vehicle: kind for kind, twins in enumerate(case.twins) for vehicle in twins}
        for vehicle, nodes in self._candidates():
            ways.append((kinds[vehicle], nodes, case.price(case.twins[kinds[vehicle]][0], nodes)))
            if budget.left < seconds / 2:
                break
        found = best_split(case, ways, self._market, self._lots, budget)
        if found is not None and self._is_sound(found[0]):
            self._weighing.judge(self._sequences(found[0].routes), found[0].handed)

    def _candidates(self) -> Iterator[tuple[int, tuple[int, ...]]]:
        """The best routes, those with one request fewer, and all the others."""
        best = [(at, tuple(nodes)) for at, nodes in enumerate(self._weighing.best.sequences)]
        yield from ((at, nodes) for at, nodes in best if nodes)
        jobs = set(self._weighing.jobs.values())
        for at, nodes in best:
            for job in sorted(jobs.intersection(node >> 1 for node in nodes)):
                if rest := tuple(node for node in nodes if node >> 1 != job):
                    yield at, rest
        yield from sorted(self._weighing.tried)

    def _is_sound(self, split: Split) -> bool:
        """The model rounds loads, and lists routes by the kernels' word."""
        planner = self._planner
        is_drivable = not any(planner.schedule(v, r).breach for v, r in split.routes.items())
        return is_drivable and self._market.has_room(self._lots, split.handed)

    def _sequences(self, routes: dict[str, Route]) -> Sequences:
        planner = self._planner
        return [planner.board.jobs.nodes_of(route) for route in (planner.routes | routes).values()]
