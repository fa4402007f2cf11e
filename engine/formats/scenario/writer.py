"""Writing a scenario folder that reads back as the same scenario."""

from pathlib import Path
from typing import Any

import msgspec
import tomli_w

from engine.formats.csv_text import csv_text
from engine.formats.files import prepare_folder, write_text
from engine.formats.scenario.carriers import CARRIERS_FILE, carriers_text
from engine.formats.scenario.history import HISTORY_FILE, write_history
from engine.formats.scenario.hubs import HUBS_FILE, hubs_text
from engine.formats.scenario.settings import FILE_NAME, as_written
from engine.formats.tables import request_table, vehicle_table
from engine.formats.zones import write_zones
from engine.model import DispatchSettings, Scenario, TravelSettings

_ZONES = "zones.geojson"


def write_scenario(scenario: Scenario, folder: Path) -> None:
    folder, kind = Path(folder), scenario.travel.kind
    prepare_folder(folder)
    write_text(folder / "vehicles.csv", csv_text(vehicle_table(scenario.vehicles, kind)))
    write_text(folder / "requests.csv", csv_text(request_table(scenario.requests, kind)))
    if scenario.hubs or (folder / HUBS_FILE).exists():
        write_text(folder / HUBS_FILE, hubs_text(scenario.hubs))
    if scenario.carriers or (folder / CARRIERS_FILE).exists():
        write_text(folder / CARRIERS_FILE, carriers_text(scenario.carriers))
    if scenario.history is not None:
        write_history(scenario.history, folder / HISTORY_FILE)
    if scenario.zones:
        write_zones(scenario.zones, folder / _ZONES)
    usual = msgspec.to_builtins(DispatchSettings())
    dispatch = msgspec.to_builtins(scenario.dispatch)
    document = {
        "name": scenario.name,
        "start": scenario.start,
        "timezone": scenario.timezone,
        "currency": scenario.currency or None,
        "service_minutes": scenario.service_minutes or None,
        "zones": _ZONES if scenario.zones else None,
        "travel": _travel(scenario.travel, folder),
        "costs": msgspec.to_builtins(scenario.costs),
        "tariff": msgspec.to_builtins(scenario.tariff),
        "dispatch": {key: value for key, value in dispatch.items() if value != usual[key]} or None,
    }
    write_text(folder / FILE_NAME, tomli_w.dumps(as_written(document)))


def _travel(travel: TravelSettings, folder: Path) -> dict[str, Any]:
    table: dict[str, Any] = {"kind": travel.kind}
    if travel.kind in ("plane", "straight"):
        table["speed_kmh"] = travel.speed_kmh
    if travel.whole_minutes:
        table["whole_minutes"] = True
    for key, matrix in (("minutes", travel.minutes), ("km", travel.km)):
        if matrix is not None:
            table[key] = f"{key}.csv"
            write_text(folder / table[key], csv_text(matrix))
    if travel.map is not None:
        extract, home = Path(travel.map), folder.resolve()
        inside = extract.is_relative_to(home)
        table["map"] = extract.relative_to(home).as_posix() if inside else travel.map
        table["profile"] = travel.profile
    if travel.rush_hours:
        table["rush_hours"] = [
            {"from": hour.start, "to": hour.end, "speed": hour.speed} for hour in travel.rush_hours
        ]
    return table
