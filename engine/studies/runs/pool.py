"""Worker processes on this machine.

The standard library's executor cannot stop a run, and gives up all of them if one process dies.
"""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing import get_context, parent_process, resource_tracker
from multiprocessing.connection import Connection, wait

from engine.studies.runs.run import Order, Outcome, carry_out

#: A run whose process dies is tried on a new one, up to this many times in all.
_TRIES = 2
_READY = "ready"


def core_count() -> int:
    cores = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else None
    # Windows cannot wait for more than 63 things at once.
    return min(len(cores) if cores else os.cpu_count() or 1, 60)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A new process inherits this, or Ctrl+C while it starts would print its traceback."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # Starting it lets interrupts through again.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


class _Worker:
    def __init__(self, number: int, order: Order, tries: int) -> None:
        context = get_context("spawn")
        self.pipe, far_end = context.Pipe()
        self.process = context.Process(target=_work, args=(far_end,), daemon=True)
        with _interrupts_held():
            self.process.start()
        far_end.close()
        self.number: int | None = number
        self.order, self.tries, self.share = order, tries, 0.0

    def take(self, number: int, order: Order) -> None:
        self.number, self.order, self.tries, self.share = number, order, 1, 0.0
        self.send()

    def send(self) -> None:
        with suppress(OSError):  # It has died, which the next read will show.
            self.pipe.send(self.order)

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


class Pool:
    """With nothing compiled yet, one process starts alone, or each would compile for itself."""

    def __init__(self, size: int, is_compiled: bool) -> None:
        self._size, self._is_compiled = size, is_compiled
        self._workers: list[_Worker] = []

    @property
    def holdup(self) -> str:
        return "" if self._is_compiled else "Preparing the optimiser (slow only the first time)"

    def has_room(self) -> bool:
        return len(self._busy()) < (self._size if self._is_compiled else 1)

    def give(self, number: int, order: Order) -> None:
        idle = next((worker for worker in self._workers if worker.number is None), None)
        if idle is None:
            self._workers.append(_Worker(number, order, tries=1))
        else:
            idle.take(number, order)

    def collect(self, seconds: float) -> dict[int, Outcome]:
        busy, ended = self._busy(), {}
        heard = wait([worker.pipe for worker in busy.values()], seconds)
        for number, worker in busy.items():
            if worker.pipe in heard and (outcome := self._hear(number, worker)):
                ended[number] = outcome
        return ended

    def under_way(self) -> float:
        return sum(worker.share for worker in self._busy().values())

    def close(self) -> None:
        while self._workers:
            self._workers.pop().stop()

    def _busy(self) -> dict[int, _Worker]:
        return {each.number: each for each in self._workers if each.number is not None}

    def _hear(self, number: int, worker: _Worker) -> Outcome | None:
        try:
            message = worker.pipe.recv()
        except (EOFError, OSError):
            return self._replace(number, worker)
        if isinstance(message, Outcome):
            worker.number = None
            return message
        if message == _READY:
            self._is_compiled = True
            worker.send()
        else:
            worker.share = message
        return None

    def _replace(self, number: int, worker: _Worker) -> Outcome | None:
        self._workers.remove(worker)
        worker.stop()
        if worker.tries >= _TRIES:
            return Outcome(None, "its process died twice, perhaps for want of memory")
        self._workers.append(_Worker(number, worker.order, worker.tries + 1))
        return None


def _work(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent hears it too, and stops us.
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(5)  # The desk comes first.

    from engine.routing.warm_up import warm_up

    def report(doing: str, share: float) -> None:
        if doing.startswith("Playing"):
            pipe.send(share)

    warm_up(report)
    with suppress(EOFError, OSError):
        pipe.send(_READY)
        while True:
            pipe.send(carry_out(pipe.recv(), report))


def _end_with_parent() -> None:
    parent = parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)


class InPlace:
    """No other process: each run is played as it is given."""

    holdup = ""

    def __init__(self) -> None:
        self._ended: dict[int, Outcome] = {}

    def has_room(self) -> bool:
        return not self._ended

    def give(self, number: int, order: Order) -> None:
        self._ended[number] = carry_out(order, lambda doing, share: None)

    def collect(self, seconds: float) -> dict[int, Outcome]:
        ended, self._ended = self._ended, {}
        return ended

    def under_way(self) -> float:
        return 0.0

    def close(self) -> None:
        pass
