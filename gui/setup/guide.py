"""From nothing to a scenario folder, in four questions."""

import shutil
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from pathlib import Path

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QKeyEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from engine.formats.scenario import write_scenario
from engine.formats.scenario.editing import new_folder
from engine.model import Calendar, Scenario
from engine.shift.views.cards import Line
from engine.shift.views.language import tr
from engine.shift.views.units import Units
from gui.background import Job
from gui.setup.fields import go_to_problem
from gui.setup.guide_steps import DEMO_MAP, HoursStep, MapStep, PriorityStep, Step, VehiclesStep
from gui.setup.homes import new_scenario_folder
from gui.setup.places import close_places
from gui.widgets.buttons import Button
from gui.widgets.layouts import STRETCH, column, row, surface
from gui.widgets.text import Label

#: To park, hand over and get going again. With none, every plan of a new fleet runs late.
_SERVICE_MINUTES = 3.0


class GuidePage(QWidget):
    def __init__(
        self, units: Units, leave: Callable[[], None], done: Callable[[Path], None]
    ) -> None:
        super().__init__()
        self._leave, self._done = leave, done
        self._job: Job | None = None
        self.map, self.vehicles = MapStep(units), VehiclesStep()
        self.hours, self.priority = HoursStep(), PriorityStep()
        self._steps: list[Step] = [self.map, self.vehicles, self.hours, self.priority]
        self._stack = QStackedWidget()
        for step in self._steps:
            self._stack.addWidget(step)
            step.changed.connect(self._renew)
        self._trail = [Label(strong=True) for _ in self._steps]
        self.question = Label(size=22, strong=True)
        self.problem = Label(tone="late", wrap=True)
        self.back = Button("", self._go_back)
        self.next = Button("", self._go_on, role="primary")
        self.next.setMinimumWidth(120)
        foot = row(self.back, self.problem, self.next, gap=16)
        foot.setStretch(1, 1)
        trail = row(*self._trail, STRETCH, gap=28)
        card = surface("card", column(trail, self.question, self._stack, foot, gap=18, margins=28))
        card.setMaximumSize(1000, 600)
        centred = row(STRETCH, card, STRETCH)
        centred.setStretch(1, 100)
        layout = column(STRETCH, centred, STRETCH, margins=16)
        layout.setStretch(1, 100)
        self.setLayout(layout)
        self._renew()

    @property
    def step(self) -> Step:
        return self._steps[self._stack.currentIndex()]

    def _renew(self) -> None:
        now = self._stack.currentIndex()
        for at, (label, step) in enumerate(zip(self._trail, self._steps, strict=True)):
            mark = "✓" if at < now else str(at + 1)
            label.show_line(Line(f"{mark}  {step.name}", "accent" if at == now else "muted"))
        self.question.setText(self.step.question)
        self.back.set_words(tr("Back") if now else tr("Cancel"))
        self.next.set_words(tr("Save the fleet") if self.step is self.priority else tr("Next"))
        self.next.setEnabled(self.step.is_ready and self._job is None)
        self.back.setEnabled(self._job is None)

    def _turn(self, by: int) -> None:
        self._stack.setCurrentIndex(self._stack.currentIndex() + by)
        self.problem.clear()
        self.step.setFocus()
        self._renew()

    def _go_back(self) -> None:
        if self.step is self.map:
            self._leave()
        else:
            self._turn(-1)

    def _go_on(self) -> None:
        if not self.step.check():
            go_to_problem(self.step)
        elif self.step is self.priority:
            self._save()
        else:
            if self.step is self.map:
                self.vehicles.show_map(self.map.settings, self.map.travel)
            self._turn(1)

    def _save(self) -> None:
        hours = self.hours
        scenario = Scenario(
            hours.title.value,
            self.map.settings,
            self.vehicles.vehicles(hours.opens.value, hours.closes.value),
            costs=self.priority.options.value,
            start=_plain_midnight(hours.zone.value),
            timezone=hours.zone.value,
            currency=hours.currency.value,
            service_minutes=_SERVICE_MINUTES,
        )
        self._job = Job(lambda progress: _create(scenario))
        self._job.finished.connect(self._done)
        self._job.failed.connect(self._fail)
        self._job.start()
        self._renew()

    def _fail(self, why: str) -> None:
        self._job = None
        self.problem.setText(why)
        self._renew()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if is_enter and not (self.vehicles.base and self.vehicles.base.box.hasFocus()):
            self.next.click()
        else:
            super().keyPressEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        """Unless the window is only minimised, the page is going away."""
        if not event.spontaneous():
            self.map.picker.forget()
            close_places(self)
            if self._job is not None:
                self._job.cancel()


def _plain_midnight(zone: str) -> datetime:
    """Of a day on which the clocks do not change, so that minutes from it are clock times."""
    midnight, days = datetime.combine(date.today(), time()), timedelta(days=2)
    is_plain = Calendar(midnight, zone).minute(midnight + days) == days.total_seconds() / 60
    return midnight if is_plain else midnight - days


def _create(scenario: Scenario) -> Path:
    """The extract is copied in, as a folder of downloads gets cleared."""
    folder = new_scenario_folder(scenario.name)
    with new_folder(folder) as draft:
        if scenario.travel.map is not None:
            extract = Path(scenario.travel.map)
            copy = shutil.copyfile(extract, draft / extract.name)
            scenario = replace(scenario, travel=replace(scenario.travel, map=str(copy)))
            if extract == DEMO_MAP:
                shutil.copyfile(extract.with_name("NOTICE.md"), draft / "NOTICE.md")
        write_scenario(scenario, draft)
    return folder
