"""Workers of a Dask cluster. Each run carries its scenario and its map, so no disk is shared."""

import logging
import pickle
import queue
import tempfile
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from engine.folders import cache_folder
from engine.formats.files import read_bytes
from engine.model import FleetdeskError, InputError
from engine.studies.runs.run import Order, Outcome, carry_out
from engine.travel.extract import prepared_folder, unreported

_CONNECT_SECONDS = 10
#: How long a cluster may be without workers before the study gives up.
_PATIENCE_SECONDS = 120
#: Runs handed over for each thread, so that none waits for its next.
_DEPTH = 2


class Cluster:
    """Dask itself plays a run again if its worker is lost."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError(
                'A cluster needs Dask, which is not installed: pip install "fleetdesk[cluster]"'
            ) from None
        for name in ("distributed", "distributed.client"):  # We say what went wrong, in one line.
            logging.getLogger(name).setLevel(logging.CRITICAL)
        if not address.strip():  # Dask would start a cluster of its own.
            raise InputError("The scheduler's address is empty")
        try:
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise InputError(f"No Dask scheduler answers at {address} ({error})") from None
        self._address = address
        self._futures: dict[int, Any] = {}
        self._ended: queue.SimpleQueue[int] = queue.SimpleQueue()
        self._maps: dict[str, Any] = {}
        self._threads, self._counted, self._staffed = 0, 0.0, time.monotonic()

    @property
    def holdup(self) -> str:
        return "" if self._threads else "Waiting for the cluster's workers"

    def has_room(self) -> bool:
        return len(self._futures) < max(1, _DEPTH * self._threads)

    def give(self, number: int, order: Order) -> None:
        with self._connected(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            sent_map = self._sent(order.scenario.travel.map)
            parcel = pickle.dumps(order)  # Else Dask would search all of it for futures.
            future = self._client.submit(_play, version("fleetdesk"), parcel, sent_map, pure=False)
        self._futures[number] = future
        future.add_done_callback(lambda done: self._ended.put(number))

    def collect(self, seconds: float) -> dict[int, Outcome]:
        self._count_threads()
        try:
            number = self._ended.get(timeout=seconds)
        except queue.Empty:
            return {}
        future = self._futures[number]
        if future.status in ("lost", "pending"):  # Its worker died after all, so it is played anew.
            future.add_done_callback(lambda done: self._ended.put(number))
            return {}
        try:
            outcome = future.result(timeout=_PATIENCE_SECONDS)
        except Exception as error:
            self._count_threads(at_once=True)  # It is no fault of the run if the scheduler is gone.
            outcome = Outcome(
                None, f"the cluster could not play it ({type(error).__name__}: {error})"
            )
        del self._futures[number]
        return {number: outcome}

    def under_way(self) -> float:
        return 0.0

    def close(self) -> None:
        with suppress(Exception):  # Leaving withdraws our runs.
            self._client.close(timeout=2)

    def _sent(self, map_file: str | None) -> Any:
        """A task and not scattered data, which would be lost with the worker that held it."""
        if map_file is not None and map_file not in self._maps:
            name = prepared_folder(map_file).name + Path(map_file).suffix
            content = read_bytes(Path(map_file))
            self._maps[map_file] = self._client.submit(_named, name, content, pure=False)
        return self._maps.get(map_file or "")

    def _count_threads(self, at_once: bool = False) -> None:
        now = time.monotonic()
        if at_once or now - self._counted > 1:
            with self._connected():
                self._threads, self._counted = sum(self._client.nthreads().values()), now
            self._staffed = now if self._threads else self._staffed
        if now - self._staffed > _PATIENCE_SECONDS and not self._threads:
            raise FleetdeskError(f"The cluster at {self._address} has no workers")

    @contextmanager
    def _connected(self) -> Iterator[None]:
        lost = FleetdeskError(
            f"The cluster at {self._address} was lost. Finished runs are kept, so ask again"
        )
        if self._client.status != "running":
            raise lost
        try:
            yield
        except OSError:
            raise lost from None


def _named(name: str, content: bytes) -> tuple[str, bytes]:
    return name, content


def _play(wanted: str, parcel: bytes, sent_map: tuple[str, bytes] | None) -> Outcome:
    """On a worker."""
    if (own := version("fleetdesk")) != wanted:
        return Outcome(None, f"its worker has Fleetdesk {own}, and not {wanted}")
    order: Order = pickle.loads(parcel)
    if sent_map is not None:
        travel = replace(order.scenario.travel, map=str(_stored(*sent_map)))
        order = order._replace(scenario=replace(order.scenario, travel=travel))
    return carry_out(order, unreported)


def _stored(name: str, content: bytes) -> Path:
    """The name follows the content, so a map is written once."""
    path = cache_folder() / "received" / name
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            draft = Path(folder, name)
            draft.write_bytes(content)
            draft.replace(path)
    return path
