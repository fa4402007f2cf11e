"""A real process that writes a log, and prints the number of events after each confirmation."""

import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from engine.storage.log import ShiftLog, read_events
from tests.storage.shifts import steps

REQUESTS = 100_000


@contextmanager
def writing(path):
    """Gives the process once it is about to open the log, and kills it at the end."""
    command = [sys.executable, "-m", "tests.storage.writer", str(path)]
    root = Path(__file__).parents[2]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=root) as process:
        try:
            assert process.stdout.readline() == "0\n"
            yield process
        finally:
            process.kill()


def confirmed_before_a_kill(path, seconds):
    with writing(path) as process:
        time.sleep(seconds)
        process.kill()
        return max(map(int, process.stdout.read().split()), default=0)


def history(count):
    """The first whole steps that hold at least `count` events."""
    events = []
    for step in steps(REQUESTS):
        if len(events) >= count:
            break
        events += step
    return events


def write_on(path, confirm):
    sys.modules["pandas"] = None  # Optional to sqlite-utils, and most of the time to start.
    import sqlite_utils  # noqa: F401  So that kills fall on the writing, not on an import.

    confirm(0)
    with ShiftLog.resume(path) if path.exists() else ShiftLog.create(path) as log:
        stored, count = len(read_events(path)), 0
        for step in steps(REQUESTS):
            count += len(step)
            if count > stored:
                log.append(step)
                confirm(count)


if __name__ == "__main__":
    write_on(Path(sys.argv[1]), lambda count: print(count, flush=True))
