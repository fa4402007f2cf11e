"""Finding addresses, streets and named places on a map, offline."""

from functools import partial
from pathlib import Path

from engine.travel.addresses.book import AddressBook
from engine.travel.addresses.lookup import Addresses
from engine.travel.addresses.reader import read_addresses
from engine.travel.base import Progress
from engine.travel.extract import prepared, unreported

__all__ = ["AddressBook", "Addresses", "open_addresses"]

#: Raise this with any change to what is read, or to how words are made plain.
_VERSION = 2


def open_addresses(
    map_file: str | Path, progress: Progress | None = None, book: AddressBook | None = None
) -> Addresses:
    read = partial(read_addresses, Path(map_file), progress or unreported)
    return Addresses(prepared(map_file, "addresses", _VERSION, read), book or AddressBook())
