"""`hubs.csv`: the places at which a load may change vehicle."""

from collections.abc import Sequence
from pathlib import Path

from engine.formats.csv_text import Cell, csv_text
from engine.formats.sheets import Context
from engine.formats.sheets.fields import PLACE_PARTS
from engine.formats.sheets.listing import Listing
from engine.model import Hub, Place
from engine.travel import Progress

HUBS_FILE = "hubs.csv"

_TERMS = ("storage", "handling", "fee")


def read_hubs(folder: Path, context: Context, progress: Progress) -> tuple[Hub, ...]:
    path = folder / HUBS_FILE
    if not path.exists():
        return ()
    listing = Listing(path, "hub", {term: term for term in _TERMS}, progress)
    listing.numbers.amounts("storage", "fee")
    listing.numbers.durations("handling")
    return tuple(listing.table.build(Hub("", Place()), {"place": listing.places(context)}))


def hubs_text(hubs: Sequence[Hub]) -> str:
    rows = [_row(hub) for hub in hubs]
    unused = {part for part in PLACE_PARTS if all(row[part] is None for row in rows)}
    header = [heading for heading in ("name", *PLACE_PARTS, *_TERMS) if heading not in unused]
    return csv_text([header, *([row[heading] for heading in header] for row in rows)])


def _row(hub: Hub) -> dict[str, Cell]:
    place = hub.place
    parts = (place.lat, place.lon, place.x, place.y, place.row, place.label or None)
    terms = {term: getattr(hub, term) for term in _TERMS}
    return {"name": hub.id, **dict(zip(PLACE_PARTS, parts, strict=True)), **terms}
