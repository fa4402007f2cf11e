"""The picture of a town: streets, water, parks, buildings and names."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from engine.model import Place
from engine.travel.base import Progress
from engine.travel.basemap.layers import AREAS, PLACES, STREETS, BaseMap, Kind, Layer
from engine.travel.basemap.packing import pack, unpack
from engine.travel.basemap.portable import pack_simplified
from engine.travel.extract import Arrays, prepared

__all__ = [
    "AREAS",
    "PLACES",
    "STREETS",
    "BaseMap",
    "Kind",
    "Layer",
    "open_base_map",
    "portable_base_map",
    "unpack",
]

#: Raise it whenever the same extract would be read into another base map.
_CACHE_VERSION = 1


def open_base_map(map_file: str | Path, progress: Progress | None = None) -> BaseMap:
    """Read from the extract the first time, and from the cache after that."""

    def build() -> Arrays:
        from engine.travel.basemap.reader import read_base_map  # osmium is slow to import.

        base = read_base_map(Path(map_file), progress or (lambda task, share: None))
        return {"packed": np.frombuffer(pack(base), np.uint8)}

    return unpack(prepared(map_file, "basemap", _CACHE_VERSION, build)["packed"].tobytes())


def portable_base_map(map_file: str | Path, places: Iterable[Place] = ()) -> bytes:
    """A simplified map around `places`, or of the whole extract, which `unpack` reads back."""
    return pack_simplified(open_base_map(map_file), places)
