"""From past and simulated shifts to a history."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from msgspec.structs import replace

from engine.formats.scenario import read_scenario
from engine.model import InputError, Scenario
from engine.model.history import History
from engine.shift.state import ShiftState
from engine.shift.views.language import tr
from engine.storage.reading import read_events
from engine.studies.learning import drift
from engine.studies.learning.demand import past_demand
from engine.studies.learning.drift import LEAST_ARRIVALS, Arrival, Grid, arrivals_in
from engine.studies.planning.basis import Basis
from engine.studies.simulate import simulate
from engine.studies.what_if import as_foreseen
from engine.travel import Progress
from engine.travel.extract import unreported

#: Past the seeds that a shift can be run with, so that no simulated day is a real one.
_FIRST_SEED = 2**32
#: With so many logged arrivals whose windows were held, nothing need be played again.
_ENOUGH_HELD = 300


def open_basis(
    folder: Path, overrides: Sequence[str] = (), progress: Progress = unreported
) -> Basis:
    """A scenario without its present history, which may be missing or unfit."""
    overrides = [*overrides, 'history=""']
    scenario = read_scenario(folder, overrides=overrides, progress=progress)
    return Basis([scenario], folder, overrides)


def read_shifts(logs: Sequence[Path], progress: Progress = unreported) -> list[ShiftState]:
    """A folder stands for the logs in it."""
    paths = [log for p in logs for log in (sorted(p.glob("*.shift")) if p.is_dir() else [p])]
    if logs and not paths:
        raise InputError(f"There is no .shift log in {logs[0]}")
    shifts = []
    for done, path in enumerate(dict.fromkeys(path.resolve() for path in paths)):
        progress(tr("Reading {name}").format(name=path.name), done / len(paths))
        shifts.append(ShiftState.of(read_events(path)))
    return shifts


def learn(
    scenario: Scenario,
    logged: Sequence[ShiftState] = (),
    simulated: int = 0,
    basis: Basis | None = None,
    progress: Progress = unreported,
) -> History:
    """For `scenario`, whose own requests never count as past demand.

    Simulated days are drawn from `basis`, or else from the logs or the scenario.
    """
    past = [_replayable(shift, scenario) for shift in logged]
    if basis is None or not basis.scenario.requests:
        basis = Basis([day for day in past if day.requests] or [scenario])
    if simulated and not basis.scenario.requests:
        raise InputError(tr("There are no requests to simulate shifts from. Add past shifts."))
    made = [_played_as(basis.day(_FIRST_SEED + n), scenario) for n in range(simulated)]
    by_clock = all(day.start is not None for day in (*past, *made))
    # A day that is only shuffled tells nothing new of demand.
    fresh = made if basis.generates_demand else []
    demand, days = past_demand([*past, *fresh], scenario.requests, by_clock)
    history = History(len(past), len(made), demand=demand, days=days, by_clock=by_clock)
    history = _Calibration(history, past, made, progress).with_windows(logged)
    if not (history.demand or history.dropoffs):
        raise InputError(
            tr("There is too little to learn from: windows need {count} served requests.").format(
                count=LEAST_ARRIVALS
            )
        )
    return history


def _replayable(shift: ShiftState, scenario: Scenario) -> Scenario:
    day, travel = as_foreseen(shift), scenario.travel
    if day.travel.kind != travel.kind or day.travel.minutes != travel.minutes:
        raise InputError(f"The shift {day.name} has another kind of travel than {scenario.name}")
    return _played_as(replace(day, travel=replace(day.travel, map=travel.map)), scenario)


def _played_as(day: Scenario, scenario: Scenario) -> Scenario:
    return replace(day, costs=scenario.costs, dispatch=scenario.dispatch)


class _Calibration:
    """Holding a window changes the drift, so the days are played again with their windows held."""

    def __init__(
        self, history: History, past: list[Scenario], made: list[Scenario], progress: Progress
    ) -> None:
        self._history, self._past, self._made, self._progress = history, past, made, progress
        self._played, self._to_play = 0, 2 * (len(past) + len(made))

    def with_windows(self, logged: Sequence[ShiftState]) -> History:
        real = arrivals_in(logged, self._history.by_clock)
        told = [[each for each in end if each.told is not None] for end in real]
        is_enough = len(told[1]) >= _ENOUGH_HELD and not self._made
        made = self._play([] if is_enough else self._made)
        free = told if is_enough else [a + b for a, b in zip(real, made, strict=True)]
        if len(free[1]) < LEAST_ARRIVALS:
            return self._history
        grids = {end: Grid(each) for end, each in enumerate(free) if len(each) >= LEAST_ARRIVALS}
        bands = {end: drift.first_fit(grid, free[end]) for end, grid in grids.items()}
        held = told if is_enough else self._as_held(grids, bands, made, free)
        shares = {}
        for end, grid in grids.items():
            bands[end], shares[end] = drift.calibrated(grid, bands[end], held[end] or free[end])
        share = round(sum(shares.values()) / len(shares), 3)
        return replace(self._history, pickups=bands.get(0, ()), dropoffs=bands[1], held=share)

    def _as_held(
        self,
        grids: dict[int, Grid],
        bands: dict[int, drift.Bands],
        made: Sequence[list[Arrival]],
        free: Sequence[list[Arrival]],
    ) -> list[list[Arrival]]:
        first = replace(self._history, pickups=bands.get(0, ()), dropoffs=bands[1])
        held, replayed = list(self._play([*self._past, *self._made], first)), self._play(self._past)
        for end, grid in grids.items():
            held[end] = drift.as_in_life(grid, held[end], replayed[end] + made[end], free[end])
        return held

    def _play(
        self, days: Sequence[Scenario], windows: History | None = None
    ) -> tuple[list[Arrival], ...]:
        return arrivals_in(self._shifts(days, windows), self._history.by_clock)

    def _shifts(self, days: Sequence[Scenario], windows: History | None) -> Iterator[ShiftState]:
        for seed, day in enumerate(days):
            self._progress(tr("Playing shifts"), self._played / self._to_play)
            self._played += 1
            dispatch = replace(day.dispatch, promises=windows is not None)
            history = windows or self._history
            yield simulate(replace(day, dispatch=dispatch, history=history), seed=seed)
