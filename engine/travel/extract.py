"""An OpenStreetMap extract: refusing a bad file quickly, and keeping what is prepared from it."""

import hashlib
import os
import re
import tempfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from typing import BinaryIO

import numpy as np

from engine.folders import cache_folder
from engine.model import InputError

#: The largest file that is taken, by how its name ends. XML is some ten times as bulky.
LIMITS_MB = {".pbf": 200, ".osm": 2000}

Arrays = Mapping[str, np.ndarray]

# A block's header in protocol buffers: field 1 is its type and field 3 its size, as a varint.
_BLOCK_HEADER = re.compile(
    rb"\x0a(?:\x09OSMHeader|\x07OSMData)(?:\x12.*)?\x18([\x80-\xff]{0,4}[\x00-\x7f])", re.DOTALL
)
_LONGEST_BLOCK_HEADER = 64 * 1024


def check_extract(map_file: str | Path) -> Path:
    """The file's path, or an `InputError` if it is missing, cut short, too large or no map."""
    path = Path(map_file)
    kind = path.suffix.lower()
    try:
        megabytes = path.stat().st_size / 1e6
        if kind not in LIMITS_MB or not path.is_file():
            raise _not_a_map(path)
        if megabytes > LIMITS_MB[kind]:
            raise InputError(
                f"{path} is {megabytes:,.0f} MB and the limit is {LIMITS_MB[kind]:,} MB; "
                "use an extract of just your town."
            )
        with path.open("rb") as file:
            is_whole = _is_whole_pbf(file, path) if kind == ".pbf" else _is_whole_xml(file, path)
    except FileNotFoundError:
        raise InputError(f"The map {path} does not exist.") from None
    except OSError as error:
        raise InputError(f"The map {path} cannot be read: {error.strerror}.") from None
    if not is_whole:
        raise InputError(f"{path} is truncated or damaged; download it again.")
    return path


def _not_a_map(path: Path) -> InputError:
    return InputError(f"{path} is not an OpenStreetMap extract (.osm.pbf or .osm).")


def _is_whole_pbf(file: BinaryIO, path: Path) -> bool:
    """Steps from block to block without unpacking any."""
    if b"OSMHeader" not in file.read(32):
        raise _not_a_map(path)
    end = file.seek(0, os.SEEK_END)
    position = 0
    while position < end:
        file.seek(position)
        length = int.from_bytes(file.read(4))
        header = _BLOCK_HEADER.fullmatch(file.read(min(length, _LONGEST_BLOCK_HEADER)))
        if header is None:
            return False
        size = sum((byte & 0x7F) << (7 * place) for place, byte in enumerate(header[1]))
        position += 4 + length + size
    return position == end


def _is_whole_xml(file: BinaryIO, path: Path) -> bool:
    if not re.search(rb"<osm[\s>]", file.read(4096)):
        raise _not_a_map(path)
    file.seek(max(0, file.seek(0, os.SEEK_END) - 4096))
    return re.search(rb"</osm\s*>|<osm\b[^>]*/>", file.read()) is not None


@contextmanager
def reading(map_file: Path) -> Iterator[None]:
    """Turns what osmium raises over damage deep in a file into an `InputError`."""
    import osmium

    try:
        yield
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        raise InputError(f"{map_file} is damaged ({error}); download it again.") from None


def prepared_folder(map_file: str | Path) -> Path:
    """The cache folder of an extract. It follows the content, so the file may move."""
    path = check_extract(map_file)
    status = path.stat()
    return cache_folder() / "maps" / _digest(path.resolve(), status.st_size, status.st_mtime_ns)


@lru_cache(maxsize=16)
def _digest(path: Path, size: int, modified: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:24]


def prepared(map_file: str | Path, name: str, version: int, build: Callable[[], Arrays]) -> Arrays:
    """Arrays from the extract's cache, built first if they are absent or damaged.

    Raise `version` whenever `build` would give something else for the same extract.
    """
    file = prepared_folder(map_file) / f"{name}-{version}.npz"
    # Reading a member of the archive checks its CRC; damage shows as errors of many kinds.
    with suppress(Exception), file.open("rb") as stream, np.load(stream) as archive:
        return dict(archive)
    arrays = build()
    with suppress(OSError):  # A full or read-only cache costs only time.
        _write_atomically(file, arrays)
    return arrays


def _write_atomically(file: Path, arrays: Arrays) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=file.parent) as folder:
        draft = Path(folder, file.name)
        np.savez(draft, allow_pickle=False, **arrays)
        draft.replace(file)


def unreported(activity: str, share: float) -> None:
    """The `Progress` of work that nobody watches."""
