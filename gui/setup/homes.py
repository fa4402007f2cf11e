"""Where scenarios and their diaries are kept, and which scenario a shift came from."""

import hashlib
import re
import tomllib
from datetime import date
from itertools import count, pairwise
from pathlib import Path
from typing import TYPE_CHECKING

import resources
from engine.shift.views.language import tr
from gui.folders import shifts_folder
from gui.preferences import Preferences

if TYPE_CHECKING:
    from engine.storage.diary import Diary
    from gui.main_window import MainWindow

SETTINGS_FILE = "scenario.toml"
_DAYS_KEPT = 14

TRAVEL_NAMES = {
    "plane": tr("On a plane"),
    "straight": tr("As the crow flies"),
    "matrix": tr("By a table of times"),
    "roads": tr("On real streets"),
}


def scenarios_folder() -> Path:
    return shifts_folder().with_name("scenarios")


def own_scenarios() -> list[Path]:
    return sorted(file.parent for file in scenarios_folder().glob(f"[!.]*/{SETTINGS_FILE}"))


def title_of(folder: Path) -> tuple[str, str]:
    """A scenario's name and kind of travel. A fault in it is told when it is opened."""
    try:
        settings = tomllib.loads((folder / SETTINGS_FILE).read_text(encoding="utf-8-sig"))
        travel = TRAVEL_NAMES[settings["travel"]["kind"]]
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return folder.name, ""
    return str(settings.get("name", folder.name)), travel


def new_scenario_folder(name: str) -> Path:
    """A path that is free, and valid on every system whatever the scenario is called."""
    stem = " ".join(re.findall(r"[\w-]+", name))[:50].strip() or "Fleet"
    if re.fullmatch(r"(?i)con|prn|aux|nul|(com|lpt)\d", stem):  # Devices, on Windows.
        stem += " fleet"
    names = (stem if number == 1 else f"{stem} ({number})" for number in count(1))
    return next(path for each in names if not (path := scenarios_folder() / each).exists())


def is_bundled(folder: Path) -> bool:
    return folder.resolve().is_relative_to(resources.FOLDER.resolve())


def note_origin(preferences: Preferences, log: Path, opened_from: Path | None) -> None:
    if opened_from is not None and opened_from.suffix.lower() in (".toml", ".csv"):
        opened_from = opened_from.parent
    if opened_from is not None and (opened_from / SETTINGS_FILE).is_file():
        preferences.remember(f"origins/{_key(log.resolve())}", str(opened_from.resolve()))


def origin_of(preferences: Preferences, log: Path) -> Path | None:
    """The scenario folder that a shift was started from, if that is known and still there."""
    folder = preferences.text(f"origins/{_key(log.resolve())}")
    return Path(folder) if folder and Path(folder, SETTINGS_FILE).is_file() else None


def live_shifts(preferences: Preferences, folder: Path) -> dict[date, Path]:
    """The latest log of each of a scenario's recent days."""
    lines = preferences.text(f"live/{_key(folder.resolve())}").splitlines()
    found = filter(None, (re.fullmatch(r"(\d{4}-\d\d-\d\d) (.+)", line) for line in lines))
    return {date.fromisoformat(m[1]): Path(m[2]) for m in found if Path(m[2]).exists()}


def shift_after(preferences: Preferences, log: Path) -> Path | None:
    """The live shift that followed this one, if there has been one."""
    folder = origin_of(preferences, log)
    shifts = live_shifts(preferences, folder) if folder else {}
    logs = (shifts[day].resolve() for day in sorted(shifts))
    return dict(pairwise(logs)).get(log.resolve())


def note_live_shift(preferences: Preferences, folder: Path, day: date, log: Path) -> None:
    shifts = sorted({**live_shifts(preferences, folder), day: log}.items())[-_DAYS_KEPT:]
    lines = "\n".join(f"{each} {path}" for each, path in shifts)
    preferences.remember(f"live/{_key(folder.resolve())}", lines)


def diary_for(folder: Path | None, name: str = "", *, practice: bool = False) -> "Diary":
    """Practice has a diary apart, so that a made-up booking never reaches a live shift."""
    from engine.storage.diary import Diary

    if folder is not None and not practice and not is_bundled(folder):
        return Diary(folder / "diary.sqlite")
    stem = f"{_key(folder.resolve() if folder else name)}{'-practice' if practice else ''}"
    return Diary(shifts_folder().with_name("diaries") / f"{stem}.sqlite")


def diary_of(window: "MainWindow") -> "Diary":
    """The diary of the open shift."""
    assert window.desk is not None
    state, folder = window.desk.model.state, origin_of(window.preferences, window.desk.log)
    return diary_for(folder, state.scenario.name, practice=state.practice)


def _key(subject: Path | str) -> str:
    return hashlib.sha256(str(subject).encode(errors="replace")).hexdigest()[:16]
