"""From a log to a replay."""

import gc
from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path

from engine.shift.replay import Page, Replay
from engine.storage.base_map import BASE_MAP
from engine.storage.checkpoints import decoded, stored_checkpoint
from engine.storage.errors import empty_log
from engine.storage.reading import checked_blocks, events_in, read_attachment, reading

#: With more events than these, a replay's states take the garbage collector long to look through.
_LONG = 200_000


def open_replay(path: Path | str) -> Replay:
    """The shift as far as it has been written. The file is not kept open."""
    path = Path(path)
    base_map = read_attachment(path, BASE_MAP)
    with _collector_paused(), closing(_read_ahead(path)) as pages:
        replay = Replay(pages, base_map)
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


def _read_ahead(path: Path) -> Generator[Page, None, None]:
    """SQLite and zlib let go of the GIL, so the next block is read while this one is folded."""
    with ThreadPoolExecutor(1, "log reader") as reader:
        blocks = _blocks(path)
        try:
            coming = reader.submit(next, blocks, None)
            if coming.result() is None:
                raise empty_log(path)
            while (block := coming.result()) is not None:
                coming = reader.submit(next, blocks, None)
                lines, checkpoint = block
                yield Page(partial(events_in, lines, path), decoded(checkpoint))
        finally:
            reader.submit(blocks.close)  # The connection belongs to that thread.


def _blocks(path: Path) -> Generator[tuple[bytes, bytes | None], None, None]:
    with reading(path) as connection:
        for block in checked_blocks(connection, path):
            yield block.lines, stored_checkpoint(connection, block)
