"""Tables of towns with weights, and of candidate sites."""

from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from engine.formats.sheets import Context
from engine.formats.sheets.listing import Listing
from engine.formats.sheets.sheet import quietly
from engine.model import InputError, Place

#: Every pair of towns is a trip.
MOST_TOWNS = 1500

_COST = {"opening_cost": "opening_cost"}
_WEIGHT = {"town": "id", "weight": "weight", "people": "weight", "population": "weight"}


class Town(NamedTuple):
    #: Its label is the town's name.
    place: Place
    weight: float = 0.0
    opening_cost: float | None = None
    #: In its table.
    row: int = 0


def read_towns(path: Path, context: Context) -> list[Town]:
    listing = Listing(path, "town", _WEIGHT | _COST, quietly)
    table = listing.table
    if "weight" not in table:
        raise InputError(f"{path}: the column weight is missing")
    listing.numbers.amounts("weight")
    for index, weight in enumerate(table.get("weight")):
        if weight is None:
            table.reject(index, "weight", "the weight is missing")
    towns = _rows(path, listing, context)
    if not any(town.weight for town in towns):
        raise InputError(f"{path}: no town has a weight above 0")
    return towns


def read_candidates(path: Path, context: Context) -> list[Town]:
    return _rows(path, Listing(path, "site", _COST, quietly), context)


def _rows(path: Path, listing: Listing, context: Context) -> list[Town]:
    table = listing.table
    if not 0 < table.size <= MOST_TOWNS:
        raise InputError(f"{path} has {table.size:,} rows; it needs from 1 to {MOST_TOWNS:,}")
    listing.numbers.amounts("opening_cost")
    named = zip(listing.places(context), table.get("id"), strict=True)
    places = [replace(place, label=name) for place, name in named]
    amounts = table.get("weight", 0.0), table.get("opening_cost")
    return list(map(Town, places, *amounts, table.numbers))
