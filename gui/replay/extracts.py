"""Finding the map extract of a shift that was driven elsewhere, or long ago."""

import hashlib
from pathlib import Path, PureWindowsPath

from msgspec.structs import replace

import resources
from engine.model import InputError, Scenario
from engine.shift.views.language import tr
from gui.preferences import Preferences


class MissingExtractError(InputError):
    def __init__(self, recorded: str) -> None:
        text = tr("To go on from a shift on roads takes its map extract, and {path} is not there.")
        super().__init__(text.format(path=recorded))
        self.recorded = recorded


def with_extract(scenario: Scenario, log: Path) -> Scenario:
    """With the extract where it was, where the user said, beside the log or with the demo."""
    recorded = scenario.travel.map
    if scenario.travel.kind != "roads" or recorded is None:
        return scenario
    name = PureWindowsPath(recorded).name  # It splits at both kinds of slash.
    chosen = Path(Preferences().text(_key(recorded)))
    for path in (Path(recorded), chosen, log.parent / name, resources.DEMO / name):
        if path.is_file():
            return replace(scenario, travel=replace(scenario.travel, map=str(path)))
    raise MissingExtractError(recorded)


def note_extract(preferences: Preferences, recorded: str, found: Path) -> None:
    preferences.remember(_key(recorded), str(found.resolve()))


def _key(recorded: str) -> str:
    return f"extracts/{hashlib.sha256(recorded.encode(errors='replace')).hexdigest()[:16]}"
