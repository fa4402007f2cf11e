"""Cover the hourly need, play the roster, and correct the need where it was wrong."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.model import InputError, Scenario
from engine.shift.views.language import tr
from engine.studies.planning.basis import Basis
from engine.studies.planning.fleet_size import Goal
from engine.studies.roster.cover import Span, cover, on_duty
from engine.studies.roster.crew import Shift, crewed
from engine.studies.roster.need import checked, hours_of, jobs_of, work_by_hour
from engine.studies.runs import Measures, Run, Runner, simulated

_MOST_CHECKS = 16
_MOST_HOURS = 32 * 24
#: Vehicles' worth of work that an hour is first taken to absorb without another vehicle.
_OVERLOAD = 0.1
#: A need that proves ample is cut to this share.
_LEANER = 0.85
#: Repairs end after so many in a row that gain less than this share of the requests.
_VAIN_REPAIRS, _GAIN = 3, 0.002
#: A repair that passes the goal by more than this share is halved, at most so many times.
_NEAR_ENOUGH, _HALVINGS = 0.01, 2
#: Hours that may be added after the last work, for the drive to it and the way home.
_HOURS_AFTER = 12


class Roster(NamedTuple):
    shifts: list[Shift]
    #: By the hour from midnight.
    need: np.ndarray
    on_duty: np.ndarray

    @property
    def paid_minutes(self) -> float:
        return sum(shift.end - shift.start for shift in self.shifts)


class Check(NamedTuple):
    roster: Roster
    #: Of all requests, the share that met the goal: on each day, and on all together.
    by_day: list[float]
    reached: float
    #: By the hour in which they are ready, for a day.
    requests: np.ndarray
    met: np.ndarray
    #: The requests that missed the goal, shared among the hours in which they needed a vehicle.
    missed: np.ndarray
    #: Busy minutes for each minute of work: empty driving adds to them, and sharing takes away.
    effort: float
    #: The most vehicles that had any work in each hour, on any day.
    working: np.ndarray

    def meets(self, goal: Goal) -> bool:
        return self.reached >= goal.share - 1e-9


def best_of(checks: Sequence[Check], goal: Goal) -> Check:
    """The cheapest that meets the goal or, if none does, that comes about as near as any."""
    nearest = max(check.reached for check in checks) - _GAIN
    fit = [c for c in checks if c.meets(goal)] or [c for c in checks if c.reached >= nearest]
    return min(fit, key=lambda check: (check.roster.paid_minutes, -check.reached))


class Search:
    def __init__(
        self, basis: Basis, runner: Runner, goal: Goal, lengths: Sequence[float], days: int
    ) -> None:
        """`lengths` are whole or half hours."""
        self._basis, self._runner, self._goal = basis, runner, goal
        self._per_hour = 1 if all(length == int(length) for length in lengths) else 2
        self._lengths = [round(length * self._per_hour) for length in lengths]
        self._jobs = [jobs_of(basis.day(n), goal, runner.progress) for n in range(days)]
        every = [job for jobs in self._jobs for job in jobs.values()]
        if not every:
            raise InputError(tr("No request has a way from its pickup to its drop-off"))
        last = max(job.end for job in every)
        if last > 60 * _MOST_HOURS:
            raise InputError(tr("The requests span over a month, which is too long for one roster"))
        self._work = work_by_hour(every, math.ceil(last / 60) + _HOURS_AFTER) / days
        self._has_work = np.isin(np.arange(len(self._work)), [job.begin // 60 for job in every])
        self._mean_minutes = float(np.mean([job.minutes for job in every]))
        self._checks: list[Check] = []

    def checks(self) -> Iterator[list[Check]]:
        """All those so far, after each. The last does without the vehicles that stood idle."""
        yield from self._corrected()
        best = best_of(self._checks, self._goal)
        need = np.maximum(np.minimum(best.roster.need, best.working), self._has_work)
        leaner = self._covering(need)
        if leaner.paid_minutes < best.roster.paid_minutes:
            self._check(leaner)
            yield self._checks

    def _corrected(self) -> Iterator[list[Check]]:
        """The first check measures how much effort the work takes."""
        check = self._check(self._covering(self._need(1.0)))
        yield self._checks
        effort, is_repaired, vain = check.effort, False, 0
        roster = self._covering(self._need(effort))
        for _ in range(_MOST_CHECKS - 1):
            best, before = best_of(self._checks, self._goal), check
            if best.meets(self._goal) and roster.paid_minutes >= best.roster.paid_minutes:
                if is_repaired:
                    return
                check = best
            else:
                check = self._check(roster)
                yield self._checks
            if check.meets(self._goal):
                if is_repaired:
                    yield from self._narrowed(before, check)
                    return
                effort *= _LEANER
                roster = self._covering(self._need(effort))
                continue
            vain = vain + 1 if is_repaired and check.reached < before.reached + _GAIN else 0
            if vain == _VAIN_REPAIRS:
                return
            roster, is_repaired = self._covering(self._repaired(check)), True

    def _narrowed(self, short: Check, enough: Check) -> Iterator[list[Check]]:
        """A repair may have added more than it had to, so rosters between the two are tried."""
        for _ in range(_HALVINGS):
            if enough.reached < self._goal.share + _NEAR_ENOUGH:
                return
            check = self._check(self._covering((short.roster.need + enough.roster.need) // 2))
            yield self._checks
            short, enough = (short, check) if check.meets(self._goal) else (check, enough)

    def _need(self, effort: float) -> np.ndarray:
        return np.maximum(np.ceil(effort * self._work - _OVERLOAD), self._has_work).astype(int)

    def _repaired(self, check: Check) -> np.ndarray:
        """More vehicles in the hours that are served worst, until the shortfall is made up."""
        need, left = check.roster.need.copy(), check.missed.copy()
        shortfall = (self._goal.share - check.reached) * check.requests.sum()
        # A further vehicle saves what it can serve in the hour, but hardly all that are missed.
        can_serve = 60 / (check.effort * self._mean_minutes)
        # By share, so that quiet hours are not given up; but one stray request is no crisis.
        asked = (self._work + 0.25 * self._work[self._has_work].mean()) * 60 / self._mean_minutes
        while shortfall > 0 and left.max() > 1e-3:
            hour = int(np.argmax(left / asked))
            if need[hour] > 2 * check.roster.on_duty[hour]:
                left[hour] = 0.0
                continue
            need[hour] = max(need[hour], check.roster.on_duty[hour]) + 1
            saved = min(can_serve, 0.6 * left[hour])
            left[hour] -= saved
            shortfall -= saved
        return need

    def _covering(self, need: np.ndarray) -> Roster:
        per_hour, (first, last) = self._per_hour, np.flatnonzero(need)[[0, -1]].tolist()
        periods = np.repeat(need[first : last + 1], per_hour).tolist()
        poll = partial(self._runner.progress, tr("Covering the need"), self._done())
        poll()
        spans = [
            Span(start + first * per_hour, end + first * per_hour)
            for start, end in cover(periods, self._lengths, poll)
        ]
        working = on_duty(spans, len(need) * per_hour).reshape(-1, per_hour).min(axis=1)
        shifts = [Shift(60 * start / per_hour, 60 * end / per_hour) for start, end in spans]
        return Roster(shifts, need, working)

    def _done(self, more: int = 0) -> float:
        return 1 - 0.8 ** (len(self._checks) + more)

    def _day(self, number: int, shifts: Sequence[Shift]) -> Scenario:
        return crewed(self._basis.day(number), shifts, self._basis.scenario)

    def _check(self, roster: Roster) -> Check:
        for check in self._checks:
            if check.roster.shifts == roster.shifts:
                return check._replace(roster=roster)
        name = tr("roster {number}").format(number=len(self._checks) + 1)
        play = simulated(partial(checked, self._goal))
        runs = [
            Run(f"{name}, day {n + 1}", partial(self._day, n, roster.shifts), n, play)
            for n in range(len(self._jobs))
        ]
        doing = tr("Checking {roster}").format(roster=name)
        *_, results = self._runner.stream(runs, doing, (self._done(), self._done(1)))
        self._checks.append(self._tally(roster, results))
        return self._checks[-1]

    def _tally(self, roster: Roster, results: Sequence[Measures | None]) -> Check:
        days = [(day, jobs) for day, jobs in zip(results, self._jobs, strict=True) if day]
        worked = sum(
            jobs[key].minutes for day, jobs in days for key in day["served"] if key in jobs
        )
        effort = max(0.05, sum(day["busy"] for day, _ in days) / worked) if worked else 1.0
        requests, met, missed = np.zeros((3, len(self._work)))
        for day, jobs in days:
            good = set(day["met"])
            for key, job in jobs.items():
                requests[int(job.begin // 60)] += 1
                met[int(job.begin // 60)] += key in good
                if key not in good:
                    end = job.end + max(0.0, effort - 1) * max(job.minutes, self._mean_minutes)
                    for hour, share in hours_of(job.begin, min(end, 60 * len(missed))):
                        missed[hour] += share
        by_day = [len(day["met"]) / day["requests"] if day["requests"] else 1.0 for day, _ in days]
        working = np.zeros(len(self._work), int)
        for day, _ in days:
            hours = np.bincount(np.array(day["worked"], int), minlength=len(working))
            working = np.maximum(working, hours[: len(working)])
        reached, count = float(np.mean(by_day)), len(days)
        return Check(
            roster, by_day, reached, requests / count, met / count, missed / count, effort, working
        )
