"""The chosen sites in words, a table and a chart."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.shift.views.language import tr
from engine.shift.views.units import Units
from engine.shift.views.units import money as money_text
from engine.studies.planning.answer import Answer, Axis, Chart, Series
from engine.studies.planning.basis import LEAST_REQUESTS
from engine.studies.planning.tables import unit_of
from engine.studies.report.table import Amount, Cell, Measure, Table, money
from engine.studies.siting.even import even_hubs, even_posts
from engine.studies.siting.line import Line
from engine.studies.siting.problem import Kind, Siting
from engine.studies.siting.sites import Finding

#: A sentence names no more sites than this.
_MOST_NAMED = 4


class Row(NamedTuple):
    sites: int
    names: Sequence[str]
    mean_length: float
    driving_cost: float
    opening_cost: float

    @property
    def cost(self) -> float:
        return self.driving_cost + self.opening_cost


def noun(kind: Kind, count: int) -> str:
    one, several = {
        Kind.HUBS: (tr("hub"), tr("hubs")),
        Kind.DEPOTS: (tr("depot"), tr("depots")),
        Kind.POSTS: (tr("standby post"), tr("standby posts")),
    }[kind]
    return one if count == 1 else several


def _measure(finding: Finding) -> Measure:
    return Measure.MINUTES if finding.problem.in_minutes else Measure.KM


def _mean_title(kind: Kind) -> str:
    return tr("Mean trip") if kind is Kind.HUBS else tr("Mean way to a pickup")


def answer(
    finding: Finding,
    rows: Sequence[Row],
    currency: str,
    chose_count: bool,
    notes: Sequence[str],
    units: Units,
) -> Answer:
    chosen, has_opening = len(finding.sites) - 1, any(row.opening_cost for row in rows)
    kinds = noun(finding.kind, 2).capitalize()
    costs = [tr("Driving"), tr("Opening"), tr("Cost")] if has_opening else [tr("Cost")]

    def cells(row: Row) -> list[Cell]:
        amounts = (row.driving_cost, row.opening_cost, row.cost)[-len(costs) :]
        return [
            Amount(row.sites),
            Amount(_finite(row.mean_length), _measure(finding)),
            *(money(_finite(amount), currency) for amount in amounts),
            "; ".join(row.names),
        ]

    header = [kinds, _mean_title(finding.kind), *costs, tr("Where")]
    table = Table(kinds, header, list(map(cells, rows)))
    sentence = _sentence(finding, rows[chosen], currency, chose_count, units)
    return Answer(sentence, table, [_chart(finding, rows, has_opening)], notes, chosen, finding)


def site_table(finding: Finding) -> Table:
    rows: list[list[Cell]] = [
        [
            Amount(number),
            site.name,
            Amount(site.share, Measure.SHARE),
            Amount(site.mean_length, _measure(finding)),
        ]
        for number, site in enumerate(finding.sites, start=1)
    ]
    header = [noun(finding.kind, 1).capitalize(), tr("Where"), tr("Trips")]
    return Table(tr("Sites"), [*header, _mean_title(finding.kind)], rows)


def _finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def _sentence(finding: Finding, row: Row, currency: str, chose_count: bool, units: Units) -> str:
    sites = f"{row.sites} {noun(finding.kind, row.sites)}"
    if row.sites <= _MOST_NAMED and all(site.place.label for site in finding.sites):
        *others, last = row.names
        names = tr("{some} and {last}").format(some=", ".join(others), last=last)
        sites = tr("{sites}, at {names}").format(sites=sites, names=names if others else last)
    unit, scale = unit_of(_measure(finding), units)
    length = f"{scale * row.mean_length:,.2f} {unit}"
    if finding.kind is Kind.HUBS:
        words = tr("With {sites}, a load travels {length} on average")
    else:
        words = tr("With {sites}, a pickup is {length} away on average")
    words = words.format(sites=sites, length=length)
    if not chose_count:
        return f"{words}."
    cost = money_text(row.cost, currency)
    return tr("{words}, and that number costs least: {cost} a shift.").format(
        words=words, cost=cost
    )


def _chart(finding: Finding, rows: Sequence[Row], has_opening: bool) -> Chart:
    rows = [row for row in rows if math.isfinite(row.cost)]
    counts, chosen = [row.sites for row in rows], len(finding.sites)
    costs = [row.cost for row in rows]
    series = [Series(tr("In all") if has_opening else "", counts, costs)]
    if has_opening:
        series.append(Series(tr("Driving"), counts, [r.driving_cost for r in rows], tone="muted"))
    series.append(Series("", [chosen], [costs[counts.index(chosen)]], "points", "on_time"))
    kinds = noun(finding.kind, 2)
    title = tr("Cost against the number of {sites}").format(sites=kinds)
    x, y = Axis(kinds.capitalize(), Measure.COUNT), Axis(tr("Cost of a shift"), Measure.MONEY)
    return Chart(title, x, y, series)


def method(finding: Finding, siting: Siting, line: Line | None) -> Iterator[str]:
    places = len(finding.problem.candidates)
    if line is not None:
        yield tr("The demand lies on a line, so every row is proven the best.")
        if (length := line.positions[places:].max() - line.positions[places:].min()) > 0:
            yield _against_even(finding, siting, line, length)
        return
    if finding.is_proven:
        words = tr("These are proven the best of all {places:,} candidate sites.")
    elif siting.gap:
        words = tr(
            "Not proven the best, but no choice among the {tried:,} of {places:,} candidate sites "
            "that were tried{sample} costs over {gap:.1f}% less."
        )
    else:
        words = tr(
            "Not proven the best, but they are so among the {tried:,} of {places:,} candidate "
            "sites that were tried{sample}."
        )
    sample = tr(" on a sample of the trips") if siting.sampled else ""
    gap = math.ceil(1000 * siting.gap) / 10
    yield words.format(tried=siting.tried, places=places, sample=sample, gap=gap)
    if len(siting.by_count) > 1:
        yield tr("The other rows are from a quicker search.")


def _against_even(finding: Finding, siting: Siting, line: Line, length: float) -> str:
    start = line.positions[len(finding.problem.candidates) :].min()
    found = sorted(line.positions[siting.by_count[siting.count]] - start)
    even = (even_hubs if finding.kind is Kind.HUBS else even_posts)(siting.count) * length

    def listed(positions: Sequence[float]) -> str:
        shown = [f"{position:.4g}" for position in positions]
        return ", ".join(shown if len(shown) <= 8 else [*shown[:3], "…", *shown[-2:]])

    return tr(
        "They stand {found} km along it; for evenly spread demand, the closed form gives {even}."
    ).format(found=listed(found), even=listed(even.tolist()))


def cautions(finding: Finding, chose_count: bool, most: int) -> Iterator[str]:
    problem = finding.problem
    if finding.left_out:
        words = tr("{share:.3g}% of the trips have no way by these sites, and are left out.")
        yield words.format(share=100 * finding.left_out)
    if problem.in_minutes:
        yield tr("The matrix has no km, so lengths are minutes.")
    if chose_count and len(finding.sites) == most < len(problem.candidates):
        yield tr("No more than {most} were tried, and more may cost less.").format(most=most)


def thin_history(requests: int) -> Iterator[str]:
    if requests < LEAST_REQUESTS:
        words = tr("Too few requests to rely on ({count}): other days may call for other sites.")
        yield words.format(count=requests)
