"""The figures of one shift, or of several side by side."""

from collections.abc import Mapping

from engine.shift.views.language import tr
from engine.studies.report.figures import NEITHER, Figure, figures_of
from engine.studies.report.measures import Report
from engine.studies.report.table import Amount, Cell, Table


def comparison_of(reports: Mapping[str, Report]) -> Table:
    """Each shift but the first is followed by its difference from the first."""
    header = [tr("Figure")]
    for at, name in enumerate(reports):
        header += [name, tr("Change")] if at else [name]
    shifts = [figures_of(report) for report in reports.values()]
    rows: list[list[Cell]] = []
    for title, group in shifts[0].items() if shifts else ():
        rows.append([title])
        for name, first in group.items():
            others = [shift[title][name] for shift in shifts[1:]]
            if first.is_rare and not any(each.amount.value for each in (first, *others)):
                continue
            rows.append([name, first.amount])
            for other in others:
                rows[-1] += [other.amount, _difference(first, other)]
        if rows[-1] == [title]:
            rows.pop()
    return Table(tr("Comparison"), header, rows)


def _difference(first: Figure, other: Figure) -> Amount:
    before, after = first.amount, other.amount
    if before.value is None or after.value is None or before.currency != after.currency:
        return after._replace(value=None, is_difference=True, tone="muted")
    change = after.value - before.value
    tone = (
        "muted" if first.better == NEITHER else "on_time" if change * first.better > 0 else "late"
    )
    return after._replace(value=change, is_difference=True, tone=tone)
