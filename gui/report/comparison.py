"""Named shifts side by side."""

from collections.abc import Mapping

from engine.shift.state import ShiftState
from engine.shift.views.language import tr
from engine.shift.views.units import Units
from engine.studies.report import Table, comparison_of, report_of
from engine.travel import Progress
from gui.background import Job
from gui.report.grid import Grid


class Comparison(Grid):
    """Every figure of each shift, and its change from the first."""

    def __init__(self) -> None:
        super().__init__(tr("Comparison"), tr("There is nothing to compare yet."))
        self._units = Units.KILOMETRES
        self._job: Job | None = None

    def show_states(self, states: Mapping[str, ShiftState], units: Units) -> None:
        """They are measured in the background, and must not change meanwhile."""
        named = dict(states)

        def measure(progress: Progress) -> Table:
            return comparison_of({name: report_of(state) for name, state in named.items()})

        if self._job is not None:
            self._job.cancel()
        self._units, self._job = units, Job(measure)
        self._job.finished.connect(self._show)
        self._job.failed.connect(self._fail)
        self._job.start()

    def _show(self, table: Table) -> None:
        self.show_table(table, self._units)

    def _fail(self, why: str) -> None:
        self.empty = why
        self._show(Table("", (), ()))
