"""A copy of a log that is fit to hand to a stranger.

No text gets through unless it is known to be harmless, so the copy stays clean as events and
fields are added. Text that may be a reference gets a stand-in, the same wherever it occurs.
"""

import re
from collections import Counter
from enum import Enum
from functools import cache
from pathlib import Path
from typing import Any, Literal, get_origin

from msgspec import Struct, structs

from engine.model import Request, Vehicle, Zone
from engine.shift import commands
from engine.shift.events import Decider
from engine.storage.base_map import BASE_MAP
from engine.storage.file import Contents, write_copy
from engine.storage.reading import (
    checked_rows,
    events_in,
    packed_attachments,
    reading,
    upcoming_blocks,
)
from engine.storage.rows import pack_requests, rows_of, unpack_requests

#: Fields that hold the program's own words.
_KEPT = {"policy", "profile", "timezone", "currency"}
#: Fields that nothing refers to, and that read better empty than with a stand-in.
_EMPTIED = {
    "receiver",
    "name",
    "phone",
    "notes",
    "dropoff_name",
    "dropoff_phone",
    "driver",
    "label",
    "details",
}
_ID_PREFIXES: dict[type, str] = {Request: "R", Vehicle: "V"}


def write_anonymous_copy(path: Path | str, copy: Path | str) -> None:
    """Times, amounts, coordinates and the base map are kept, so the copy replays alike."""
    path = Path(path)
    disguise = _Disguise()
    contents = Contents()
    with reading(path) as connection:
        for block in upcoming_blocks(connection):
            contents.upcoming.append(pack_requests(disguise.of(unpack_requests(block))))
        if base_map := packed_attachments(connection).get(BASE_MAP):
            contents.attachments[BASE_MAP] = base_map
        step, checksum = [], 0
        for rows, lines in checked_rows(connection, path):
            for (_, _, ends_step), event in zip(rows, events_in(lines, path), strict=True):
                step.append(disguise.of(event))
                if ends_step is not None:
                    new_rows, checksum = rows_of(step, len(contents.rows), checksum)
                    contents.rows += new_rows
                    step = []
    write_copy(Path(copy), contents)


class _Disguise:
    def __init__(self) -> None:
        self._stand_ins = {"": ""}
        self._counts: Counter[str] = Counter()
        #: The words of each text that has been taken out.
        self._hidden: set[tuple[str, ...]] = set()

    def of(self, value: Any) -> Any:
        if isinstance(value, float | Enum | None):
            return value
        if isinstance(value, Struct):
            changes = {name: self._field(value, name) for name in _open_fields(type(value))}
            return structs.replace(value, **changes)
        if isinstance(value, str):
            return self._stand_in(value, "X")
        if isinstance(value, dict):
            return {self.of(key): self.of(item) for key, item in value.items()}
        if isinstance(value, tuple | list | set | frozenset):
            return [self.of(item) for item in value]  # All are arrays in JSON.
        return b"" if isinstance(value, bytes) else value

    def _field(self, owner: Struct, name: str) -> Any:
        value = getattr(owner, name)
        if type(value) is not str or not value:
            return self.of(value) if value else value
        if name in _EMPTIED and not isinstance(owner, Zone):  # Vehicles refer to zones by name.
            self._hidden.add(_words(value))
            return ""
        if name == "action" and isinstance(getattr(commands, value, None), type):
            return value
        if name == "reason":
            by_engine = getattr(owner, "by", None) in (Decider.POLICY, Decider.CLOCK)
            return value if by_engine and not self._quotes_hidden(value) else "Reason withheld"
        return self._stand_in(value, _ID_PREFIXES.get(type(owner), "X") if name == "id" else "X")

    def _stand_in(self, text: str, prefix: str) -> str:
        if text not in self._stand_ins:
            self._counts[prefix] += 1
            self._stand_ins[text] = f"{prefix}{self._counts[prefix]}"
            self._hidden.add(_words(text))
        return self._stand_ins[text]

    def _quotes_hidden(self, sentence: str) -> bool:
        words = _words(sentence)
        runs = (words[start:end] for end in range(len(words) + 1) for start in range(end))
        return not self._hidden.isdisjoint(runs)


def _words(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\w+", text.casefold()))


@cache
def _open_fields(kind: type[Struct]) -> list[str]:
    """The fields that may hold what someone typed."""
    return [
        field.name
        for field in structs.fields(kind)
        if field.name not in _KEPT
        and field.type not in (float, float | None, tuple[float, ...])
        and get_origin(field.type) is not Literal
    ]
