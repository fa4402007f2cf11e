"""`fleetdesk route`."""

import math
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import NamedTuple

from engine.cli.terminal import progress_bar, warn
from engine.formats.csv_text import csv_text
from engine.formats.files import read_text
from engine.formats.sheets.delimited import split
from engine.formats.sheets.numbers import parse_decimal
from engine.model import InputError, Place, TravelSettings
from engine.travel import Progress, Travel
from engine.travel.extract import check_extract

#: The columns that a pair needs, with the most degrees that each can hold.
_COLUMNS = {"from_lat": 90, "from_lon": 180, "to_lat": 90, "to_lon": 180}


class _Pair(NamedTuple):
    where: str
    cells: list[str]
    start: Place
    end: Place


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("map", type=Path, metavar="MAP", help="an .osm.pbf or .osm extract")
    parser.add_argument(
        "--pairs", type=Path, required=True, metavar="FILE.csv", help=", ".join(_COLUMNS)
    )
    parser.add_argument(
        "--profile", choices=("car", "bike", "truck"), default="car", help="default: car"
    )


def run(arguments: Namespace) -> int:
    map_file = check_extract(arguments.map)
    with progress_bar() as progress:
        header, pairs = _read_pairs(arguments.pairs, progress)

        from engine.travel.roads import open_roads  # Slow, so bad input is refused before it.

        settings = TravelSettings("roads", map=str(map_file), profile=arguments.profile)
        travel = open_roads(settings, progress, for_shift=False)
        rows = [[*header, "km", "minutes"]]
        for done, pair in enumerate(pairs):
            progress("Routing", done / len(pairs))
            rows.append([*pair.cells, *_km_and_minutes(travel, pair)])
    sys.stdout.buffer.write(csv_text(rows, guard=False).encode())
    return 0


def _km_and_minutes(travel: Travel, pair: _Pair) -> tuple[str, str]:
    for name, place in (("start", pair.start), ("end", pair.end)):
        if problem := travel.problem_with(place):
            warn(f"{pair.where}: the {name} {problem}")
            return "", ""
    minutes, km = travel.leg(pair.start, pair.end)
    if math.isinf(minutes):
        warn(f"{pair.where}: no lawful way leads from the start to the end")
        return "", ""
    return f"{km:.4f}", f"{minutes:.4f}"


def _read_pairs(path: Path, progress: Progress) -> tuple[list[str], list[_Pair]]:
    rows, _ = split(read_text(path), str(path), progress)
    filled = [(number, list(row)) for number, row in enumerate(rows, start=1) if any(row)]
    if not filled:
        raise InputError(f"{path} is empty; it needs the columns {', '.join(_COLUMNS)}")
    (header_number, header), *body = filled
    names = [name.strip().lower() for name in header]
    if missing := [name for name in _COLUMNS if name not in names]:
        raise InputError(f"{path}, row {header_number}: the column {missing[0]} is missing")

    pairs = []
    for number, row in body:
        where = f"{path}, row {number}"
        if any(row[len(header) :]):
            raise InputError(f"{where}: it has more cells than the header has columns")
        cells = (row + [""] * len(header))[: len(header)]
        at = {name: _degrees(cells[names.index(name)], name, where) for name in _COLUMNS}
        start = Place(lat=at["from_lat"], lon=at["from_lon"])
        pairs.append(_Pair(where, cells, start, Place(lat=at["to_lat"], lon=at["to_lon"])))
    return header, pairs


def _degrees(cell: str, column: str, where: str) -> float:
    most = _COLUMNS[column]
    try:
        degrees = parse_decimal(cell)
    except ValueError as error:
        cause = error if cell.strip() else "the cell is empty"
        raise InputError(f"{where}, column {column}: {cause}") from None
    if abs(degrees) > most:
        raise InputError(f"{where}, column {column}: {degrees:g} is not from -{most} to {most}")
    return degrees
