"""The engine from Python. These names are public; every other module is private."""

import json
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from engine.formats.results import outcome, summary, write_results
from engine.formats.scenario import read_scenario
from engine.model import FleetdeskError, InputError, Scenario
from engine.shift.state import ShiftState
from engine.storage import open_replay
from engine.studies.simulate import simulate as _simulate
from engine.studies.solve import solve as _solve

__all__ = ["FleetdeskError", "Outcome", "Results", "read_log", "simulate", "solve"]

_Where = str | PathLike[str]
_Settings = Mapping[str, object]


class Outcome(NamedTuple):
    """What became of a request, as in `requests.csv`."""

    status: str
    reason: str
    vehicle: str | None


class Results:
    """A shift that has been played, planned or read."""

    def __init__(self, state: ShiftState) -> None:
        self._state = state

    @property
    def summary(self) -> dict[str, float]:
        """The figures of `summary.json`."""
        return summary(self._state)

    @property
    def requests(self) -> dict[str, Outcome]:
        records = self._state.requests.items()
        return {key: Outcome(*outcome(record), record.vehicle) for key, record in records}

    def write(self, folder: _Where) -> None:
        """The results folder that the commands write."""
        write_results(self._state, Path(folder))


def simulate(scenario: _Where, *, settings: _Settings | None = None, seed: int = 0) -> Results:
    """Play a scenario folder at full speed. `settings` override keys of its `scenario.toml`."""
    return Results(_simulate(_read(scenario, settings, seed), seed=seed))


def solve(
    scenario: _Where, *, seconds: float = 10.0, settings: _Settings | None = None, seed: int = 0
) -> Results:
    """Plan a scenario folder with every request known beforehand, searching for `seconds`."""
    if not 0 <= seconds < float("inf"):
        raise InputError(f"seconds must be a number from 0, not {seconds}")
    return Results(_solve(_read(scenario, settings, seed), seconds=seconds, seed=seed))


def read_log(log: _Where) -> Results:
    """A `.shift` file, as of its last event."""
    return Results(open_replay(Path(log)).final)


def _read(folder: _Where, settings: _Settings | None, seed: int) -> Scenario:
    if not 0 <= seed < 2**32:
        raise InputError(f"seed must be a whole number from 0 to {2**32 - 1}, not {seed}")
    # For numbers, text, truth values and lists of them, JSON and TOML are spelt alike.
    overrides = [
        f"{key}={json.dumps(value, ensure_ascii=False, default=str)}"
        for key, value in (settings or {}).items()
    ]
    return read_scenario(Path(folder), overrides=overrides, seed=seed)
