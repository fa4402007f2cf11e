"""VROOM's JSON input. Whatever a scenario cannot say is named in a warning."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import msgspec
from msgspec.structs import replace

from engine.formats.foreign import vroom_schema as vroom
from engine.model import (
    Break,
    Costs,
    DispatchSettings,
    InputError,
    Place,
    Request,
    Scenario,
    Task,
    TravelSettings,
    Vehicle,
)
from engine.model.settings import Matrix

#: Seconds from this many up are a date, not a time into the day.
_TIMESTAMP = 10**9
_UNIX_EPOCH = datetime(1970, 1, 1)
_LAST_SECOND = 2**32
_STRAIGHT_KMH = 50.0


def read_vroom(document: Any, path: Path) -> tuple[Scenario, list[str]]:
    if "routes" in document and "vehicles" not in document:
        raise InputError(f"{path} is a VROOM solution; import the input that it solves")
    try:
        problem = msgspec.convert(document, vroom.Problem)
        translation = _Translation(problem)
        scenario = translation.scenario(path.stem)
    except (msgspec.ValidationError, ValueError) as error:
        raise InputError(f"{path} is not valid VROOM input: {error}") from None
    unknown = vroom.unknown_fields(document, problem)
    ignored = Counter({f"{field} is not honoured": count for field, count in unknown.items()})
    notes = (ignored + translation.notes).items()
    return scenario, [note if count == 1 else f"{note} ({count} times)" for note, count in notes]


class _Translation:
    def __init__(self, problem: vroom.Problem) -> None:
        self.problem = problem
        self.notes: Counter[str] = Counter()
        self.travel = self._travel()
        opening = [window[0] for window in self._windows()]
        dated = [second for second in opening if _TIMESTAMP <= second < _LAST_SECOND]
        self.origin = min(dated) // 60 * 60 if dated else 0.0
        ranks = {job.priority for job in problem.jobs} | {s.priority for s in problem.shipments}
        self.classes = {rank: at for at, rank in enumerate(sorted(ranks, reverse=True), start=1)}

    def scenario(self, name: str) -> Scenario:
        costs, factors = self._costs()
        vehicles = tuple(map(self._vehicle, self.problem.vehicles, factors))
        requests = [request for job in self.problem.jobs for request in self._job(job, vehicles)]
        taken = {request.id for request in requests}
        for number, shipment in enumerate(self.problem.shipments, start=1):
            requests.append(self._shipment(shipment, number, taken))
        for noun, items in (("vehicle", vehicles), ("job or shipment", requests)):
            for key, count in Counter(item.id for item in items).most_common(1):
                if count > 1:
                    raise ValueError(f"the {noun} id {key} is used twice")
        if len(self.classes) > 1:
            self._note("priority becomes a priority class, and does not choose what is left out")
        return Scenario(
            name,
            self.travel,
            vehicles,
            tuple(requests),
            costs,
            DispatchSettings(break_loaded=any(vehicle.rest for vehicle in vehicles)),
            start=_UNIX_EPOCH + timedelta(seconds=self.origin) if self.origin else None,
            timezone="UTC" if self.origin else None,
        )

    def _note(self, text: str) -> None:
        self.notes[text] += 1

    def _windows(self) -> Iterator[vroom.Window]:
        for truck in self.problem.vehicles:
            yield from [truck.time_window] if truck.time_window else []
            yield from (window for rest in truck.breaks for window in rest.time_windows)
        ends = [end for load in self.problem.shipments for end in (load.pickup, load.delivery)]
        yield from (window for step in (*self.problem.jobs, *ends) for window in step.time_windows)

    def _window(self, windows: list[vroom.Window], owner: str) -> tuple[float, float | None]:
        if not windows:
            return 0.0, None
        if any(closes < opens for opens, closes in windows):
            raise ValueError(f"a time window of {owner} ends before it starts")
        if len(windows) > 1:
            self._note(f"time_windows: only the longest of several is kept, for {owner}")
        opens, closes = max(windows, key=lambda window: window[1] - window[0])
        minutes = [max(second - self.origin, 0.0) / 60 for second in (opens, closes)]
        return minutes[0], minutes[1] if closes < _LAST_SECOND - 1 else None

    def _travel(self) -> TravelSettings:
        problem = self.problem
        profiles = list(dict.fromkeys(truck.profile for truck in problem.vehicles)) or ["car"]
        older = {"car": vroom.Matrices(problem.matrix)} if problem.matrix else {}
        matrices = problem.matrices or older
        if not matrices:
            self._note(
                f"There are no matrices, so each profile ({', '.join(profiles)}) goes "
                f"straight at {_STRAIGHT_KMH:g} km/h; for streets, change [travel] in scenario.toml"
            )
            return TravelSettings("straight", speed_kmh=_STRAIGHT_KMH)
        used = next((name for name in profiles if name in matrices), next(iter(matrices)))
        for other in dict.fromkeys([*profiles, *matrices]):
            if other != used:
                self._note(f"profile {other} is not honoured: all use the matrices of {used}")
        chosen, size = matrices[used], len(matrices[used].durations)
        minutes = self._matrix(chosen.durations, size, 60)
        km = self._matrix(chosen.distances, size, 1000) if chosen.distances else None
        return TravelSettings("matrix", minutes=minutes, km=km)

    def _matrix(self, grid: vroom.Grid, size: int, unit: float) -> Matrix:
        if not grid or len(grid) != size or any(len(row) != size for row in grid):
            raise ValueError("the matrices must be square, and of one size")
        if any(row[at] for at, row in enumerate(grid)):
            self._note("matrices: from a place to itself is taken to be 0")
        return tuple(
            tuple(0.0 if to == at else leg and leg / unit for to, leg in enumerate(row))
            for at, row in enumerate(grid)
        )

    def _costs(self) -> tuple[Costs, list[float]]:
        """The scenario's rates and each vehicle's factor, in VROOM's units if it gives costs."""
        rates = [truck.costs for truck in self.problem.vehicles]
        if all(rate == vroom.Rates() for rate in rates):
            return Costs(0.0, 0.0, driving_minute=1.0), [1.0] * len(rates)
        base = max(rates, key=lambda rate: (rate.per_hour, rate.per_km))
        factors = []
        for rate in rates:
            share = rate.per_km / base.per_km if base.per_km else 1.0
            factors.append(rate.per_hour / base.per_hour if base.per_hour else share)
            if abs(rate.per_km - factors[-1] * base.per_km) > 1e-9:
                self._note("costs.per_km is not honoured where it is out of step with per_hour")
        return Costs(base.per_km, base.per_km, driving_minute=base.per_hour / 60), factors

    def _place(self, where: vroom.Location | None, index: int | None, owner: str) -> Place | None:
        if where is None and index is None:
            return None
        lon, lat = where or (None, None)
        if self.travel.minutes is None:
            if where is None:
                raise ValueError(f"{owner} has an index, but there are no matrices")
            return Place(lat=lat, lon=lon)
        if index is None or index >= len(self.travel.minutes):
            raise ValueError(f"{owner} needs an index under {len(self.travel.minutes)}")
        return Place(row=index, lat=lat, lon=lon)

    def _vehicle(self, truck: vroom.Truck, cost_factor: float) -> Vehicle:
        owner = f"vehicle {truck.id}"
        end = self._place(truck.end, truck.end_index, owner)
        start = self._place(truck.start, truck.start_index, owner) or end
        if start is None:
            raise ValueError(f"{owner} has neither a start nor an end")
        if start is end:
            self._note("A vehicle with no start begins at its end")
        rests = [rest for rest in truck.breaks if rest.service]
        if len(truck.breaks) > len(rests[:1]):
            self._note("breaks: only a vehicle's first break with a service time is kept")
        breaks = [Break(r.service / 60, *self._window(r.time_windows, owner)) for r in rests[:1]]
        return Vehicle(
            str(truck.id),
            start,
            end,
            *self._window([truck.time_window] if truck.time_window else [], owner),
            capacity=truck.capacity[0] if truck.capacity else None,
            named_capacities=_further(truck.capacity),
            skills=tuple(map(str, truck.skills)),
            fixed_cost=truck.costs.fixed,
            speed_factor=truck.speed_factor,
            cost_factor=cost_factor,
            rest=breaks[0] if breaks else None,
            driver=truck.description,
        )

    def _task(self, step: vroom.Step, owner: str) -> Task:
        place = self._place(step.location, step.location_index, owner)
        if place is None:
            raise ValueError(f"{owner} has no location")
        if step.setup:
            self._note("setup is added to service, also after a stop at the same place")
        return Task(
            place, *self._window(step.time_windows, owner), (step.setup + step.service) / 60
        )

    def _request(
        self, key: str, ends: tuple[Task | None, Task], amount: list[float], work: Any
    ) -> Request:
        return Request(
            key,
            *ends,
            load=amount[0] if amount else 0.0,
            named_loads=_further(amount),
            skills=tuple(map(str, work.skills)),
            priority=self.classes[work.priority] if len(self.classes) > 1 else None,
        )

    def _shipment(self, shipment: vroom.Shipment, number: int, taken: set[str]) -> Request:
        """Named by its pickup, unless a job has that id."""
        key = str(number if shipment.pickup.id is None else shipment.pickup.id)
        owner = f"shipment {key}"
        if key in taken:
            self._note(f"{owner} is named shipment-{key}, as a job has its id")
        ends = self._task(shipment.pickup, owner), self._task(shipment.delivery, owner)
        name = f"shipment-{key}" if key in taken else key
        request = self._request(name, ends, shipment.amount, shipment)
        names = {"name": shipment.pickup.description, "dropoff_name": shipment.delivery.description}
        return replace(request, **names)

    def _job(self, job: vroom.Job, vehicles: tuple[Vehicle, ...]) -> list[Request]:
        """What it is brought comes from the fleet's start, and what it gives goes to its end."""
        if job.id is None:
            raise ValueError("a job has no id")
        key, task, requests = str(job.id), self._task(job, f"job {job.id}"), []
        brought = job.delivery or job.amount
        if any(brought) and (
            depot := self._depot({v.start for v in vehicles}, "delivery", "start")
        ):
            requests.append(self._request(key, (depot, task), brought, job))
        if any(job.pickup) and (depot := self._depot({v.end for v in vehicles}, "pickup", "end")):
            if requests:
                self._note("A job's delivery and pickup are two requests, ID and ID-pickup")
                key, task = f"{key}-pickup", replace(task, service=0.0)
            requests.append(self._request(key, (task, depot), job.pickup, job))
        requests = requests or [self._request(key, (None, task), [], job)]
        return [replace(request, name=job.description) for request in requests]

    def _depot(self, places: set[Any], field: str, end: str) -> Task | None:
        if len(places) != 1 or None in places:
            self._note(f"jobs.{field} is not honoured, as the vehicles do not share one {end}")
            return None
        self.notes[f"jobs.{field} is a load at the depot, and a vehicle may go there again"] = 1
        return Task(places.pop())


def _further(amounts: list[float]) -> tuple[tuple[str, float], ...]:
    """The dimensions after the first, named by their number."""
    return tuple(sorted((str(number), size) for number, size in enumerate(amounts[1:], start=2)))
