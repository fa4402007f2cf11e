"""The column mappings that the user has corrected, each remembered by its header."""

import json
from collections.abc import Sequence
from pathlib import Path

import msgspec

from engine.folders import settings_folder
from engine.formats.files import prepare_folder, write_text
from engine.formats.sheets.fields import Subject, is_field

#: From a header to the field of each of its headings.
Layouts = dict[str, list[str | None]]


def _file() -> Path:
    return settings_folder() / "sheet-layouts.json"


def _key(header: Sequence[str], subject: Subject) -> str:
    return "|".join([subject, *(" ".join(heading.casefold().split()) for heading in header)])


def _load() -> Layouts:
    try:
        return msgspec.json.decode(_file().read_bytes(), type=Layouts)
    except (OSError, msgspec.DecodeError):
        return {}  # Headings are then recognised afresh, and the preview shows how.


def recall(header: Sequence[str], subject: Subject) -> list[str | None] | None:
    fields = _load().get(_key(header, subject))
    if fields is None or len(fields) != len(header):
        return None
    return [field if field and is_field(field, subject) else None for field in fields]


def remember(header: Sequence[str], subject: Subject, fields: Sequence[str | None]) -> None:
    layouts = _load() | {_key(header, subject): list(fields)}
    prepare_folder(_file().parent)
    write_text(_file(), json.dumps(layouts, indent=1))
