"""The .shift log."""

from itertools import chain
from pathlib import Path

from engine.shift.replay import Replay
from engine.storage.errors import DamagedLogError, LogInUseError, empty_log
from engine.storage.reading import event_blocks, read_attachment, read_upcoming

__all__ = [
    "BASE_MAP",
    "DamagedLogError",
    "LogInUseError",
    "open_replay",
    "read_attachment",
    "read_upcoming",
]

#: The attachment that holds the simplified base map.
BASE_MAP = "basemap"


def open_replay(path: Path | str) -> Replay:
    """The shift as far as it has been written. The file is not kept open."""
    blocks = event_blocks(Path(path))
    first = next(blocks, None)
    if first is None:
        raise empty_log(Path(path))
    return Replay(chain(first, chain.from_iterable(blocks)))
