"""What a stress test found, in words, a table and charts."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from engine.model import Calendar, StopKind
from engine.shift.views.language import tr
from engine.shift.views.units import duration
from engine.studies.planning.answer import Answer, Axis, Chart, Mark, Series
from engine.studies.report.table import Amount, Cell, Measure, Table, minutes
from engine.studies.runs import estimate
from engine.studies.stress.driving import Outcome, Risk, worst_mean
from engine.studies.stress.plans import Plan

_TONES = ("accent", "at_risk", "on_time", "late", "muted", "text")
#: From these chances of being late, a stop is shown as at risk, and as late.
_AT_RISK, _LIKELY = 0.05, 0.5


class Tested(NamedTuple):
    name: str
    calendar: Calendar
    plan: Plan
    outcome: Outcome


def answer(tested: Sequence[Tested], notes: Sequence[str]) -> Answer:
    """Its finding is `tested`."""
    charts = [_chart(tested, tr("Late stops"), Measure.COUNT, lambda each: each.late_stops)]
    if any(risk.kind is StopKind.END for each in tested for risk in each.outcome.risks):
        charts.append(_chart(tested, tr("Overtime"), Measure.MINUTES, lambda each: each.overtime))
    if len(tested) == 1:
        sentence, more = f"{_capital(_figures(tested[0].outcome))}.", []
    else:
        sentence, more = _verdict(tested), [_summary(each) for each in tested]
    return Answer(sentence, _table(tested), charts, [*more, *notes], finding=tested)


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]


def _figures(outcome: Outcome) -> str:
    stops = sum(risk.kind is not StopKind.END for risk in outcome.risks)
    usual, worst = [], []
    if stops:
        late = tr("{late:.1f} of {stops:,} stops late")
        usual.append(late.format(late=outcome.late_stops.mean(), stops=stops))
        worst.append(tr("{late:.1f} stops").format(late=worst_mean(outcome.late_stops)))
    if stops < len(outcome.risks):
        usual.append(tr("{time} of overtime").format(time=duration(outcome.overtime.mean())))
        worst.append(duration(worst_mean(outcome.overtime)))
    if not usual:
        return tr("nothing can be late")
    if not (outcome.late_stops.any() or outcome.overtime.any()):
        words = tr("no stop is late and nobody works overtime on any of {days:,} days")
        return words.format(days=len(outcome.overtime))
    joint = tr(" and ")
    return tr("expect {usual}; on the worst 5% of days, {worst}").format(
        usual=joint.join(usual), worst=joint.join(worst)
    )


def _summary(each: Tested) -> str:
    refused = tr(" Requests turned down: {count:,}.").format(count=each.plan.rejected)
    return f"“{each.name}”: {_figures(each.outcome)}.{refused if each.plan.rejected else ''}"


def _verdict(tested: Sequence[Tested]) -> str:
    """By late stops or, where those do not differ, by overtime; day by day."""
    best, second, *_ = sorted(
        tested, key=lambda each: (each.outcome.late_stops.mean(), each.outcome.overtime.mean())
    )
    gaps = second.outcome.late_stops - best.outcome.late_stops
    words = tr("“{best}” holds up best: {gap:.2f} ± {margin:.2f} fewer stops late than “{second}”")
    if not gaps.any():
        gaps = second.outcome.overtime - best.outcome.overtime
        words = tr(
            "“{best}” holds up best: {gap:.1f} ± {margin:.1f} min less overtime than “{second}”"
        )
    gap, margin = estimate(gaps.tolist())
    if gap <= (margin or 0.0):
        words = tr("“{best}” and “{second}” hold up equally well, as far as these days can tell")
    elif (refused := best.plan.rejected - second.plan.rejected) > 0:
        words += tr(", but it turns down {refused:,} more").format(refused=refused)
    return words.format(best=best.name, second=second.name, gap=gap, margin=margin) + "."


def _table(tested: Sequence[Tested]) -> Table:
    risks = [(each, risk) for each in tested for risk in each.outcome.risks]
    risks.sort(key=lambda pair: (-pair[1].chance, -pair[1].mean_minutes, pair[1].expected))
    named = len(tested) > 1
    rows = [[*[each.name] * named, *_cells(risk, each.calendar)] for each, risk in risks]
    header = [tr("Stop"), tr("Vehicle"), tr("Expected"), tr("Limit"), tr("Chance late")]
    header += [tr("Mean lateness"), tr("Worst 5%")]
    return Table(tr("Stops"), [*[tr("Plan")] * named, *header], rows)


def _cells(risk: Risk, calendar: Calendar) -> list[Cell]:
    stop = {StopKind.PICKUP: tr("Pickup {request}"), StopKind.DROPOFF: tr("Drop-off {request}")}
    tone = "late" if risk.chance >= _LIKELY else "at_risk" if risk.chance >= _AT_RISK else "text"
    return [
        stop.get(risk.kind, tr("End of shift")).format(request=risk.request),
        risk.vehicle,
        calendar.clock(risk.expected),
        calendar.clock(risk.limit),
        Amount(risk.chance, Measure.SHARE, tone=tone),
        minutes(risk.mean_minutes),
        minutes(risk.worst_minutes),
    ]


def _chart(
    tested: Sequence[Tested], title: str, measure: Measure, of: Callable[[Outcome], np.ndarray]
) -> Chart:
    shares = np.linspace(0, 1, 201)
    series = [
        Series(
            each.name,
            shares.tolist(),
            np.quantile(of(each.outcome), shares, method="inverted_cdf").tolist(),
            "steps",
            _TONES[at % len(_TONES)],
        )
        for at, each in enumerate(tested)
    ]
    days = Axis(tr("Days, from the best to the worst"), Measure.SHARE)
    return Chart(title, days, Axis(title, measure), series, [Mark("x", 0.95, tr("Worst 5%"))])
