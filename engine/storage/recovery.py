"""What can be read of a damaged log, as a sound copy."""

import zlib
from collections import defaultdict
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import msgspec
from msgspec import Struct

from engine.model import StorageError
from engine.storage.errors import LogInUseError, in_plain_words
from engine.storage.file import Contents, write_copy
from engine.storage.lock import beside, is_being_written
from engine.storage.pages import salvage_rows
from engine.storage.reading import events_in
from engine.storage.rows import Row, as_lines, unpack_plans, unpack_requests

#: For each event's number, the versions found of its JSON and checksum.
_Found = dict[int, list[tuple[bytes, int | None]]]


class Recovery(Struct, frozen=True):
    #: How many events the copy replays, and the minute of the last.
    events: int
    until: float
    #: Events from beyond the damage. They cannot be replayed, and are in the table `strays`.
    strays: int


def recover(path: Path | str, copy: Path | str) -> Recovery:
    """Write all whole steps before the first damage to a new log. The original is only read."""
    path = Path(path).resolve()
    if is_being_written(path):
        raise LogInUseError(path)
    with in_plain_words(path, "read"):
        wal = beside(path, "wal")
        found, contents = _salvage(path.read_bytes(), wal.read_bytes() if wal.exists() else b"")
    contents.rows = rows = _sound_steps(found)
    if not rows:
        raise StorageError(f"No shift can be recovered from {path}: its opening cannot be read")
    until = events_in(rows[-1][1], path)[0].at
    strays = [(seq, found[seq][-1][0]) for seq in sorted(found) if seq > len(rows)]
    strays = [(seq, payload) for seq, payload in strays if payload]
    write_copy(Path(copy), contents, strays)
    return Recovery(len(rows), until, len(strays))


def _salvage(file: bytes, wal: bytes) -> tuple[_Found, Contents]:
    """Pages do not say which table they belong to, but the shape of a row does."""
    found: _Found = defaultdict(list)
    upcoming: dict[int, bytes] = {}
    attachments: dict[int, tuple[str, bytes]] = {}
    plans: dict[int, list[bytes]] = {}
    contents = Contents()
    for row_id, values in salvage_rows(file, wal):
        with suppress(zlib.error, msgspec.DecodeError, ValueError):
            match values:
                case [None, str(payload), int() | None as checksum]:
                    found[row_id].append((payload.encode(), checksum))
                case [None, None, int() | None as checksum]:
                    found[row_id].append((b"", checksum))
                case [None, bytes(block)] if not zlib.decompress(block).startswith(b"["):
                    plans[row_id] = unpack_plans(block)
                case [None, bytes(block)]:
                    unpack_requests(block)
                    upcoming[row_id] = block
                case [str(name), bytes(content)]:
                    zlib.decompress(content)
                    attachments[row_id] = (name, content)
                case ["created", str(moment)]:
                    datetime.fromisoformat(moment)
                    contents.created = moment
    contents.upcoming = [upcoming[row_id] for row_id in sorted(upcoming)]
    contents.attachments = dict(attachments[row_id] for row_id in sorted(attachments))
    _put_back(plans, found)
    return found, contents


def _put_back(plans: dict[int, list[bytes]], found: _Found) -> None:
    """Each pack fills the empty rows from its own number on, up to the first that is lost."""
    for seq, pack in plans.items():
        pack.reverse()
        while pack and seq in found:
            payload, checksum = found[seq][-1]
            if not payload:
                found[seq] = [(pack.pop(), checksum)]
            seq += 1


def _sound_steps(found: _Found) -> list[Row]:
    rows: list[Row] = []
    checksum = 0
    # The journal's version of a page is the newer, but the file's may be the undamaged one.
    while step := _step(found, len(rows), checksum, -1) or _step(found, len(rows), checksum, 0):
        rows += step
        checksum = step[-1][2] or 0
    return rows


def _step(found: _Found, count: int, checksum: int, version: int) -> list[Row] | None:
    step: list[Row] = []
    while (seq := count + len(step) + 1) in found:
        payload, stated = found[seq][version]
        step.append((seq, payload, stated))
        checksum = zlib.crc32(as_lines([payload]), checksum)
        if stated is not None:
            return step if stated == checksum else None
    return None
