"""`history.json`: what has been learnt from past shifts."""

from pathlib import Path

import msgspec

from engine.formats.files import read_bytes, write_text
from engine.model import InputError, Scenario
from engine.model.history import History
from engine.shift.actions.checks import check_history

HISTORY_FILE = "history.json"


def history_path(folder: Path, named: str | None) -> Path:
    return folder / Path(named or HISTORY_FILE).expanduser()


def read_history(folder: Path, named: str | None, scenario: Scenario) -> History | None:
    """One that is named has to be there. An empty name means none."""
    path = history_path(folder, named)
    if named == "" or (named is None and not path.exists()):
        return None
    remedy = "learn it again with fleetdesk learn"
    try:
        history = msgspec.json.decode(read_bytes(path), type=History)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise InputError(f"{path} is not a history ({error}); {remedy}") from None
    try:
        check_history(scenario, history)
    except InputError as error:
        raise InputError(f"{path}: {error}; {remedy}") from None
    return history


def write_history(history: History, path: Path) -> None:
    write_text(path, msgspec.json.encode(history).decode() + "\n")
