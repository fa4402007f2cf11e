"""How fragile is this plan?"""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import msgspec

from engine.model import Calendar, InputError, Scenario, TravelSettings
from engine.policies.catalogue import check_policy
from engine.shift.state import ShiftState
from engine.shift.views.language import tr
from engine.studies.planning.answer import Answer
from engine.studies.planning.basis import Basis
from engine.studies.runs import Measures, Run, Runner
from engine.studies.stress import wording
from engine.studies.stress.driving import drive
from engine.studies.stress.plans import Plan, has_work_ahead, plan_ahead, plan_driven
from engine.studies.stress.speeds import Grid, sample_days
from engine.travel import Progress, Travel, open_travel

LEAST_DAYS, MOST_DAYS = 20, 5000
_MOST_PLANS = 8


class Sampling(NamedTuple):
    days: int = 1000
    #: The standard deviation of driving times in one area and hour, as a share of the usual.
    spread: float = 0.25
    #: Between neighbouring areas, and between one hour and the next.
    correlation: float = 0.7
    seed: int = 0


class Candidate(NamedTuple):
    plan: Plan
    calendar: Calendar
    #: Where it came from, as a sentence.
    origin: str


def stress_test(
    basis: Basis, runner: Runner, sampling: Sampling, policies: Sequence[str] = ()
) -> Iterator[Answer]:
    """Of each log's plan or, for a scenario or with `policies`, of the plan that each one makes."""
    if basis.logs and not policies:
        _check_count(len(basis.logs))
        yield compare(_logged(basis, runner.progress), sampling, runner.progress)
        return
    names = list(dict.fromkeys(policies or [basis.scenario.dispatch.policy]))
    _check_count(len(names))
    for name in names:
        check_policy(name)
    latest = len(basis.given) - 1
    runs = [
        Run(name, partial(basis.day, latest, [f"dispatch.policy={name}"]), 0, _planned)
        for name in names
    ]
    origin = tr("The routes are those that the day's simulation drives.")
    candidates = {
        name: Candidate(msgspec.convert(plan, Plan), basis.scenario.calendar, origin)
        for name, plan in zip(names, runner.play(runs), strict=True)
    }
    yield compare(candidates, sampling, runner.progress)


def stress_running(
    basis: Basis, runner: Runner, sampling: Sampling, state: ShiftState, now: float
) -> Iterator[Answer]:
    """Of the present plan of a shift that is under way."""
    if not has_work_ahead(state):
        raise InputError(tr("No vehicle has any work planned, so there is no plan to test"))
    candidate = _of_shift(state, now, _travel_of(state, runner.progress))
    yield compare({state.scenario.name: candidate}, sampling, runner.progress)


def compare(candidates: Mapping[str, Candidate], sampling: Sampling, progress: Progress) -> Answer:
    """All the plans meet the same days."""
    plans = {name: each.plan for name, each in candidates.items()}
    for name, plan in plans.items():
        if not plan.tours:
            words = tr("The plan of {name} serves no request, so there is nothing to test")
            raise InputError(words.format(name=name))
    days = sample_days(Grid.around(list(plans.values())), *sampling)

    def report(done: int, share: float) -> None:
        progress(tr("Driving through sampled traffic"), (done + share) / len(plans))

    tested = [
        wording.Tested(name, each.calendar, each.plan, drive(each.plan, days, partial(report, at)))
        for at, (name, each) in enumerate(candidates.items())
    ]
    if not any(each.outcome.risks for each in tested):
        raise InputError(
            tr("Nothing can be late: no stop has a time limit, and no vehicle an end of shift")
        )
    traffic = tr(
        "{days:,} sampled days. Driving times vary by {spread:g}% from area to area and hour to "
        "hour, with a correlation of {correlation:g} between neighbours. Nobody plans again."
    ).format(**sampling._replace(spread=100 * sampling.spread)._asdict())
    origins = dict.fromkeys(each.origin for each in candidates.values())
    return wording.answer(tested, [" ".join([*origins, traffic])])


def _check_count(plans: int) -> None:
    if plans > _MOST_PLANS:
        words = tr("At most {most} plans can be compared, and these are {count}")
        raise InputError(words.format(most=_MOST_PLANS, count=plans))


def _planned(scenario: Scenario, seed: int, progress: Progress) -> Measures:
    from engine.studies.simulate import simulate  # Slow, so bad input is refused first.

    state = simulate(scenario, seed=seed, progress=progress)
    return msgspec.to_builtins(plan_driven(state, open_travel(scenario)))


def _logged(basis: Basis, progress: Progress) -> dict[str, Candidate]:
    from engine.storage.reading import read_events

    candidates, travels = {}, dict[TravelSettings, Travel]()
    are_distinct = len({log.stem for log in basis.logs}) == len(basis.logs)
    for done, log in enumerate(basis.logs):
        progress(tr("Reading {name}").format(name=log.name), done / len(basis.logs))
        state = ShiftState.of(read_events(log))
        # One map places the points of all the plans, so that they meet the same traffic.
        settings = msgspec.structs.replace(state.scenario.travel, rush_hours=())
        travel = travels[settings] = travels.get(settings) or _travel_of(state, progress)
        candidates[log.stem if are_distinct else str(log)] = _of_shift(state, state.now, travel)
    return candidates


def _travel_of(state: ShiftState, progress: Progress) -> Travel:
    requests = tuple(record.request for record in state.requests.values())
    return open_travel(msgspec.structs.replace(state.scenario, requests=requests), progress)


def _of_shift(state: ShiftState, now: float, travel: Travel) -> Candidate:
    calendar = state.scenario.calendar
    if has_work_ahead(state) and not state.ended:
        origin = tr("The plan is the work that was still ahead at {time}.")
        plan = plan_ahead(state, now, travel)
        return Candidate(plan, calendar, origin.format(time=calendar.clock(now)))
    return Candidate(plan_driven(state, travel), calendar, tr("The routes are those driven."))
