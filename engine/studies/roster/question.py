"""When should drivers work?"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.model import InputError, Scenario, Vehicle
from engine.shift.views.language import tr
from engine.shift.views.units import Units, duration
from engine.studies.planning.answer import Answer, Axis, Chart, Mark, Series
from engine.studies.planning.basis import Basis
from engine.studies.planning.fleet_size import Goal
from engine.studies.planning.measures import usual_days
from engine.studies.report.table import Amount, Cell, Measure, Table, share, text_of
from engine.studies.roster.crew import crew_of
from engine.studies.roster.search import Check, Search, best_of
from engine.studies.runs import Runner

USUAL_LENGTHS = (4.0, 6.0, 8.0)
#: A roster is played again and again, so on fewer days than other questions take.
_MOST_USUAL_DAYS = 4


class Finding(NamedTuple):
    #: A row for each shift, in the minutes of `day`.
    crew: Sequence[Vehicle]
    day: Scenario
    meets_goal: bool


def parse_lengths(text: str) -> tuple[float, ...]:
    try:
        lengths = sorted({float(word) for word in text.replace(",", " ").split()})
    except ValueError:
        lengths = []
    if not lengths or not all(1 <= hours <= 24 and (2 * hours).is_integer() for hours in lengths):
        words = tr("Shifts last whole or half hours from 1 to 24, as in 4, 7.5; not “{text}”")
        raise InputError(words.format(text=text))
    return tuple(lengths)


def days_to_check(basis: Basis) -> int:
    return max(len(basis.given), min(usual_days(basis), _MOST_USUAL_DAYS))


def roster(
    basis: Basis,
    runner: Runner,
    goal: Goal,
    lengths: Sequence[float] = USUAL_LENGTHS,
    days: int | None = None,
) -> Iterator[Answer]:
    basis.require_history()
    days = days or days_to_check(basis)
    for checks in Search(basis, runner, goal, lengths, days).checks():
        yield _answer(checks, goal, basis, days, is_final=False)
    yield _answer(checks, goal, basis, days, is_final=True)


def _answer(checks: Sequence[Check], goal: Goal, basis: Basis, days: int, is_final: bool) -> Answer:
    best, day = best_of(checks, goal), basis.scenario
    shifts, busy = best.roster.shifts, best.roster.on_duty + best.requests
    hours = range(np.flatnonzero(busy)[0], np.flatnonzero(busy)[-1] + 1)
    terms = goal.terms[0].upper() + goal.terms[1:]

    def starting(hour: int) -> str:
        these = [shift for shift in shifts if shift.start // 60 == hour]
        return ", ".join(
            f"{these.count(shift)} × {_clock(shift.start)}–{_clock(shift.end)}"
            for shift in dict.fromkeys(these)
        )

    rows: list[list[Cell]] = [
        [
            _hour(hour),
            Amount(round(best.requests[hour], 1), Measure.NUMBER),
            Amount(int(best.roster.need[hour])),
            Amount(int(best.roster.on_duty[hour])),
            share(best.met[hour], best.requests[hour]),
            starting(hour),
        ]
        for hour in hours
    ]
    header = [tr("Hour"), tr("Requests"), tr("Needed"), tr("On duty"), terms, tr("Shifts starting")]
    notes = [
        tr(
            "The need is each hour's work, corrected by simulation; {count} rosters were played. "
            "No other shifts cover that need in less paid time."
        ).format(count=len(checks)),
        basis.describe(days),
    ]
    if len(best.by_day) > 1:
        words = tr("The worst of them reaches {share:.1%}.")
        notes.append(words.format(share=min(best.by_day)))
    if (more := int(best.roster.on_duty.max()) - len(day.vehicles)) > 0:
        words = tr("At its peak it needs {more} more than your {own} vehicles; they are copies.")
        notes.append(words.format(more=more, own=len(day.vehicles)))
    return Answer(
        _sentence(best, goal, is_final),
        Table(tr("Roster"), header, rows),
        _charts(best, hours, goal, terms),
        notes,
        finding=Finding(crew_of(shifts, day), day, best.meets(goal)),
    )


def _clock(minutes: float) -> str:
    return f"{int(minutes // 60 % 24):02}:{int(minutes % 60):02}"


def _hour(hour: int) -> str:
    later = tr("{time}, day {day}").format(time=_clock(60 * hour), day=hour // 24 + 1)
    return _clock(60 * hour) if hour < 24 else later


def _sentence(best: Check, goal: Goal, is_final: bool) -> str:
    if not is_final:
        words = tr("The best roster so far has {shifts}, {paid} in all, and reaches {reached}.")
    elif best.meets(goal):
        words = tr("With {shifts}, {paid} in all, {reached} are {terms}.")
    else:
        words = tr(
            "No roster was found for {goal}: the best has {shifts}, {paid} in all, and reaches "
            "{reached}, as adding drivers gained too little."
        )
    reached = Amount(best.reached, Measure.SHARE, margin=0.0)
    count = len(best.roster.shifts)
    return words.format(
        shifts=tr("1 shift") if count == 1 else tr("{count} shifts").format(count=count),
        paid=duration(best.roster.paid_minutes),
        reached=text_of(reached, Units.KILOMETRES),
        terms=goal.terms,
        goal=goal,
    )


def _charts(best: Check, hours: range, goal: Goal, terms: str) -> list[Chart]:
    x, shown = list(range(len(hours))), slice(hours.start, hours.stop)
    axis = Axis(tr("Hour"), names=[_clock(60 * hour) for hour in hours])
    vehicles = [
        Series(tr("On duty"), x, best.roster.on_duty[shown].tolist(), "bars", "driving_empty"),
        Series(tr("Needed"), x, best.roster.need[shown].tolist()),
    ]
    asked = np.flatnonzero(best.requests[shown])
    met = Series(
        "", asked.tolist(), (best.met[shown][asked] / best.requests[shown][asked]).tolist()
    )
    return [
        Chart(tr("Vehicles by the hour"), axis, Axis(tr("Vehicles"), Measure.COUNT), vehicles),
        Chart(terms, axis, Axis(terms, Measure.SHARE), [met], [Mark("y", goal.share, tr("Goal"))]),
    ]
