"""What if demand doubles, or a setting changes? Each value meets the same days."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import partial

from engine.model import FleetdeskError, InputError, Scenario
from engine.shift.views.language import tr
from engine.shift.views.units import Units
from engine.studies.planning.answer import Answer, Axis, Chart, Series
from engine.studies.planning.basis import Basis
from engine.studies.planning.fleet_size import MOST_VEHICLES
from engine.studies.planning.measures import (
    COST,
    COST_EACH,
    KM_EACH,
    ON_TIME,
    PLAYED,
    SERVED,
    WAIT,
    Figure,
    difference,
    paired,
    usual_days,
)
from engine.studies.report.table import Cell, Measure, Table, text_of
from engine.studies.runs import Measures, Run, Runner

#: Beside the keys of `scenario.toml`: a factor on the requests, and the size of the fleet.
DEMAND, VEHICLES = "demand", "vehicles"
TITLES = {
    DEMAND: tr("Demand ×"),
    VEHICLES: tr("Vehicles"),
    "costs.customer_minute": tr("Cost of a customer's minute"),
    "travel.speed_kmh": tr("Speed, km/h"),
    "dispatch.standby": tr("Standby posts"),
    "dispatch.divert": tr("Diverting"),
}
_SUBJECTS = {
    DEMAND: tr("demand"),
    VEHICLES: tr("the fleet"),
    "costs.customer_minute": tr("the cost of a customer's minute"),
    "travel.speed_kmh": tr("the speed"),
    "dispatch.standby": tr("standby posts"),
    "dispatch.divert": tr("diverting"),
}
_FIGURES = (SERVED, ON_TIME, WAIT, KM_EACH, COST, COST_EACH)
_TOLD = {
    SERVED: tr("the share served"),
    WAIT: tr("the mean wait"),
    KM_EACH: tr("the distance driven for each request"),
    COST: tr("the cost of a day"),
}
_MOST_VALUES = 100

Cases = dict[str, list[Measures]]


def values_in(text: str) -> list[str]:
    """Between commas or spaces. A list in brackets, or text in quotation marks, is one value."""
    return re.findall(r'\[[^\]]*\]|"[^"]*"|[^,\s]+', text)


def sweep(
    basis: Basis,
    runner: Runner,
    key: str,
    values: Sequence[str],
    days: int | None = None,
    units: Units = Units.KILOMETRES,
) -> Iterator[Answer]:
    """`units` are those of the sentence."""
    values = list(dict.fromkeys(values))
    if not 2 <= len(values) <= _MOST_VALUES:
        raise InputError(f"Give from 2 to {_MOST_VALUES} different values to try, as in 1, 1.5, 2")
    basis.require_history()
    for value in values:  # A bad one is refused before anything is played.
        runner.progress(tr("Checking the values"), 0.0)
        basis.require_fleet(_day(basis, key, value, 0))
    runs = [
        Run(f"{key} {value}, day {n + 1}", partial(_day, basis, key, value, n), n, PLAYED)
        for n in range(days or usual_days(basis))
        for value in values
    ]
    cases: dict[int, list[Measures]] = {}
    for results in runner.stream(runs):
        if len(cases := paired(results, len(values))) > 1:
            yield _answer(key, {values[at]: own for at, own in cases.items()}, basis, units)
    if len(cases) < 2:
        raise FleetdeskError(f"Too few runs ended to compare values. {runner.failures[0]}")


def _day(basis: Basis, key: str, value: str, number: int) -> Scenario:
    amount = _number(value) or 0.0
    if key == DEMAND:
        if not 0 < amount <= 1000:
            raise InputError(f'A factor on demand is above 0 and at most 1,000, not "{value}"')
        return basis.day(number, demand=amount)
    if key == VEHICLES:
        if not amount.is_integer() or not 1 <= amount <= MOST_VEHICLES:
            raise InputError(f'A fleet has from 1 to {MOST_VEHICLES:,} vehicles, not "{value}"')
        return basis.day(number, vehicles=int(amount))
    return basis.day(number, [f"{key}={value}"])


def _number(value: str) -> float | None:
    try:
        return float(value) if math.isfinite(float(value)) else None
    except ValueError:
        return None


def _answer(key: str, cases: Cases, basis: Basis, units: Units) -> Answer:
    title, currency = TITLES.get(key, key), basis.scenario.currency
    rows: list[list[Cell]] = [
        [value, *(f.cell(days, currency) for f in _FIGURES)] for value, days in cases.items()
    ]
    table = Table(tr("What if"), [title, *(figure.title for figure in _FIGURES)], rows)
    is_rate = key.startswith("costs.")
    charts = [_chart(key, figure, cases) for figure in (SERVED, WAIT if is_rate else COST_EACH)]
    notes = [
        basis.describe(len(next(iter(cases.values())))),
        tr("“Each” is each request served, and margins are of 95% confidence."),
    ]
    if is_rate:
        notes.append(tr("Each row is costed at its own rates, so compare service and driving."))
    sentence = _sentence(key, cases, basis.scenario, units)
    return Answer(sentence, table, [*charts, _trade(key, cases)], notes)


def _in_order(cases: Cases) -> Cases | None:
    """From low to high, if all the values are numbers."""
    if any(_number(value) is None for value in cases):
        return None
    return {value: cases[value] for value in sorted(cases, key=float)}


def _chart(key: str, figure: Figure, cases: Cases) -> Chart:
    x = Axis(TITLES.get(key, key), Measure.COUNT if key == VEHICLES else Measure.NUMBER)
    if ordered := _in_order(cases):
        series = figure.series([float(value) for value in ordered], list(ordered.values()))
    else:
        x = x._replace(names=list(cases))
        series = figure.series(range(len(cases)), list(cases.values()))._replace(style="bars")
    return Chart(figure.title, x, figure.axis, [series])


def _trade(key: str, cases: Cases) -> Chart:
    ordered = _in_order(cases)
    shown = ordered or cases
    km, waits = ([figure.over(days).mean for days in shown.values()] for figure in (KM_EACH, WAIT))
    labels = [f"×{value}" if key == DEMAND else value for value in shown]
    series = Series("", km, waits, "line" if ordered else "points", labels=labels)
    return Chart(tr("Waiting against driving"), KM_EACH.axis, WAIT.axis, [series])


def _sentence(key: str, cases: Cases, scenario: Scenario, units: Units) -> str:
    """It compares the first value with the last that makes a difference."""
    (first, base), *others = cases.items()
    subject = _SUBJECTS.get(key, key)

    def text(figure: Figure, days: Sequence[Measures]) -> str:
        return text_of(figure.cell(days, scenario.currency)._replace(margin=0.0), units)

    for value, days in reversed(others):
        changes = [
            tr("{what} from {old} to {new}").format(what=what, old=text(f, base), new=text(f, days))
            for f, what in _TOLD.items()
            if text(f, base) != text(f, days)
            and (len(days) == 1 or difference(f.key, days, base, len(others)).is_clear)
        ][:3]
        if changes:
            *some, last = changes
            listed = tr("{some} and {last}").format(some=", ".join(some), last=last)
            sign = "×" if key == DEMAND else ""
            return tr("Taking {subject} from {old} to {new} moves {changes}.").format(
                subject=subject,
                old=sign + first,
                new=sign + value,
                changes=listed if some else last,
            )
    if all(days == base for _, days in others):
        words = tr("Changing {subject} makes no difference at all under the policy “{policy}”.")
        return words.format(subject=subject, policy=scenario.dispatch.policy)
    words = tr("Over {days} days, what changing {subject} does cannot be told from noise.")
    return words.format(subject=subject, days=len(base))
