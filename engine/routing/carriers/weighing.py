"""The search for routes, run with carriers' prices as what it costs to leave a request out.

The search knows one price for each request, and a tariff on the total gives none. So it is run
at each of a tariff's rates in turn, and what it finds is judged by the true bills.
"""

import math
import random
from collections.abc import Collection, Iterator, Mapping
from itertools import chain, count, islice, product
from typing import NamedTuple

import numpy as np

from engine.model import Route
from engine.routing.carriers.market import Allocation, Lot, Market, added_loads
from engine.routing.kernels.walk import MUST_SERVE
from engine.routing.planner import Planner
from engine.routing.search import Search, Sequences

_HOT, _COLD = 0.5, 0.02
_MOST_COMBINATIONS = 27
_WORTH_KEEPING = 1e-7

#: By request: what it costs to leave it out of the routes.
Prices = dict[str, float]


class Split(NamedTuple):
    """How the work is shared between the fleet and carriers."""

    #: Those that differ from the planner's.
    routes: dict[str, Route]
    #: The carrier of each request that goes to one.
    handed: dict[str, str]


class _Outcome(NamedTuple):
    sequences: Sequences
    allocation: Allocation
    cost: float

    @property
    def score(self) -> tuple[float, ...]:
        return self.allocation.dropped, self.allocation.unserved, self.cost


def lots_of(planner: Planner, market: Market, offered: Collection[str]) -> dict[str, Lot]:
    """The requests `offered`, and those in routes that have yet to be picked up and may move."""
    lots = {key: market.lot(planner, planner.requests[key]) for key in offered}
    for vehicle, route in planner.routes.items():
        if route:
            start = planner.situation(vehicle)
            fixed = {*start.aboard, route[0].request if start.locked else None}
            for key in dict.fromkeys(stop.request for stop in route if stop.request not in fixed):
                lot = market.lot(planner, planner.requests[key])
                lots[key] = lot._replace(forfeit=math.inf, is_owed=True)
    return lots | {key: lot._replace(fares={}) for key, lot in lots.items() if market.is_kept(key)}


