"""Checkpoints as a long log stores them: a cache, passed over wherever it does not fit."""

import sqlite3
import zlib
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from importlib import metadata

import msgspec

from engine.shift.checkpoint import Checkpoint, checkpoint_between
from engine.shift.events import Event
from engine.shift.state import ShiftState
from engine.storage import reading
from engine.storage.rows import plain
from engine.storage.schema import CHECKPOINTS, is_plain_table

#: The number of its last event, its stamp, and the checkpoint compressed.
Packed = tuple[int, int, bytes]

#: A log of fewer events is folded in well under a second.
_WORTH_IT = 100_000

_encode = msgspec.msgpack.Encoder(enc_hook=plain).encode
_decode = msgspec.msgpack.Decoder(Checkpoint).decode


class CheckpointMaker:
    """Follows a log from its first event, and makes a checkpoint for each of its blocks."""

    def __init__(self) -> None:
        self._before: ShiftState | None = None
        self._block: list[Event] = []
        self._made: list[Packed] = []
        self._count = 0
        self._has_given_up = False

    def follow(self, step: Sequence[Event], checksum: int) -> None:
        if self._has_given_up:
            return
        self._block += step
        if len(self._block) >= reading.BLOCK:
            try:
                self._end_block(checksum)
            except (LookupError, AssertionError):  # It is for a replay to say what is wrong.
                self._has_given_up = True

    def take(self) -> list[Packed]:
        """Those that have yet to be stored."""
        if self._count < _WORTH_IT:
            return []
        made, self._made = self._made, []
        return made

    def _end_block(self, checksum: int) -> None:
        block, self._block = self._block, []
        start, self._count = self._count, self._count + len(block)
        if self._before is None:
            self._before = ShiftState.of(block[:1])
            block = block[1:]
        after = self._before.copy()
        for event in block:
            after.apply(event)
        if (checkpoint := checkpoint_between(self._before, after)) is not None:
            packed = zlib.compress(_encode(checkpoint), level=1)
            self._made.append((self._count, _stamp(start, checksum), packed))
        self._before = after


def stored_checkpoint(connection: sqlite3.Connection, block: reading.Block) -> bytes | None:
    """To be `decoded`, which needs the GIL and so is better left to the thread that folds."""
    key = [block.last, _stamp(block.after, block.checksum)]
    with suppress(sqlite3.Error, zlib.error, TypeError):
        if is_plain_table(connection, "checkpoints", CHECKPOINTS):
            query = "SELECT CAST(changes AS BLOB) FROM checkpoints WHERE seq = ? AND stamp = ?"
            for (packed,) in connection.execute(query, key):
                return zlib.decompress(packed)
    return None


def decoded(stored: bytes | None) -> Checkpoint | None:
    with suppress(msgspec.DecodeError):
        return _decode(stored) if stored else None
    return None


def _stamp(after: int, checksum: int) -> int:
    """Ties a checkpoint to its events, and to the program that folded them."""
    return zlib.crc32(f"{after} {checksum}".encode(), _program())


@cache
def _program() -> int:
    try:
        version = metadata.version("fleetdesk")
    except metadata.PackageNotFoundError:
        version = ""
    return zlib.crc32(version.encode() + msgspec.json.encode(msgspec.json.schema(Checkpoint)))
