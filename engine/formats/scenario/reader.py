"""Reading a scenario folder."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from msgspec.structs import replace

from engine.formats.demand.areas import area_of
from engine.formats.demand.fleet import fleet_ids, generate_fleet
from engine.formats.demand.requests import generate_requests
from engine.formats.keys import SettingError
from engine.formats.scenario.carriers import read_carriers
from engine.formats.scenario.history import read_history
from engine.formats.scenario.hubs import read_hubs
from engine.formats.scenario.matrices import read_matrix
from engine.formats.scenario.rush_hours import rush_hours_of
from engine.formats.scenario.settings import SettingsFile, TravelTable, blaming, read_settings
from engine.formats.sheets import Context, Reading, Sheet, Subject
from engine.formats.sheets.sheet import quietly
from engine.formats.zones import read_zones
from engine.model import InputError, Request, Scenario, TravelSettings, Vehicle
from engine.travel import Progress

Named = TypeVar("Named", bound=Request | Vehicle)

_SHEET_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods")


def read_scenario(
    folder: Path,
    *,
    overrides: Sequence[str] = (),
    seed: int = 0,
    progress: Progress | None = None,
    warn: Callable[[str], object] = lambda warning: None,
) -> Scenario:
    """`overrides` are such as "dispatch.weight=0.4"; `seed` fixes any generated demand.

    `warn` is told of columns that are misspelt or not used.
    """
    folder, progress = Path(folder), progress or quietly
    settings = read_settings(folder, overrides)

    def read(subject: Subject, context: Context) -> Reading:
        sheet = Sheet.open(sheet_path(folder, subject), subject, progress=progress)
        return _whole(sheet, sheet.read(context, progress), warn)

    with blaming(folder, overrides):
        scenario = _without_tables(folder, settings, progress)
        if settings.fleet is None or sheet_path(folder, Subject.VEHICLES).exists():
            fleet = read(Subject.VEHICLES, Context.of(scenario))
            scenario = replace(
                scenario, vehicles=fleet.vehicles, start=settings.start or fleet.start
            )
        if sheet_path(folder, Subject.REQUESTS).exists():
            made = fleet_ids(settings.fleet) if settings.fleet else []
            known = frozenset([*made, *(vehicle.id for vehicle in scenario.vehicles)])
            work = read(Subject.REQUESTS, replace(Context.of(scenario), vehicles=known))
            scenario = replace(scenario, requests=work.requests, start=scenario.start or work.start)
        scenario = _with_generated(scenario, settings, seed, progress)
        scenario = replace(scenario, hubs=read_hubs(folder, Context.of(scenario), progress))
        carriers = read_carriers(folder, [zone.name for zone in scenario.zones], progress)
        scenario = replace(scenario, carriers=carriers)
        rush_hours = rush_hours_of(settings.travel.rush_hours, scenario)
    scenario = replace(scenario, history=read_history(folder, settings.history, scenario))
    return replace(scenario, travel=replace(scenario.travel, rush_hours=rush_hours))


def generates_demand(folder: Path, overrides: Sequence[str] = ()) -> bool:
    """Whether any of its requests or vehicles are made from a seed."""
    settings = read_settings(Path(folder), overrides)
    return settings.demand is not None or settings.fleet is not None


def _with_generated(
    scenario: Scenario, settings: SettingsFile, seed: int, progress: Progress
) -> Scenario:
    area = None
    if settings.demand is not None:
        area = area_of(settings.demand, scenario.travel, progress)
        requests = generate_requests(settings.demand, area, scenario, seed, progress)
        scenario = replace(scenario, requests=_joined(scenario.requests, requests, "demand"))
    if settings.fleet is not None:
        vehicles = generate_fleet(settings.fleet, area, scenario, seed)
        scenario = replace(scenario, vehicles=_joined(scenario.vehicles, vehicles, "fleet"))
    return scenario


def _joined(listed: Sequence[Named], made: Sequence[Named], key: str) -> tuple[Named, ...]:
    if listed and (twice := {each.id for each in listed} & {each.id for each in made}):
        raise SettingError(key, f'makes the id "{min(twice)}", which a table already uses')
    return (*listed, *made)


def sheet_path(folder: Path, subject: Subject) -> Path:
    paths = [folder / f"{subject}{suffix}" for suffix in _SHEET_SUFFIXES]
    return next((path for path in paths if path.exists()), paths[0])


def _whole(sheet: Sheet, reading: Reading, warn: Callable[[str], object]) -> Reading:
    """A scenario is run as a whole or not at all."""
    if reading.problems:
        more = len(reading.problems) - 1
        others = f" (and {more} more)" if more else ""
        raise InputError(f"{sheet.source}, {reading.problems[0]}{others}")
    for warning in reading.warnings:
        warn(f"{sheet.source}: {warning}")
    return reading


def _without_tables(folder: Path, settings: SettingsFile, progress: Progress) -> Scenario:
    travel = _travel(folder, settings.travel, progress)
    if settings.zones and travel.kind == "matrix":
        raise SettingError("zones", "cannot be used with matrix travel")
    on_earth = travel.kind != "plane"
    return Scenario(
        name=settings.name or folder.resolve().name,
        travel=travel,
        costs=settings.costs,
        dispatch=settings.dispatch,
        zones=read_zones(folder / settings.zones, on_earth=on_earth) if settings.zones else (),
        start=settings.start,
        timezone=settings.timezone,
        currency=settings.currency,
        service_minutes=settings.service_minutes,
        tariff=settings.tariff,
    )


def _travel(folder: Path, table: TravelTable, progress: Progress) -> TravelSettings:
    minutes = None if table.minutes is None else read_matrix(folder / table.minutes, progress)
    km = None if table.km is None else read_matrix(folder / table.km, progress)
    if minutes and km and len(km) != len(minutes):
        cause = f"names {table.km}, with {len(km)} rows, but {table.minutes} has {len(minutes)}"
        raise SettingError("travel.km", cause)
    extract = None if table.map is None else (folder / Path(table.map).expanduser()).resolve()
    if extract is not None and not extract.is_file():
        raise SettingError("travel.map", f"names {extract}, which does not exist")
    return TravelSettings(
        kind=table.kind,
        speed_kmh=table.speed_kmh,
        minutes=minutes,
        km=km,
        map=str(extract) if extract else None,
        profile=table.profile,
        whole_minutes=table.whole_minutes,
    )