class Weighing:
    """Once made, it needs its planner no more, so it may run on another thread."""

    def __init__(
        self, planner: Planner, market: Market, lots: Mapping[str, Lot], seed: int, growth: int = 12
    ) -> None:
        self._market, self._lots = market, lots
        self._chance = random.Random(seed)
        self.search = Search(
            planner, planner.unplaced(lots), seed=seed, growth=growth, detached=True
        )
        self.jobs = {key: planner.board.jobs.slots[key] for key in lots}
        #: Every route of every plan that was judged, with the index of its vehicle.
        self.tried: set[tuple[int, tuple[int, ...]]] = set()
        self._best: _Outcome | None = None

    @property
    def best(self) -> _Outcome:
        if self._best is None:
            self._best = self._outcome(self.search.best())
        return self._best

    @property
    def split(self) -> Split:
        return Split(self.search.changes(self.best.sequences), self.best.allocation.handed)

    def rounds(self, iterations: int) -> Iterator[None]:
        """Each step is a search of so many iterations or less. They never end."""
        first = self.best.sequences
        self._price({})
        self.search.restart(first)
        self.search.fill()
        full = self.search.best()
        self.judge(full)
        for turn, rates in enumerate(self._rates()):
            # From full routes a group can leave together, and it could hardly come back so.
            start = full if turn % 2 == 0 else self.best.sequences
            found = self._run(self._prices_at(rates), start, iterations)
            yield
            self._run(self.prices_beside(found.allocation), found.sequences, iterations)
            yield

    def emptyings(self) -> Iterator[None]:
        """Each step tries the best plan with one more vehicle left without work."""
        bare = self.search.bare()
        for index, nodes in enumerate(bare):
            if (routes := self.best.sequences)[index] != nodes:
                self.judge([*routes[:index], nodes, *routes[index + 1 :]])
                yield

    def judge(self, sequences: Sequences, handed: Mapping[str, str] | None = None) -> _Outcome:
        """By the true bills, for what is `handed` or else for a good guess. The best is kept."""
        (*standing, cost), outcome = self.best.score, self._outcome(sequences, handed)
        if outcome.score < (*standing, cost - _WORTH_KEEPING):
            self._best = outcome
        return outcome

    def prices_beside(self, allocation: Allocation) -> Prices:
        """What each lot would add to a bill, with the others left as they are allocated."""
        market, handed, prices = self._market, allocation.handed, {}
        added = added_loads(self._lots, handed)
        for key, lot in self._lots.items():
            if (name := handed.get(key)) is not None:
                prices[key] = market.price(lot, name, added[name] - lot.load)
            else:
                # Room for one is no room for all, so a limited carrier is offered no more.
                takers = (name for name in lot.fares if market.carriers[name].capacity is None)
                asked = (market.price(lot, name, added[name]) for name in takers)
                prices[key] = min(asked, default=math.inf)
        return prices

    def set_prizes(self, jobs: np.ndarray, prices: Prices) -> None:
        """In the kernels' records of jobs."""
        for key, lot in self._lots.items():
            job, price = self.jobs[key], min(lot.forfeit, prices.get(key, math.inf))
            jobs["prize"][job] = MUST_SERVE if math.isinf(price) else min(price, MUST_SERVE / 2)
            jobs["accepted"][job] = lot.is_owed and math.isinf(price)

    def _price(self, prices: Prices) -> None:
        self.set_prizes(self.search.problem.jobs, prices)

    def _run(self, prices: Prices, start: Sequences, iterations: int) -> _Outcome:
        self._price(prices)
        self.search.restart(start)
        self.search.fill()
        self.search.anneal(iterations, _HOT, _COLD)
        return self.judge(self.search.best())

    def _outcome(self, sequences: Sequences, handed: Mapping[str, str] | None = None) -> _Outcome:
        self.search.restart(sequences)
        served = {node >> 1 for nodes in sequences for node in nodes}
        left = {key: lot for key, lot in self._lots.items() if self.jobs[key] not in served}
        market, routes = self._market, self.search.routes
        allocation = market.allocate(left) if handed is None else market.priced(left, handed)
        if routes["broken"].any() and self._best is not None:
            return self._best
        self.tried.update((index, tuple(nodes)) for index, nodes in enumerate(sequences) if nodes)
        return _Outcome(sequences, allocation, float(routes["cost"].sum()) + allocation.cost)

    def _prices_at(self, rates: Mapping[str, float]) -> Prices:
        return {
            key: min(fare + rates[name] * lot.load for name, fare in lot.fares.items())
            for key, lot in self._lots.items()
            if lot.fares
        }

    def _rates(self) -> Iterator[dict[str, float]]:
        """Each mix of the rates still ahead, the cheapest first, and then random ones."""
        ahead = {}
        for name, carrier in self._market.carriers.items():
            load = self._market.loads[name]
            rates = {band.rate for band in carrier.tariff if (band.up_to or math.inf) > load}
            ahead[name] = sorted(rates) or [0.0]
        mixes = islice(product(*ahead.values()), _MOST_COMBINATIONS)
        listed = (dict(zip(ahead, mix, strict=True)) for mix in mixes)
        drawn = ({name: self._drawn(name, ahead[name]) for name in ahead} for _ in count())
        return chain(listed, drawn)

    def _drawn(self, name: str, rates: list[float]) -> float:
        """Where room is limited, a surcharge finds the requests that gain most from it."""
        chance = self._chance
        rate = chance.choice([*rates, chance.uniform(rates[0], rates[-1])])
        if self._market.carriers[name].capacity is None:
            return rate
        load = sum(lot.load for lot in self._lots.values())
        return rate + chance.expovariate(1.0) * chance.random() * self.best.cost / (load or 1.0)
