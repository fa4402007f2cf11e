"""What a question starts from: a scenario or past shift logs, and the days drawn from them."""

from collections.abc import Sequence
from pathlib import Path

from msgspec.structs import replace

from engine.formats.scenario import read_scenario
from engine.formats.scenario.settings import FILE_NAME, overridden, read_settings
from engine.model import InputError, Scenario
from engine.shift.state import ShiftState
from engine.shift.views.language import tr
from engine.studies.planning.resampling import fleet_like, resampled
from engine.travel import Progress
from engine.travel.extract import check_extract, unreported

#: With fewer, a single request moves every share by more than five points.
LEAST_REQUESTS = 20
_MOST_REQUESTS = 1_000_000


class Basis:
    """Day number n is the same requests whenever it is asked for, so runs can be paired."""

    def __init__(
        self, given: Sequence[Scenario], folder: Path | None = None, overrides: Sequence[str] = ()
    ) -> None:
        #: The scenario, or each logged shift from the earliest, with its requests and its fleet.
        self.given = tuple(given)
        #: The scenario's, unless it is made of logs.
        self.folder = folder
        #: The files that it is made of, if it is.
        self.logs: Sequence[Path] = ()
        self._overrides = tuple(overrides)
        self._demand = read_settings(folder, overrides).demand if folder else None
        self._read: dict[tuple[str, ...], Scenario] = {(): self.scenario}

    @classmethod
    def open(
        cls, paths: Sequence[Path], overrides: Sequence[str] = (), progress: Progress | None = None
    ) -> "Basis":
        """One scenario folder, or any number of logs and folders of logs."""
        logs = list(dict.fromkeys(log.resolve() for path in paths for log in _logs_in(path)))
        folders = [path for path in paths if not _logs_in(path)]
        if folders and len(paths) > 1:
            raise InputError(f"Give one scenario, or only shift logs; {folders[0]} is not a log")
        if folders:
            folder = folders[0].parent if folders[0].name == FILE_NAME else folders[0]
            scenario = read_scenario(folder, overrides=overrides, progress=progress)
            return cls([scenario], folder, overrides)
        basis = cls([overridden(day, overrides) for day in _logged(logs, progress or unreported)])
        basis.logs = logs
        return basis

    @property
    def scenario(self) -> Scenario:
        """The scenario, or the latest shift."""
        return self.given[-1]

    @property
    def generates_demand(self) -> bool:
        return self._demand is not None

    @property
    def request_count(self) -> int:
        return sum(len(day.requests) for day in self.given)

    def require_history(self, least: int = LEAST_REQUESTS) -> None:
        if self.request_count < least:
            raise InputError(
                tr(
                    "There is too little history to go by: {count} requests, where at least "
                    "{least} are needed. Add past shifts, or a scenario with more requests."
                ).format(count=self.request_count, least=least)
            )

    def require_fleet(self, day: Scenario | None = None) -> None:
        if not (day or self.scenario).vehicles:
            raise InputError(tr("There are no vehicles to play these requests with."))

    def day(
        self,
        number: int,
        overrides: Sequence[str] = (),
        *,
        demand: float = 1.0,
        vehicles: int | None = None,
    ) -> Scenario:
        """The given days come first, and then others like them.

        `demand` multiplies the requests, and `vehicles` replaces the fleet by so many like it.
        """
        if demand * len(self.scenario.requests) > _MOST_REQUESTS and demand > 1:
            raise InputError(f"Demand × {demand:g} makes over {_MOST_REQUESTS:,} requests a day")
        if self._demand is not None and self.folder is not None:
            scaled = self._scaled(overrides, demand)
            day = usual = read_scenario(self.folder, overrides=scaled, seed=number)
        else:
            day = usual = self._given(number % len(self.given), tuple(overrides))
            is_given = number < len(self.given)
            if demand != 1 or not is_given:
                requests = resampled(day.requests, number, demand, keep_times=is_given)
                day = replace(day, requests=requests)
        if vehicles is None or not usual.requests:
            return day
        fleet = fleet_like(day.vehicles, vehicles, usual.requests, number)
        return replace(day, vehicles=fleet, requests=tuple(r.unpinned() for r in day.requests))

    def describe(self, days: int) -> str:
        """Which days a study of so many played."""
        given = min(days, len(self.given))
        if self._demand is not None:
            words = tr("Days played: {days}, each drawn from the scenario's demand.")
        elif given == days:
            words = tr("Days played: {days}, with the requests just as given.")
        else:
            words = tr(
                "Days played: {given} as given, and {more} with the same trips in another order. "
                "The margins leave out how much busier one day is than another."
                if given == 1
                else "Days played: {given} as given, and {more} with their trips in another order."
            )
        return words.format(days=days, given=given, more=days - given)

    def _given(self, at: int, overrides: tuple[str, ...]) -> Scenario:
        if self.folder is None:
            return overridden(self.given[at], overrides)
        if overrides not in self._read:
            every = (*self._overrides, *overrides)
            self._read[overrides] = read_scenario(self.folder, overrides=every)
        return self._read[overrides]

    def _scaled(self, overrides: Sequence[str], factor: float) -> list[str]:
        """Generated demand comes faster, over the same hours."""
        every = [*self._overrides, *overrides]
        demand = read_settings(self.folder, every).demand if self.folder and factor != 1 else None
        if demand is not None and demand.per_hour is not None:
            every.append(f"demand.per_hour={demand.per_hour * factor}")
        if demand is not None and demand.count is not None:
            every.append(f"demand.count={round(demand.count * factor)}")
        return every


def _logs_in(path: Path) -> list[Path]:
    if path.is_dir():
        return [] if (path / FILE_NAME).exists() else sorted(path.glob("*.shift"))
    return [path] if path.suffix == ".shift" else []


def _logged(logs: Sequence[Path], progress: Progress) -> list[Scenario]:
    """Each keeps its own requests and fleet, and takes the latest one's costs and policy."""
    from engine.storage.reading import read_events
    from engine.studies.what_if import as_foreseen

    days = []
    for done, log in enumerate(logs):
        progress(tr("Reading {name}").format(name=log.name), done / len(logs))
        days.append(as_foreseen(ShiftState.of(read_events(log))))
        if days[-1].travel.kind != days[0].travel.kind:
            raise InputError(f"{logs[0]} and {log} have different kinds of travel")
        if days[-1].travel.map is not None:
            check_extract(days[-1].travel.map)
    days.sort(key=lambda day: day.calendar.local(0))
    worked = [day for day in days if day.requests] or days
    latest = worked[-1]
    return [replace(day, costs=latest.costs, dispatch=latest.dispatch) for day in worked]
