"""Changing a scenario folder in place. Whatever is not changed stays as it was written."""

import shutil
import tempfile
import tomllib
from collections.abc import Iterator, Mapping, MutableMapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any

import tomlkit
from msgspec import Struct
from msgspec.structs import replace

from engine.formats.csv_text import Cell, csv_text, unguarded
from engine.formats.demand.fleet import fleet_ids
from engine.formats.files import prepare_folder, read_bytes, read_text, replacing, write_text
from engine.formats.scenario.carriers import CARRIERS_FILE, carriers_text
from engine.formats.scenario.hubs import HUBS_FILE, hubs_text
from engine.formats.scenario.reader import read_scenario, sheet_path
from engine.formats.scenario.settings import FILE_NAME, read_settings
from engine.formats.sheets import Context, Sheet, Subject
from engine.formats.tables import vehicle_table
from engine.model import Carrier, Hub, InputError, Scenario, Vehicle
from engine.model.retiming import retimed_vehicle
from engine.travel import Progress


class Changes(Struct):
    #: By keys such as `costs.km_empty`; `None` takes a key out.
    settings: dict[str, Any] = {}
    #: The whole fleet, if any of it has changed. One that starts before minute 0 moves `start`.
    vehicles: Sequence[Vehicle] | None = None
    #: The id that each renamed vehicle had.
    former_ids: dict[str, str] = {}
    #: An extract to copy into the folder and drive on.
    map: Path | None = None
    #: All the hubs, if any has changed.
    hubs: Sequence[Hub] | None = None
    #: Likewise.
    carriers: Sequence[Carrier] | None = None


class Source(Struct, frozen=True):
    """A folder as it was when it was opened."""

    folder: Path
    scenario: Scenario
    #: `scenario.toml` as it is written, with clock times still clock times.
    document: dict[str, Any]

    @classmethod
    def open(cls, folder: Path, progress: Progress | None = None) -> "Source":
        scenario = read_scenario(folder, progress=progress)
        return cls(folder, scenario, tomllib.loads(read_text(folder / FILE_NAME)))

    def save(self, changes: Changes) -> "Source":
        """If the outcome would not be a valid scenario, the folder is left as it was."""
        folder, settings = self.folder, dict(changes.settings)
        if (
            changes.vehicles is not None
            and read_scenario(folder).vehicles != self.scenario.vehicles
        ):
            raise InputError(f"The fleet in {folder} has changed meanwhile; open it again")
        files: dict[Path, str] = {}
        lead = -min([0.0, *(vehicle.shift_start for vehicle in changes.vehicles or ())])
        if lead:
            settings["start"] = self.scenario.calendar.local(-lead)
            changes = replace(changes, vehicles=[_later(v, lead) for v in changes.vehicles or ()])
        if changes.vehicles is not None:
            files[folder / "vehicles.csv"] = self._fleet_text(changes, settings)
        if changes.hubs is not None:
            files[folder / HUBS_FILE] = hubs_text(changes.hubs)
        if changes.carriers is not None:
            files[folder / CARRIERS_FILE] = carriers_text(changes.carriers)
        new_map = changes.map and _free_name(folder, changes.map.name)
        if new_map is not None:
            settings |= {"travel.kind": "roads", "travel.map": new_map.name}
        document = tomlkit.parse(read_text(folder / FILE_NAME))
        for key, value in settings.items():
            _set(document, key.split("."), value)
        files[folder / FILE_NAME] = tomlkit.dumps(document)
        with restoring([*files, *([new_map] if new_map else [])]):
            if changes.map is not None and new_map is not None:
                with replacing(new_map) as draft:
                    shutil.copyfile(changes.map, draft)
            for path, text in files.items():
                write_text(path, text)
            saved = Source.open(folder)
            if lead and not saved._keeps_the_times_of(self.scenario, lead):
                raise InputError(
                    f"No vehicle can start before {self.scenario.calendar.clock(0)}, as the times "
                    "of this scenario's requests or rush hours are counted from then"
                )
            return saved

    def save_as(self, folder: Path, changes: Changes) -> "Source":
        extract = self.scenario.travel.map
        if changes.map is None and extract and Path(extract).parent != self.folder.resolve():
            changes = replace(changes, map=Path(extract))  # Or the copy would lose its way to it.
        with new_folder(folder) as draft:
            for file in self.folder.iterdir():
                if file.is_file():
                    shutil.copyfile(file, draft / file.name)
            Source(draft, self.scenario, self.document).save(changes)
        return Source.open(folder)

    def _keeps_the_times_of(self, before: Scenario, lead: float) -> bool:
        """Though it starts `lead` minutes earlier."""
        periods = self.document["travel"].get("rush_hours", ())
        in_minutes = any(isinstance(period["from"], int | float) for period in periods)
        return not in_minutes and _moments(self.scenario, lead) == _moments(before, 0.0)

    def _fleet_text(self, changes: Changes, settings: dict[str, Any]) -> str:
        """`[fleet]` stays for as long as the vehicles that it makes are untouched."""
        vehicles, written = list(changes.vehicles or ()), read_settings(self.folder, ())
        if written.fleet is not None:
            ids = set(fleet_ids(written.fleet))
            if {each for each in self.scenario.vehicles if each.id in ids} <= set(vehicles):
                vehicles = [vehicle for vehicle in vehicles if vehicle.id not in ids]
            else:
                settings["fleet"] = None
        if written.start is None and self.scenario.start is not None:
            # It came from dates in the table, which are now minutes.
            settings.setdefault("start", self.scenario.start)
        header, *rows = vehicle_table(vehicles, self.scenario.travel.kind)
        headings, cells = self._own_columns()
        table: list[Sequence[Cell]] = [[*header, *headings]]
        for vehicle, row in zip(vehicles, rows, strict=True):
            former = changes.former_ids.get(vehicle.id, vehicle.id)
            table.append([*row, *cells.get(former, [""] * len(headings))])
        return csv_text(table)

    def _own_columns(self) -> tuple[list[str], Mapping[str, list[str]]]:
        """The user's columns that mean nothing to us, and each vehicle's cells in them."""
        path = sheet_path(self.folder, Subject.VEHICLES)
        if not path.exists():
            return [], {}
        sheet = Sheet.open(path, Subject.VEHICLES)
        columns = [at for at, field in enumerate(sheet.fields) if not field and sheet.header[at]]
        reading, cells = sheet.read(Context.of(self.scenario)), {}
        for vehicle, number in zip(reading.vehicles, reading.rows, strict=True):
            row = dict(enumerate(sheet.rows[number - 1]))
            cells[vehicle.id] = [unguarded(row.get(at, "")) for at in columns]
        return [sheet.header[at] for at in columns], cells


