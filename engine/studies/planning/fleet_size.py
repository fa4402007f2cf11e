"""How many vehicles do we need? A spread of sizes is played, and then the gap is closed."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.model import FleetdeskError, InputError
from engine.shift.views.language import tr
from engine.shift.views.units import Units
from engine.studies.planning.answer import Answer, Axis, Chart, Mark, Series
from engine.studies.planning.basis import Basis
from engine.studies.planning.measures import (
    COST,
    COST_EACH,
    PLAYED,
    SERVED,
    WAIT,
    Figure,
    usual_days,
)
from engine.studies.report.table import Amount, Cell, Measure, Table, text_of
from engine.studies.runs import Measures, Run, Runner

MOST_VEHICLES = 10_000
_FIRST_SIZES = 4
#: A gain in service below this, between the two largest fleets, is a plateau.
_PLATEAU = 0.005
_MEETING = Figure("meeting", tr("As the goal asks"), Measure.SHARE)

Tried = Mapping[int, Sequence[Measures]]


class Goal(NamedTuple):
    #: Of all requests, from 0 to 1.
    share: float = 0.95
    #: The most minutes from ready to pickup.
    within: float | None = None
    #: Dropped off by when it is due.
    on_time: bool = False

    def reached(self, day: Measures) -> float:
        waits = day["waits"] + ([] if self.on_time else day["waits_of_late"])
        counted = sum(self.within is None or wait <= self.within for wait in waits)
        return counted / day["requests"] if day["requests"] else 1.0

    def is_met(self, days: Sequence[Measures]) -> bool:
        return _MEETING.over(days).mean >= self.share - 1e-9

    def is_close(self, days: Sequence[Measures]) -> bool:
        mean, margin = _MEETING.over(days)
        return margin is not None and abs(mean - self.share) < margin

    @property
    def terms(self) -> str:
        if self.within is None:
            return tr("served on time") if self.on_time else tr("served")
        wait = tr("picked up within {minutes:g} min").format(minutes=self.within)
        return tr("{wait} and on time").format(wait=wait) if self.on_time else wait

    def __str__(self) -> str:
        return f"{100 * self.share:g}% {self.terms}"


def usual_most(basis: Basis) -> int:
    return min(max(4 * len(basis.scenario.vehicles), 20), MOST_VEHICLES)


def smallest_fleet(
    basis: Basis,
    runner: Runner,
    goal: Goal,
    least: int = 1,
    most: int | None = None,
    days: int | None = None,
) -> Iterator[Answer]:
    """Which sizes are tried depends on the results alone, and not on how many workers there are."""
    most, days = most or max(least, usual_most(basis)), days or usual_days(basis)
    if least > most:
        raise InputError(f"The smallest fleet to try, {least}, is above the largest, {most}")
    basis.require_history()
    tried: dict[int, list[Measures]] = {}
    sizes = sorted({round(size) for size in np.geomspace(least, most, _FIRST_SIZES)}, reverse=True)
    done, width = 0.0, math.inf
    while sizes:
        runs = [
            Run(f"{size} vehicles, day {n + 1}", partial(basis.day, n, vehicles=size), n, PLAYED)
            for size in sizes
            for n in range(days)
        ]
        span, done = (done, done + 0.35 * (1 - done)), done + 0.35 * (1 - done)
        doing = tr("Trying fleets of {sizes}").format(sizes=", ".join(map(str, sorted(sizes))))
        for results in runner.stream(runs, doing, span):
            for at, size in enumerate(sizes):
                if played := [day for day in results[at * days : (at + 1) * days] if day]:
                    tried[size] = [{**day, "meeting": goal.reached(day)} for day in played]
            yield _answer(tried, goal, basis, days, is_final=False)
        if any(size not in tried for size in sizes):
            raise FleetdeskError(runner.failures[-1])
        sizes, width = next_sizes(tried, goal, width)
    yield _answer(tried, goal, basis, days, is_final=True)


def _bracket(tried: Tried, goal: Goal) -> tuple[int | None, int | None]:
    """The smallest fleet that meets the goal, after the largest one below it."""
    enough = min((size for size, days in tried.items() if goal.is_met(days)), default=None)
    return max((s for s in tried if enough is None or s < enough), default=None), enough


def next_sizes(tried: Tried, goal: Goal, last_width: float) -> tuple[list[int], float]:
    """One on each side of where the goal should be met, and the width of the gap that is left."""
    short, enough = _bracket(tried, goal)
    if short is None or enough is None or enough - short == 1:
        return [], 0
    width = enough - short
    if width > 0.7 * last_width:  # The curve is not as it was taken to be.
        guesses = [short + width / 3, short + 2 * width / 3]
    else:
        # The share that is missed falls about as a power of the size.
        shares = (_MEETING.over(tried[short]).mean, goal.share, _MEETING.over(tried[enough]).mean)
        low, wanted, high = (-math.log(1.05 - share) for share in shares)
        guess = short * (enough / short) ** ((wanted - low) / (high - low))
        reach = max(0.5, width / 16)
        guesses = [guess - reach, guess + reach]
    sizes = {min(max(round(guess), short + 1), enough - 1) for guess in guesses}
    return sorted(sizes, reverse=True), width


def _answer(tried: Tried, goal: Goal, basis: Basis, days: int, is_final: bool) -> Answer:
    sizes, (short, enough) = sorted(tried), _bracket(tried, goal)
    meeting = _MEETING._replace(title=goal.terms[0].upper() + goal.terms[1:])
    figures = [meeting, *([] if meeting.title == SERVED.title else [SERVED]), WAIT, COST, COST_EACH]
    rows: list[list[Cell]] = [
        [
            Amount(size),
            tr("Met") if goal.is_met(tried[size]) else tr("Missed"),
            *(figure.cell(tried[size], basis.scenario.currency) for figure in figures),
        ]
        for size in sizes
    ]
    header = [tr("Vehicles"), tr("Goal"), *(figure.title for figure in figures)]
    target = Mark("y", goal.share, tr("Goal"))
    charts = [_chart(meeting, tried, enough, target), _chart(COST, tried, enough)]
    notes = [
        basis.describe(days),
        tr("Vehicles are copies of yours in turn, placed as demand is unless they have a depot."),
    ]
    if not any(vehicle.fixed_cost for vehicle in basis.scenario.vehicles):
        notes.append(
            tr("They have no fixed cost, so the cost leaves out owning and staffing them.")
        )
    close = [size for size in sizes if goal.is_close(tried[size])]
    if is_final and len(close) > 1:
        words = tr("From {least} to {most} vehicles the goal lies within the margin.")
        notes.insert(0, words.format(least=close[0], most=close[-1]))
    sentence = _sentence(tried, goal, short, enough) if is_final else _so_far(goal, short, enough)
    chosen = None if enough is None else sizes.index(enough)
    return Answer(sentence, Table(tr("Fleet sizes"), header, rows), charts, notes, chosen, enough)


def _chart(figure: Figure, tried: Tried, enough: int | None, *marks: Mark) -> Chart:
    sizes = sorted(tried)
    series = [figure.series(sizes, [tried[size] for size in sizes])._replace(name="")]
    if enough is not None:
        value = figure.over(tried[enough]).mean
        series.append(Series("", [enough], [value], "points", "on_time", labels=[str(enough)]))
    return Chart(figure.title, Axis(tr("Vehicles"), Measure.COUNT), figure.axis, series, marks)


def _so_far(goal: Goal, short: int | None, enough: int | None) -> str:
    if enough is None:
        return tr("A fleet of {short} is too small for {goal}.").format(short=short, goal=goal)
    return tr("A fleet of {enough} is enough for {goal}.").format(enough=enough, goal=goal)


def _sentence(tried: Tried, goal: Goal, short: int | None, enough: int | None) -> str:
    def reached(size: int) -> str:
        return text_of(_MEETING.cell(tried[size])._replace(margin=0.0), Units.KILOMETRES)

    if enough is not None and short is not None:
        words = tr(
            "You need {enough} vehicles for {goal}: they reach {high}, and {short} only {low}."
        )
        return words.format(
            enough=enough, goal=goal, high=reached(enough), short=short, low=reached(short)
        )
    if enough is not None:
        words = tr(
            "A fleet of {enough}, the smallest tried, is enough for {goal}: it reaches {high}."
        )
        return words.format(enough=enough, goal=goal, high=reached(enough))
    shares = {size: _MEETING.over(tried[size]).mean for size in sorted(tried)}
    last = list(shares.values())[-2:]
    is_flat = len(last) == 2 and last[1] - last[0] < _PLATEAU
    words = tr("No fleet of up to {most} meets {goal}: the best reaches {best}, {advice}.")
    return words.format(
        most=short,
        goal=goal,
        best=reached(max(shares, key=shares.__getitem__)),
        advice=tr("and more vehicles no longer help") if is_flat else tr("so try larger fleets"),
    )
