"""Finished runs, one small file each, named for everything that the result depends on."""

import hashlib
import json
import pickle
import sys
import time
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from types import FunctionType

import msgspec
import numpy as np
from msgspec.structs import replace

import engine
from engine.formats.files import prepare_folder, write_text
from engine.model import InputError
from engine.studies.runs.run import Measures, Order
from engine.travel.extract import prepared_folder

_KEPT_SECONDS = 60 * 24 * 3600


class Kept:
    """A folder that is full, read-only or damaged costs only time."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        with suppress(InputError, OSError):
            prepare_folder(folder)
            for file in folder.glob("*.json"):
                if file.stat().st_mtime < time.time() - _KEPT_SECONDS:
                    file.unlink()

    def get(self, key: str) -> Measures | None:
        with suppress(OSError, ValueError):
            measures = json.loads((self._folder / f"{key}.json").read_bytes())
            return measures if isinstance(measures, dict) else None
        return None

    def put(self, key: str, measures: str) -> None:
        with suppress(InputError):
            write_text(self._folder / f"{key}.json", measures)


def key_of(order: Order) -> str:
    scenario = order.scenario
    if scenario.travel.map is not None:  # What counts is the map's content, not where it lies.
        travel = replace(scenario.travel, map=prepared_folder(scenario.travel.map).name)
        scenario = replace(scenario, travel=travel)
    parts = (_program(), scenario, order.seed, order.play)
    return hashlib.sha256(msgspec.msgpack.encode(parts, enc_hook=_plain)).hexdigest()[:32]


def _plain(value: object) -> object:
    if isinstance(value, partial):
        return (value.func, value.args, value.keywords)
    if isinstance(value, FunctionType):
        return (value.__module__, value.__qualname__)
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return pickle.dumps(value)


@cache
def _program() -> str:
    """Another version of the engine may decide otherwise, so its runs are not reused."""
    digest = hashlib.sha256(np.__version__.encode())
    if getattr(sys, "frozen", False):
        digest.update(str(Path(sys.executable).stat().st_mtime_ns).encode())
    for source in sorted(Path(engine.__file__).parent.rglob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()
