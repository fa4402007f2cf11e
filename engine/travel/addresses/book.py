"""The places that this user sends vehicles to most."""

import os
import threading
from pathlib import Path

import msgspec
from msgspec import Struct

from engine.folders import data_folder
from engine.model import Place, StorageError
from engine.travel.addresses.spelling import words_of

_FORMAT = 1
_PLACES_KEPT = 1000


class _Line(Struct, frozen=True):
    label: str
    lat: float
    lon: float
    uses: int = 1


class _Version(Struct, frozen=True):
    format: int


class _Book(_Version, frozen=True):
    places: list[_Line]


class AddressBook:
    """One file for all maps. It is read again before each change, as desks may share it."""

    def __init__(self, file: Path | None = None) -> None:
        self.file = file or data_folder() / "address-book.json"
        self._changing = threading.Lock()
        try:
            self._use(self._read())
        except StorageError:  # Told on the first change; suggestions do without the book.
            self._use([])

    def matching(self, text: str) -> list[Place]:
        """The most used first. Each word must begin a word of the label; a number must be whole."""
        typed = words_of(text)
        return [
            place
            for place, words in self._places
            if all(any(_is_begun(word, start) for word in words) for start in typed)
        ]

    def remember(self, place: Place) -> None:
        """Counts a use of a place. One without a label or without coordinates is passed over."""
        if place.label and place.lat is not None and place.lon is not None:
            with self._changing:
                lines = self._read()
                uses = sum(line.uses for line in lines if _is_same(line, place))
                others = [line for line in lines if not _is_same(line, place)]
                others = sorted(others, key=lambda line: -line.uses)[: _PLACES_KEPT - 1]
                self._write([_Line(place.label, place.lat, place.lon, uses + 1), *others])

    def forget(self, place: Place) -> None:
        with self._changing:
            self._write([line for line in self._read() if not _is_same(line, place)])

    def _use(self, lines: list[_Line]) -> None:
        self._places = [
            (Place(lat=line.lat, lon=line.lon, label=line.label), words_of(line.label))
            for line in sorted(lines, key=lambda line: -line.uses)
        ]

    def _read(self) -> list[_Line]:
        try:
            text = self.file.read_bytes()
            if msgspec.json.decode(text, type=_Version).format > _FORMAT:
                raise StorageError(f"The address book {self.file} needs a newer Fleetdesk.")
            return msgspec.json.decode(text, type=_Book).places
        except FileNotFoundError:
            return []
        except (OSError, ValueError, msgspec.DecodeError):
            raise StorageError(
                f"The address book {self.file} cannot be read; mend it or move it away."
            ) from None

    def _write(self, lines: list[_Line]) -> None:
        draft = self.file.with_suffix(f".{os.getpid()}.new")
        try:
            self.file.parent.mkdir(parents=True, exist_ok=True)
            with draft.open("wb") as stream:
                stream.write(msgspec.json.format(msgspec.json.encode(_Book(_FORMAT, lines))))
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(self.file)
        except OSError as error:
            raise StorageError(
                f"The address book {self.file} cannot be written: {error.strerror}."
            ) from None
        self._use(lines)


def _is_begun(word: str, start: str) -> bool:
    return word == start if start.isdigit() else word.startswith(start)


def _is_same(line: _Line, place: Place) -> bool:
    """The same label, within about a hundred metres."""
    apart = abs(line.lat - (place.lat or 0)) + abs(line.lon - (place.lon or 0))
    return line.label == place.label and apart < 0.001
