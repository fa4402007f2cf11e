"""Rows picked straight out of the pages of a damaged SQLite file.

SQLite gives up on a table once a page that points to its rows is lost, and the `.recover` of its
shell is not part of the library. This follows SQLite's "Database File Format", and reads only
nulls, integers, text and blobs, which is all that a log holds.
"""

import struct
from collections.abc import Iterator
from contextlib import suppress

from engine.storage.schema import PAGE_SIZE

Value = int | str | bytes | None
Pages = dict[int, memoryview]

_TABLE_LEAF = 13
_WAL_HEADER = 32
_FRAME_HEADER = struct.Struct(">II8s8x")
_INTEGER_SIZES = {1: 1, 2: 2, 3: 3, 4: 4, 5: 6, 6: 8}
_CONSTANTS = {0: None, 8: 0, 9: 1}
#: How much of a record stays on its leaf page, when the rest goes to a chain of overflow pages.
_MOST_LOCAL = PAGE_SIZE - 35
_LEAST_LOCAL = (PAGE_SIZE - 12) * 32 // 255 - 23


def salvage_rows(file: bytes, wal: bytes) -> Iterator[tuple[int, list[Value]]]:
    """Each readable row of any table, with its row id. A row may come in several versions."""
    view = memoryview(file)
    stored = {
        number: view[start : start + PAGE_SIZE]
        for number, start in enumerate(range(0, len(file), PAGE_SIZE), 1)
    }
    logged = _committed_pages(memoryview(wal))
    newest = stored | logged
    for page in (*stored.values(), *logged.values()):
        if len(page) < 8 or page[0] != _TABLE_LEAF:
            continue
        for cell in range(min(int.from_bytes(page[3:5]), PAGE_SIZE // 2)):
            with suppress(LookupError, ValueError):
                start = int.from_bytes(page[8 + 2 * cell : 10 + 2 * cell])
                yield _row(page, start, newest)


def _committed_pages(wal: memoryview) -> Pages:
    committed: Pages = {}
    pending: Pages = {}
    frame = _FRAME_HEADER.size + PAGE_SIZE
    for start in range(_WAL_HEADER, len(wal) - frame + 1, frame):
        number, commits, salt = _FRAME_HEADER.unpack_from(wal, start)
        if salt != wal[16:24]:  # Left over from before the journal last began anew.
            continue
        pending[number] = wal[start + _FRAME_HEADER.size : start + frame]
        if commits:
            committed |= pending
            pending.clear()
    return committed


def _varint(data: bytes | memoryview, at: int) -> tuple[int, int]:
    """A number, and where what follows it begins."""
    value = 0
    for end in range(at, at + 8):
        value = value << 7 | data[end] & 0x7F
        if data[end] < 0x80:
            return value, end + 1
    raise ValueError("no size or row id in a log is this large")


def _row(page: memoryview, at: int, pages: Pages) -> tuple[int, list[Value]]:
    size, at = _varint(page, at)
    row_id, at = _varint(page, at)
    local = size
    if size > _MOST_LOCAL:
        local = _LEAST_LOCAL + (size - _LEAST_LOCAL) % (PAGE_SIZE - 4)
        local = local if local <= _MOST_LOCAL else _LEAST_LOCAL
    record = bytearray(page[at : at + local])
    link = page[at + local : at + local + 4]
    visited = set()
    while len(record) < size:
        number = int.from_bytes(link)
        if number in visited:
            raise ValueError("the overflow pages run in a circle")
        visited.add(number)
        link = pages[number][:4]
        record += pages[number][4 : 4 + size - len(record)]
    return row_id, _values(bytes(record))


def _values(record: bytes) -> list[Value]:
    header_end, at = _varint(record, 0)
    values: list[Value] = []
    start = header_end
    while at < header_end:
        kind, at = _varint(record, at)
        if kind in _CONSTANTS:
            values.append(_CONSTANTS[kind])
            continue
        size = (kind - 12) // 2 if kind >= 12 else _INTEGER_SIZES[kind]
        content = record[start : start + size]
        start += size
        if kind < 12:
            values.append(int.from_bytes(content, signed=True))
        else:
            values.append(content.decode() if kind % 2 else content)
    if start != len(record):
        raise ValueError("the record is not as long as its header says")
    return values