@contextmanager
def new_folder(folder: Path) -> Iterator[Path]:
    """A folder to fill, which takes its name only once it is whole."""
    prepare_folder(folder.parent)
    try:
        with tempfile.TemporaryDirectory(prefix=".", dir=folder.parent) as hidden:
            draft = Path(hidden).resolve() / folder.name
            draft.mkdir()
            yield draft
            draft.rename(folder)
    except OSError as error:
        raise InputError(f"{folder} cannot be written: {error.strerror}") from None


@contextmanager
def restoring(paths: Sequence[Path]) -> Iterator[None]:
    before = {path: read_bytes(path) if path.exists() else None for path in paths}
    try:
        yield
    except BaseException:
        for path, content in before.items():
            if content is None:
                path.unlink(missing_ok=True)
            elif read_bytes(path) != content:
                with replacing(path) as draft:
                    draft.write_bytes(content)
        raise


def _later(vehicle: Vehicle, minutes: float) -> Vehicle:
    moved = retimed_vehicle(vehicle, lambda minute: minute + minutes)
    return replace(moved, shift_start=vehicle.shift_start + minutes)


def _moments(scenario: Scenario, after: float) -> list[datetime]:
    """The times of its requests that lie after a minute, by the clock."""
    minutes: list[float | None] = []
    for request in scenario.requests:
        first, last = request.first, request.last
        minutes += [request.due, first.earliest, first.latest, last.earliest, last.latest]
        minutes.append(request.received)
    return [scenario.calendar.local(minute) for minute in minutes if minute and minute > after]


def _free_name(folder: Path, name: str) -> Path:
    """Earlier shifts still replay on the extract that they used."""
    while (folder / name).exists():
        name = f"new-{name}"
    return folder / name


def _set(table: MutableMapping[str, Any], path: list[str], value: Any) -> None:
    name, *rest = path
    if rest and (name in table or value is not None):
        if name not in table:
            table[name] = {}
        _set(table[name], rest, value)
    elif value is None:
        table.pop(name, None)
    else:
        table[name] = value
