"""Events and requests as they are stored."""

import zlib
from collections.abc import Callable, Sequence
from typing import Any

import msgspec

from engine.model import Request, StorageError
from engine.shift.events import AnyEvent, Event

#: An event's number from 1, its JSON, and the running checksum if it is the last of its step.
Row = tuple[int, bytes, int | None]

#: How the JSON of a plan begins.
PLAN = b'{"type":"RoutePlanned"'


def plain(value: Any) -> Any:
    if hasattr(value, "item"):  # A NumPy scalar.
        return value.item()
    raise TypeError(f"a {type(value).__name__} has no JSON form")


_encode = msgspec.json.Encoder(enc_hook=plain).encode
_decode_requests = msgspec.json.Decoder(tuple[Request, ...]).decode
decode_events: Callable[[bytes], list[Any]] = msgspec.json.Decoder(AnyEvent).decode_lines


def as_lines(payloads: Sequence[bytes]) -> bytes:
    """What the checksum runs over."""
    return b"\n".join(payloads) + b"\n"


def rows_of(step: Sequence[Event], count: int, checksum: int) -> tuple[list[Row], int]:
    """The rows that follow `count` events with `checksum`, and the checksum after them."""
    try:
        payloads = [_encode(event) for event in step]
        lines = as_lines(payloads)
        # One event that cannot be read back, say with an infinite time, would end every replay.
        decode_events(lines)
    except (msgspec.MsgspecError, TypeError, ValueError) as error:
        raise StorageError(f"An event cannot be stored: {error}") from error
    checksum = zlib.crc32(lines, checksum)
    rows: list[Row] = [(seq, payload, None) for seq, payload in enumerate(payloads, count + 1)]
    rows[-1] = (count + len(rows), payloads[-1], checksum)
    return rows, checksum


def pack_plans(rows: Sequence[Row]) -> bytes:
    """The plans among `rows`. They are a third of a long log, and very much alike."""
    plans = b"".join([payload + b"\n" for _, payload, _ in rows if payload.startswith(PLAN)])
    return zlib.compress(plans, level=1)


def unpack_plans(packed: bytes) -> list[bytes]:
    return zlib.decompress(packed).split(b"\n")[:-1]


def pack_requests(requests: Sequence[Request]) -> bytes:
    try:
        text = _encode(requests)
        _decode_requests(text)
    except (msgspec.MsgspecError, TypeError, ValueError) as error:
        raise StorageError(f"A request cannot be stored: {error}") from error
    return zlib.compress(text, level=1)


def unpack_requests(packed: bytes) -> tuple[Request, ...]:
    return _decode_requests(zlib.decompress(packed))
