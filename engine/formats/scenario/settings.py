"""`scenario.toml` as it is written, with any overrides laid over it."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime, time
from pathlib import Path
from typing import Annotated, Any, Literal
from zoneinfo import ZoneInfo

from msgspec import Meta, Struct, field, to_builtins
from msgspec.structs import replace

from engine.formats.demand.settings import Demand, Fleet
from engine.formats.files import read_text
from engine.formats.keys import SettingError, convert
from engine.formats.sheets.moments import parse_moment
from engine.formats.sheets.timebase import is_time_zone
from engine.model import Costs, DispatchSettings, InputError, Scenario, Tariff
from engine.model.settings import Positive
from engine.policies.catalogue import DESCRIPTIONS

FILE_NAME = "scenario.toml"
_KEYS_OF_LOGS = ("costs.", "dispatch.", "travel.speed_kmh", "travel.profile")


class RushHourTable(Struct, frozen=True):
    #: Minutes, a clock time or a date and time.
    start: Any = field(name="from")
    end: Any = field(name="to")
    speed: Positive


class TravelTable(Struct, frozen=True):
    kind: Literal["plane", "straight", "matrix", "roads"]
    speed_kmh: Positive = 60.0
    minutes: str | None = None
    km: str | None = None
    map: str | None = None
    profile: Literal["car", "bike", "truck"] = "car"
    rush_hours: tuple[RushHourTable, ...] = ()
    whole_minutes: bool = False


class SettingsFile(Struct, frozen=True):
    travel: TravelTable
    name: str | None = None
    start: Any = None
    timezone: str | None = None
    currency: str = ""
    service_minutes: Annotated[float, Meta(ge=0, le=1440)] = 0.0
    zones: str | None = None
    history: str | None = None
    costs: Costs = Costs()
    dispatch: DispatchSettings = DispatchSettings()
    tariff: Tariff | None = None
    demand: Demand | None = None
    fleet: Fleet | None = None


def read_settings(folder: Path, overrides: Sequence[str]) -> SettingsFile:
    path = folder / FILE_NAME
    if not folder.is_dir():
        fault = "is not a folder" if folder.exists() else "does not exist"
        raise InputError(f"{folder} {fault}; a scenario is a folder that holds {FILE_NAME}")
    try:
        document = tomllib.loads(read_text(path))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: this is not valid TOML: {error}") from None
    for override in overrides:
        _override(document, override)
    with blaming(folder, overrides):
        settings = convert(document, SettingsFile)
        _check_travel(settings.travel)
        _check_policy(settings.dispatch.policy)
        return replace(settings, start=_start(settings.start, _zone(settings.timezone)))


def overridden(scenario: Scenario, overrides: Sequence[str]) -> Scenario:
    """For a scenario that has no folder, such as a logged shift: keys that name no file."""
    for override in overrides:
        travel = scenario.travel
        document = {
            "travel": {
                "kind": travel.kind,
                "speed_kmh": travel.speed_kmh,
                "profile": travel.profile,
            },
            "costs": as_written(to_builtins(scenario.costs)),
            "dispatch": as_written(to_builtins(scenario.dispatch)),
        }
        _override(document, override)
        try:
            settings = convert(document, SettingsFile)
            _check_policy(settings.dispatch.policy)
        except SettingError as error:
            raise InputError(f"The setting {override}: {error}") from None
        if not override.strip().startswith(_KEYS_OF_LOGS):
            raise InputError(f"The setting {override} needs a scenario folder, not shift logs")
        travel = replace(
            travel, speed_kmh=settings.travel.speed_kmh, profile=settings.travel.profile
        )
        scenario = replace(
            scenario, travel=travel, costs=settings.costs, dispatch=settings.dispatch
        )
    return scenario


def as_written(table: dict[str, Any]) -> dict[str, Any]:
    """TOML has no `None`."""
    return {key: value for key, value in table.items() if value is not None}


@contextmanager
def blaming(folder: Path, overrides: Sequence[str]) -> Iterator[None]:
    """Say where the key at fault was set: in an override, or on which line of the file."""
    try:
        yield
    except SettingError as error:
        for override in overrides:
            if f"{override.partition('=')[0].strip()}.".startswith(f"{error.key}."):
                raise InputError(f"The setting {override}: {error}") from None
        path = folder / FILE_NAME
        line = _line_of(error.key, read_text(path))
        raise InputError(f"{path}, line {line}: {error}" if line else f"{path}: {error}") from None


def _line_of(key: str, text: str) -> int | None:
    table, counts = "", dict[str, int]()
    for number, line in enumerate(text.splitlines(), start=1):
        if heading := re.match(r"\s*(\[+)\s*([\w.]+)", line):
            name = heading[2]
            counts[name] = counts.get(name, 0) + 1
            table = f"{name}[{counts[name]}]." if heading[1] == "[[" else f"{name}."
            if name == key:
                return number
        elif (entry := re.match(r"\s*([\w.-]+)\s*=", line)) and table + entry[1] == key:
            return number
    return None


def _override(document: dict[str, Any], override: str) -> None:
    key, equals, text = (part.strip() for part in override.partition("="))
    if not equals or not key:
        raise InputError(f'The setting "{override}" must be KEY=VALUE, as in dispatch.weight=0.4')
    *tables, name = key.split(".")
    for table in tables:
        document = document.setdefault(table, {})
        if not isinstance(document, dict):
            raise InputError(f"The setting {override}: {table} is not a table")
    try:
        literal = text.lower() if text in ("True", "False") else re.sub(r"^\.(?=\d)", "0.", text)
        document[name] = tomllib.loads(f"value = {literal}")["value"]
    except ValueError:
        document[name] = text


def _check_travel(travel: TravelTable) -> None:
    if travel.whole_minutes and travel.kind not in ("plane", "straight"):
        cause = f"is for plane and straight travel, not {travel.kind}"
        raise SettingError("travel.whole_minutes", cause)
    for key, kind in (("minutes", "matrix"), ("km", "matrix"), ("map", "roads")):
        given = getattr(travel, key) is not None
        if given and travel.kind != kind:
            raise SettingError(f"travel.{key}", f"is for {kind} travel, not {travel.kind}")
        if not given and travel.kind == kind and key != "km":
            raise SettingError(f"travel.{key}", f"is missing; {kind} travel needs this file")


def _check_policy(name: str) -> None:
    if name not in DESCRIPTIONS:
        valid = ", ".join(DESCRIPTIONS)
        raise SettingError("dispatch.policy", f'must be one of {valid}, not "{name}"')


def _zone(name: str | None) -> ZoneInfo | None:
    if name is not None and not is_time_zone(name):
        raise SettingError("timezone", f'must be one such as Europe/Helsinki, not "{name}"')
    return ZoneInfo(name) if name else None


def _start(value: Any, zone: ZoneInfo | None) -> datetime | None:
    if value is None:
        return None
    try:
        moment = parse_moment(value, None) if isinstance(value, str) else value
    except ValueError:
        moment = None
    if not isinstance(moment, date) or not 1970 <= moment.year <= 2200:
        cause = f"must be a date and time such as 2026-03-02T06:00:00, not {value}"
        raise SettingError("start", cause)
    if not isinstance(moment, datetime):
        return datetime.combine(moment, time())
    return (moment.astimezone(zone) if moment.tzinfo and zone else moment).replace(tzinfo=None)
