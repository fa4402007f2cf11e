"""Which policy suits us? All meet the same days, and are compared day by day."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from statistics import fmean
from typing import NamedTuple

from engine.model import FleetdeskError, InputError
from engine.policies.catalogue import check_policy
from engine.shift.views.language import tr
from engine.studies.planning.answer import Answer, Axis, Chart, Series
from engine.studies.planning.basis import Basis
from engine.studies.planning.measures import COST, PLAYED, SERVED, WAIT, Figure, difference, paired
from engine.studies.report.table import Amount, Cell, Measure, Table
from engine.studies.runs import Estimate, Measures, Run, Runner

#: Compared, with the present one, unless others are asked for. They are quick on any scenario.
USUAL = ("auto", "nearest", "append", "insert", "blend")
DAYS = 10
#: A cheaper policy may win while it misses up to this share more of the requests, if that is noise.
_AS_MANY = 0.01


class Verdict(NamedTuple):
    winner: str
    #: Those that may be just as good.
    ties: tuple[str, ...]


class _Entry(NamedTuple):
    """A policy, and by how much it exceeds the winner."""

    policy: str
    days: Sequence[Measures]
    missed: Estimate
    cost: Estimate

    @property
    def misses_more(self) -> bool:
        return self.missed.is_clear and self.missed.mean > 0

    @property
    def is_worse(self) -> bool:
        return self.misses_more or (self.cost.is_clear and self.cost.mean > 0)


def compare_policies(
    basis: Basis, runner: Runner, policies: Sequence[str] | None = None, days: int | None = None
) -> Iterator[Answer]:
    usual = (basis.scenario.dispatch.policy, *USUAL)
    names = list(dict.fromkeys(usual if policies is None else policies))
    for name in names:
        check_policy(name)
    if len(names) < 2:
        raise InputError(tr("Choose at least two policies to compare."))
    basis.require_history()
    basis.require_fleet()
    runs = [
        Run(f"{name}, day {n + 1}", partial(basis.day, n, [f"dispatch.policy={name}"]), n, PLAYED)
        for n in range(days or max(DAYS, len(basis.given)))
        for name in names
    ]
    cases: dict[int, list[Measures]] = {}
    for results in runner.stream(runs):
        if len(cases := paired(results, len(names))) > 1:
            yield judged({names[case]: played for case, played in cases.items()}, basis)
    if len(cases) < 2:
        raise FleetdeskError(f"Too few runs ended to compare policies. {runner.failures[0]}")


def judged(days: Mapping[str, Sequence[Measures]], basis: Basis) -> Answer:
    """`days` are each policy's, in the same order."""
    present = basis.scenario.dispatch.policy
    winner, others = _winner(days, present), len(days) - 1
    entries = [
        _Entry(name, own, *(difference(k, own, days[winner], others) for k in ("missed", "cost")))
        for name, own in days.items()
    ]
    entries.sort(key=lambda e: (e.policy != winner, e.misses_more * e.missed.mean, e.cost.mean))
    verdict = Verdict(winner, tuple(e.policy for e in entries[1:] if not e.is_worse))
    notes = (
        basis.describe(len(days[winner])),
        tr(
            "Better means fewer requests missed, and then lower cost. Differences from the winner "
            "are taken day by day, and their margins hold together with 95% confidence."
        ),
    )
    table, charts = _table(entries, present, basis.scenario.currency), _charts(entries)
    return Answer(_sentence(entries, verdict, present), table, charts, notes, 0, verdict)


def _winner(days: Mapping[str, Sequence[Measures]], present: str) -> str:
    def mean(name: str, key: str) -> float:
        return fmean(day[key] for day in days[name])

    fullest = min(days, key=lambda name: (mean(name, "missed"), mean(name, "cost")))

    def serves_as_many(name: str) -> bool:
        gap = difference("missed", days[name], days[fullest], len(days) - 1)
        is_noise = gap.margin is not None and not gap.is_clear
        return not gap.mean or (is_noise and gap.mean <= _AS_MANY * mean(name, "requests"))

    return min(filter(serves_as_many, days), key=lambda name: (mean(name, "cost"), name != present))


def _sentence(entries: Sequence[_Entry], verdict: Verdict, present: str) -> str:
    best, second = entries[:2]
    if len(best.days) == 1:
        words = tr("“{winner}” did best, but one day cannot tell a difference from noise.")
    elif present in verdict.ties or (verdict.ties and present == verdict.winner):
        words = tr(
            "Over {days} days the difference between “{winner}” and {ties} is noise, "
            "so there is no reason to leave “{present}”."
        )
    elif verdict.ties:
        words = tr("“{winner}” did best, but over {days} days its lead on {ties} is noise.")
    elif second.misses_more:
        words = tr(
            "“{winner}” suits you best: it serves {more:,.1f} more requests a day than "
            "“{second}”, the next best."
        )
    else:
        words = tr(
            "“{winner}” suits you best: it costs {less:.1%} less than “{second}”, the next best."
        )
    *first, last = [f"“{name}”" for name in verdict.ties] or [""]
    return words.format(
        winner=best.policy,
        second=second.policy,
        present=present,
        days=len(best.days),
        ties=tr("{some} or {last}").format(some=", ".join(first), last=last) if first else last,
        more=second.missed.mean,
        less=second.cost.mean / (COST.over(second.days).mean or 1.0),
    )


def _table(entries: Sequence[_Entry], present: str, currency: str) -> Table:
    def gap(of: Estimate, measure: Measure) -> Amount:
        mean = round(of.mean, 2)
        return Amount(mean, measure, currency, is_difference=True, margin=of.margin or 0.0)

    # Where every request has a revenue, missing one is a cost like any other.
    any_missed = any(entry.missed.mean for entry in entries)
    rows: list[list[Cell]] = []
    for entry in entries:
        standing = tr("Worse") if entry.is_worse else tr("Within noise")
        standing = tr("Best") if entry is entries[0] else standing
        if entry.policy == present:
            standing = tr("{standing}, in use").format(standing=standing)
        figures = (figure.cell(entry.days, currency) for figure in (SERVED, WAIT, COST))
        missed = [gap(entry.missed, Measure.NUMBER)] if any_missed else []
        rows.append([entry.policy, standing, *figures, *missed, gap(entry.cost, Measure.MONEY)])
    header = [tr("Policy"), tr("Verdict"), SERVED.title, WAIT.title, COST.title]
    header += [tr("More missed")] if any_missed else []
    return Table(tr("Policies"), [*header, tr("Extra cost")], rows)


def _charts(entries: Sequence[_Entry]) -> list[Chart]:
    names = Axis(tr("Policy"), names=[entry.policy for entry in entries])

    def chart(title: str, y: Axis, estimates: Sequence[Estimate]) -> Chart:
        series = [
            Series(
                "", [at], [mean], "bars", "disabled" if entry.is_worse else "accent", [margin or 0]
            )
            for at, (entry, (mean, margin)) in enumerate(zip(entries, estimates, strict=True))
        ]
        return Chart(title, names, y, series)

    def plain(figure: Figure) -> Chart:
        return chart(figure.title, figure.axis, [figure.over(entry.days) for entry in entries])

    against = tr("against “{winner}”").format(winner=entries[0].policy)
    cost = chart(f"{COST.title} {against}", COST.axis, [entry.cost for entry in entries])
    if not any(entry.missed.mean for entry in entries):
        return [cost, plain(WAIT)]
    missed = [entry.missed for entry in entries]
    return [chart(f"{tr('Requests missed a day')} {against}", Axis(tr("Requests")), missed), cost]
