"""Adding the good rows of a sheet to a scenario folder."""

from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path

from msgspec.structs import replace

from engine.formats.csv_text import Cell, csv_text
from engine.formats.files import read_bytes, replacing, write_text
from engine.formats.scenario.editing import Changes, Source, restoring
from engine.formats.scenario.reader import sheet_path
from engine.formats.sheets import Context, Reading, Sheet, Subject
from engine.formats.sheets.fields import is_time
from engine.formats.sheets.timebase import Timebase
from engine.formats.tables import request_table
from engine.model import Request, Scenario


def add_to_scenario(source: Source, reading: Reading) -> Source:
    """Each row replaces the one of its id, or is added. On failure the folder stays as it was."""
    scenario = replace(source.scenario, start=source.scenario.start or reading.start)
    settings = {} if "start" in source.document else {"start": scenario.start}
    if reading.vehicles:
        fleet = {each.id: each for each in (*scenario.vehicles, *reading.vehicles)}
        return source.save(Changes(settings, list(fleet.values())))

    path, listed = source.folder / "requests.csv", _listed(source)
    requests = {each.id: each for each in (*listed, *reading.requests)}
    with restoring([path]):
        write_text(path, csv_text(_dated(list(requests.values()), scenario)))
        return source.save(Changes(settings))


def _listed(source: Source) -> Sequence[Request]:
    """The folder's own requests. If rewriting their file would drop a column, a copy is kept."""
    path = sheet_path(source.folder, Subject.REQUESTS)
    if not path.exists():
        return ()
    sheet = Sheet.open(path, Subject.REQUESTS)
    if path.suffix == ".csv" and None in sheet.fields:
        with replacing(_free_name(path)) as draft:
            draft.write_bytes(read_bytes(path))
    return sheet.read(Context.of(source.scenario)).requests


def _free_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}-earlier-{number}") for number in count(1))
    return next(name for name in names if not name.exists())


def _dated(requests: Sequence[Request], scenario: Scenario) -> Iterator[Sequence[Cell]]:
    header, *rows = request_table(requests, scenario.travel.kind)
    times, timed = Timebase.of(scenario), [is_time(str(name)) for name in header]
    yield header
    for row in rows:
        cells = zip(row, timed, strict=True)
        yield [times.cell(at) if flag and isinstance(at, float | int) else at for at, flag in cells]
