"""The one way to play many shifts."""

import json
import time
from collections import deque
from collections.abc import Iterator, Sequence
from pathlib import Path

from engine.folders import cache_folder
from engine.model import FleetdeskError
from engine.studies.runs.kept import Kept, key_of
from engine.studies.runs.pool import InPlace, Pool, core_count
from engine.studies.runs.run import Measures, Order, Run, Workers
from engine.travel import Progress
from engine.travel.extract import unreported

#: In the order of the runs. One that has failed, or has yet to end, is `None`.
Results = list[Measures | None]

#: How often progress is reported, and so how soon a study that is cancelled stops.
_BEAT_SECONDS = 0.1
#: Results so far are given no more often, as each time an answer is worked out and drawn.
_NEWS_SECONDS = 1.0


class Runner:
    """Use it in a `with` block: its workers last from one batch of runs to the next.

    There is a process for each core unless `processes` says otherwise; with 0, runs are played in
    this one. `scheduler` is the address of a Dask cluster to use instead. To cancel, raise from
    `progress`. Runs are kept in `folder`, by default in the cache; `fresh` plays them again.
    """

    def __init__(
        self,
        processes: int | None = None,
        *,
        scheduler: str | None = None,
        folder: Path | None = None,
        fresh: bool = False,
        progress: Progress | None = None,
    ) -> None:
        self.progress = progress or unreported
        #: A sentence for each run that has failed.
        self.failures: list[str] = []
        #: How many runs were played, and how many were found kept.
        self.played = self.reused = 0
        self._processes = core_count() if processes is None else processes
        self._scheduler, self._fresh = scheduler, fresh
        self._cache = cache_folder()
        self._kept = Kept(folder or self._cache / "runs")
        self._workers: Workers | None = None

    def __enter__(self) -> "Runner":
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        workers, self._workers = self._workers, None
        if workers is not None:
            workers.close()

    def play(self, runs: Sequence[Run]) -> list[Measures]:
        """Every run's measures. If one fails, the rest are played and kept before it is raised."""
        results = deque(self.stream(runs), maxlen=1).pop() if runs else []
        if None in results:
            raise FleetdeskError(self.failures[-1])
        return [measures for measures in results if measures is not None]

    def stream(
        self, runs: Sequence[Run], doing: str = "", span: tuple[float, float] = (0.0, 1.0)
    ) -> Iterator[Results]:
        """The results so far, as more come in. It is an error if every run fails.

        `span` is the part of a study's progress that these runs make up.
        """
        results: Results = [None] * len(runs)
        waiting, keys, ended = deque(enumerate(runs)), dict[int, str](), 0
        told, next_news = 0, 0.0

        def report() -> None:
            share = (ended + workers.under_way()) / len(runs)
            count = f"{doing or 'Playing shifts'}: {ended} of {len(runs)} done"
            self.progress(workers.holdup or count, span[0] + share * (span[1] - span[0]))

        workers = self._workers = self._workers or self._open()
        try:
            while ended < len(runs):
                while waiting and workers.has_room():
                    report()
                    number, run = waiting.popleft()
                    key = key_of(order := Order(run.scenario(), run.seed, run.play))
                    results[number] = None if self._fresh else self._kept.get(key)
                    if results[number] is None:
                        keys[number] = key
                        workers.give(number, order)
                    else:
                        ended, self.reused = ended + 1, self.reused + 1
                outcomes = workers.collect(_BEAT_SECONDS if keys else 0.0)
                for number, (measures, failure) in outcomes.items():
                    key, ended = keys.pop(number), ended + 1
                    if measures is None:
                        self.failures.append(f"The run “{runs[number].label}” failed: {failure}")
                    else:
                        self._kept.put(key, measures)
                        results[number], self.played = json.loads(measures), self.played + 1
                report()
                is_due = ended == len(runs) or (ended > told and time.monotonic() >= next_news)
                if is_due and any(each is not None for each in results):
                    told, next_news = ended, time.monotonic() + _NEWS_SECONDS
                    yield list(results)
        finally:
            if keys:  # Abandoned half way: what is in hand must not turn up in the next batch.
                self.close()
        if runs and all(each is None for each in results):
            raise FleetdeskError(self.failures[-1])

    def _open(self) -> Workers:
        if self._scheduler is not None:
            from engine.studies.runs.cluster import Cluster

            self.progress("Connecting to the cluster", 0.0)
            return Cluster(self._scheduler)
        if not self._processes:
            return InPlace()
        return Pool(self._processes, is_compiled=any(self._cache.glob("kernels/*/*.nbi")))
