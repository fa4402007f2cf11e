"""From a log to a replay."""

import gc
from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path

from engine.shift.replay import Replay
from engine.storage.errors import empty_log
from engine.storage.reading import checked_blocks, events_in, read_attachment, reading

#: The attachment that holds the simplified base map.
BASE_MAP = "basemap"

#: With more events than these, a replay's states take the garbage collector long to look through.
_LONG = 200_000


def open_replay(path: Path | str) -> Replay:
    """The shift as far as it has been written. The file is not kept open."""
    path = Path(path)
    base_map = read_attachment(path, BASE_MAP)
    with _collector_paused(), closing(_read_ahead(path)) as blocks:
        replay = Replay((partial(events_in, lines, path) for lines in blocks), base_map)
        if replay.final.event_count > _LONG:
            gc.freeze()  # Or a collection would stall a seek. Counting references still frees it.
    return replay


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A fold makes no cycles, and looking for them among its states costs a fifth of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _read_ahead(path: Path) -> Generator[bytes, None, None]:
    """SQLite and zlib let go of the GIL, so the next block is read while this one is folded."""
    with ThreadPoolExecutor(1, "log reader") as reader:
        blocks = _blocks(path)
        try:
            coming = reader.submit(next, blocks, b"")
            if not coming.result():
                raise empty_log(path)
            while lines := coming.result():
                coming = reader.submit(next, blocks, b"")
                yield lines
        finally:
            reader.submit(blocks.close)  # The connection belongs to that thread.


def _blocks(path: Path) -> Generator[bytes, None, None]:
    with reading(path) as connection:
        yield from checked_blocks(connection, path)
