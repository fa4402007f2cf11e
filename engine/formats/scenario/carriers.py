"""`carriers.csv`: the firms to which requests may be handed."""

import re
from collections.abc import Collection, Sequence
from pathlib import Path

from engine.formats.csv_text import Cell, csv_text, unguarded
from engine.formats.sheets.findings import shown
from engine.formats.sheets.listing import Listing
from engine.formats.sheets.numbers import parse_decimal
from engine.formats.sheets.table import names
from engine.model import Band, Carrier
from engine.travel import Progress

CARRIERS_FILE = "carriers.csv"
TARIFF_EXAMPLE = "10 up to 10; 6 beyond"

_TERMS = {field: field for field in Carrier.__struct_fields__[1:]}
_BAND = re.compile(r"(?P<rate>.+?)(?:\s*up\s*to\s*(?P<end>.+)|\s*beyond)?", re.IGNORECASE)
#: Could be a thousand and more, or a fraction.
_UNCLEAR = re.compile(r"(?<![\d.,])[1-9]\d{0,2},\d{3}(?!\d)")
#: The search takes larger amounts for "no limit".
_LARGEST = 1e6


def read_carriers(folder: Path, zones: Collection[str], progress: Progress) -> tuple[Carrier, ...]:
    path = folder / CARRIERS_FILE
    if not path.exists():
        return ()

    def zone(cell: str) -> str:
        if unguarded(cell) not in zones:
            raise ValueError(f"there is no zone {shown(cell)}")
        return unguarded(cell)

    def amount(cell: str) -> float:
        if (value := listing.numbers.amount(cell)) > _LARGEST:
            raise ValueError(f"{shown(cell)} is too large")
        return value

    listing = Listing(path, "carrier", _TERMS, progress, placed=False)
    table = listing.table
    table.read_texts("phone")
    for field in ("per_job", "per_km", "capacity"):
        table.read(field, amount)
    table.read("tariff", parse_tariff)
    table.read("zone", zone)
    table.read("skills", names)
    prices = zip(*map(table.get, ("per_job", "per_km", "tariff")), strict=True)
    for index, given in enumerate(prices):
        if given == (None, None, None) and index not in table.bad:
            table.reject(index, "id", "it has no price; give per_job, per_km or tariff")
    listing.check()
    return tuple(table.build(Carrier(""), {}))


def parse_tariff(text: str) -> tuple[Band, ...]:
    """Raises `ValueError`, in words for the user."""
    bands: list[Band] = []
    for part in filter(None, map(str.strip, text.split(";"))):
        band = _band(part)
        start = bands[-1].up_to if bands else 0.0
        if start is None:
            raise ValueError(f'the rate before {shown(part)} needs an "up to"')
        if band.up_to is not None and band.up_to <= start:
            raise ValueError(f"{shown(part)} must end above {start:g}")
        bands.append(band)
    if not bands or bands[-1].up_to is not None:
        raise ValueError(f'the last rate must have no end, as in "{TARIFF_EXAMPLE}"')
    return tuple(bands)


def _band(part: str) -> Band:
    if _UNCLEAR.search(part):
        raise ValueError(f"the comma in {shown(part)} is unclear; leave it out, or use a point")
    try:
        found = _BAND.fullmatch(" ".join(part.split()))
        assert found is not None
        rate, end = parse_decimal(found["rate"]), found["end"] and parse_decimal(found["end"])
    except ValueError:
        raise ValueError(f'{shown(part)} is not a rate; write as in "{TARIFF_EXAMPLE}"') from None
    if not 0 <= rate <= _LARGEST:
        raise ValueError(f"the rate in {shown(part)} must be from 0 to {_LARGEST:,.0f}")
    return Band(rate, None if found["end"] is None else float(end))


def tariff_text(tariff: Sequence[Band]) -> str:
    beyond = " beyond" if len(tariff) > 1 else ""
    return "; ".join(
        f"{band.rate:.12g}{beyond if band.up_to is None else f' up to {band.up_to:.12g}'}"
        for band in tariff
    )


def carriers_text(carriers: Sequence[Carrier]) -> str:
    rows: list[list[Cell]] = [
        [
            *(each.id, each.per_job, each.per_km, tariff_text(each.tariff)),
            *(each.zone, each.capacity, ";".join(each.skills), each.phone),
        ]
        for each in carriers
    ]
    return csv_text([["name", *_TERMS], *rows])
