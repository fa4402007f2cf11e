"""The p-median problem, solved roughly and quickly for any p."""

from typing import NamedTuple

import numpy as np

#: Beyond so many sites, the busiest are given again.
_MOST_SITES = 60
#: Shared among the sites, as with few of them each matters more.
_ROUNDS = 120


class Sites(NamedTuple):
    rows: list[int]
    #: The mean over all columns of the least entry among the rows.
    radius: float


class Medians:
    """Chooses rows whose least entries, column by column, have a small sum."""

    def __init__(self, minutes: np.ndarray) -> None:
        self._by_column = np.ascontiguousarray(minutes.T, np.float32)
        self._greedy: list[int] = []
        self._by_count: dict[int, Sites] = {}

    def best(self, count: int) -> Sites:
        """At least one, and no more than there are rows unless those are many."""
        if count not in self._by_count:
            distinct = min(count, _MOST_SITES, self._by_column.shape[1])
            if count > distinct:
                self._by_count[count] = self._with_spares(self.best(distinct), count)
            else:
                rows = self._centred(self._greedy_rows(count))
                radius = float(self._by_column[:, rows].min(axis=1).mean())
                self._by_count[count] = Sites(rows, radius)
        return self._by_count[count]

    def _greedy_rows(self, count: int) -> list[int]:
        table, chosen = self._by_column, self._greedy
        while len(chosen) < count:
            nearest = table[:, chosen].min(axis=1, keepdims=True, initial=np.inf)
            totals = np.minimum(table, nearest).sum(axis=0)
            totals[chosen] = np.inf
            chosen.append(int(np.argmin(totals)))
        return chosen[:count]

    def _centred(self, rows: list[int]) -> list[int]:
        """Move each site to the best row for the columns that it serves, until none moves."""
        table = self._by_column
        for _ in range(_ROUNDS // len(rows)):
            owners = np.argmin(table[:, rows], axis=1)
            centres = rows.copy()
            for site in np.unique(owners):
                centres[site] = int(np.argmin(table[owners == site].sum(axis=0)))
            if centres == rows:
                break
            rows = centres
        return rows

    def _with_spares(self, sites: Sites, count: int) -> Sites:
        if len(sites.rows) < _MOST_SITES:
            return sites
        owners = np.sort(np.argmin(self._by_column[:, sites.rows], axis=1))
        spares = owners[np.linspace(0, len(owners) - 1, count - len(sites.rows)).astype(int)]
        return sites._replace(rows=sites.rows + [sites.rows[site] for site in spares])
