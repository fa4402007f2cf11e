"""The .shift log."""

from engine.storage.base_map import BASE_MAP
from engine.storage.errors import DamagedLogError, LogInUseError
from engine.storage.opening import open_replay
from engine.storage.reading import read_attachment, read_upcoming

__all__ = [
    "BASE_MAP",
    "DamagedLogError",
    "LogInUseError",
    "open_replay",
    "read_attachment",
    "read_upcoming",
]
