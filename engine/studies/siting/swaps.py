"""Good sites among candidates, quickly: add the best one, then swap for as long as that pays."""

from typing import NamedTuple

import numpy as np

_WORTH_A_SWAP = 1e-9
_MOST_SWAPS = 100


class Choice(NamedTuple):
    """Each trip uses the cheapest of the open sites."""

    #: What each trip (column) costs by way of each candidate (row). All are finite.
    trips: np.ndarray
    opening: np.ndarray

    def cost(self, sites: np.ndarray) -> float:
        return float(self.trips[sites].min(axis=0).sum() + self.opening[sites].sum())


def with_one_more(choice: Choice, sites: np.ndarray) -> np.ndarray:
    now = choice.trips[sites].min(axis=0, initial=np.inf)
    totals = np.minimum(choice.trips, now).sum(axis=1) + choice.opening
    totals[sites] = np.inf
    return np.append(sites, np.argmin(totals))


def swapped(choice: Choice, sites: np.ndarray) -> np.ndarray:
    """Every swap of an open site for a closed one is priced at once (Whitaker, 1983)."""
    trips, sites = choice.trips, sites.copy()
    if len(sites) == 1:
        return with_one_more(choice, sites[:0])
    for _ in range(_MOST_SWAPS):
        owners = trips[sites].argmin(axis=0)
        nearest, second = np.partition(trips[sites], 1, axis=0)[:2]
        kept = np.minimum(trips, nearest)
        orphaned = np.minimum(trips, second) - kept
        totals = orphaned @ (owners[:, None] == np.arange(len(sites))) - choice.opening[sites]
        totals += (kept.sum(axis=1) + choice.opening)[:, None]
        totals[sites] = np.inf
        new, old = np.unravel_index(np.argmin(totals), totals.shape)
        if totals[new, old] >= nearest.sum() - _WORTH_A_SWAP * choice.cost(sites):
            break
        sites[old] = new
    return sites
