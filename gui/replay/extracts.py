"""Finding the map extract of a shift that was driven elsewhere, or long ago."""

import hashlib
from pathlib import Path, PureWindowsPath

from msgspec.structs import replace

import resources
from engine.model import InputError, Scenario
from engine.shift.views.language import tr
from gui.preferences import Preferences


class MissingExtractError(InputError):
    def __init__(self, recorded: str, key: str) -> None:
        text = tr("To go on from a shift on roads takes its map extract, and {path} is not there.")
        super().__init__(text.format(path=recorded))
        #: The preference in which to note where it is.
        self.key = key


def with_extract(scenario: Scenario, log: Path) -> Scenario:
    """With the extract where it was, where the user said, beside the log or with the demo."""
    recorded = scenario.travel.map
    if scenario.travel.kind != "roads" or recorded is None:
        return scenario
    name = PureWindowsPath(recorded).name  # It splits at both kinds of slash.
    # A copy without names has a stand-in for the path, which other such copies share.
    subject = recorded if name != recorded else str(log)
    key = f"extracts/{hashlib.sha256(subject.encode(errors='replace')).hexdigest()[:16]}"
    chosen = Path(Preferences().text(key))
    for path in (Path(recorded), chosen, log.parent / name, resources.DEMO / name):
        if path.is_file():
            return replace(scenario, travel=replace(scenario.travel, map=str(path)))
    raise MissingExtractError(recorded, key)
