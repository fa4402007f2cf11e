"""The window in which a scenario is edited."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Signal
from PySide6.QtGui import QCloseEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QButtonGroup, QStackedWidget, QWidget

from engine.formats.scenario.editing import Changes, Source
from engine.shift.views.cards import Line
from engine.shift.views.language import tr
from engine.travel import Progress, open_travel
from gui.background import Job
from gui.pages.message import LoadingPage, ProblemPage
from gui.setup import settings_sections as settings
from gui.setup.carriers_section import CarriersSection
from gui.setup.extract_picker import ExtractPicker
from gui.setup.fields import go_to_problem
from gui.setup.fleet_section import FleetSection
from gui.setup.homes import is_bundled, new_scenario_folder
from gui.setup.hubs_section import HubsSection
from gui.setup.places import close_places
from gui.setup.section import Material, Section
from gui.setup.side_window import SideWindow
from gui.widgets.buttons import Button
from gui.widgets.layouts import STRETCH, column, row, surface
from gui.widgets.text import Label

if TYPE_CHECKING:
    from gui.main_window import MainWindow

_SECTIONS = {
    "fleet": FleetSection,
    "costs": settings.CostsSection,
    "policy": settings.PolicySection,
    "rush_hours": settings.RushHoursSection,
    "tariff": settings.TariffSection,
    "carriers": CarriersSection,
    "hubs": HubsSection,
    "general": settings.GeneralSection,
}


class ScenarioEditor(SideWindow):
    #: With the folder, which for a bundled scenario is that of the copy.
    saved = Signal(object)

    def __init__(self, main: "MainWindow", folder: Path) -> None:
        super().__init__(main, folder.name, QSize(1060, 700))
        self.folder, self._units = folder, main.units
        self.sections: dict[str, Section] = {}
        self._edited: set[Section] = set()
        self._job: Job | None = None
        self._source: Source | None = None
        self._is_leaving = False
        self._chosen = "fleet"
        self._stack = QStackedWidget()
        self.tabs = {name: self._tab(name) for name in _SECTIONS}
        group = QButtonGroup(self)
        for tab in self.tabs.values():
            group.addButton(tab)
        self.status = Label(wrap=True)
        self.discard = Button(tr("Discard the changes"), self._discard)
        self.save = Button("", self._save, role="primary")
        self.leave = Button(tr("Close"), self.close)
        QShortcut(QKeySequence.StandardKey.Save, self).activated.connect(self.save.click)
        foot = row(self.status, self.discard, self.leave, self.save, margins=(16, 10, 16, 10))
        foot.setStretch(0, 1)
        top = surface("bar", row(*self.tabs.values(), STRETCH, gap=24, margins=(16, 4, 16, 0)))
        layout = column(top, self._stack, surface("foot", foot), gap=0)
        layout.setStretch(1, 1)
        self.setLayout(layout)

        loading = LoadingPage(folder.name, self._discard)
        self._stack.addWidget(loading)
        self.setFocus()
        job = self._run(lambda progress: Source.open(folder, progress), self._show_problem)
        job.progressed.connect(loading.show_progress)

    def _tab(self, name: str) -> Button:
        tab = Button(_SECTIONS[name].title, lambda: self._turn_to(name), role="tab")
        tab.setCheckable(True)
        return tab

    def _turn_to(self, name: str) -> None:
        self._chosen = name
        self.tabs[name].setChecked(True)
        if self.sections:
            self._stack.setCurrentWidget(self.sections[name])

    def _run(self, get: Callable[[Progress], Source], on_failure: Callable[[str], None]) -> Job:
        def work(progress: Progress) -> Material:
            source = get(progress)
            return Material(source, open_travel(source.scenario, progress), self._units)

        self._job = job = Job(work)
        job.finished.connect(self._show)
        job.failed.connect(on_failure)
        job.start()
        self._tell(Line(""))
        return job

    def _show(self, material: Material) -> None:
        was_saved, self._job = self._source is not None, None
        self._source, self.folder = material.source, material.source.folder
        self.setWindowTitle(f"{material.source.scenario.name} – Fleetdesk")
        self._edited.clear()
        self.sections = {name: kind(material) for name, kind in _SECTIONS.items()}
        self._replace_pages(*self.sections.values())
        for section in self.sections.values():
            section.edited.connect(lambda section=section: self._note_edit(section))
        self._turn_to(self._chosen)
        self.setFocus()
        if not was_saved:
            copied = tr("This scenario comes with Fleetdesk, so your changes are saved as a copy.")
            self._tell(Line(copied if is_bundled(self.folder) else ""))
            return
        self._tell(Line(tr("Saved. It holds for shifts that are started from now on."), "on_time"))
        self.saved.emit(self.folder)
        if self._is_leaving:
            self.close()

    def _replace_pages(self, *pages: QWidget) -> None:
        self._stop_work()
        while (old := self._stack.currentWidget()) is not None:
            self._stack.removeWidget(old)
            old.deleteLater()
        for page in pages:
            self._stack.addWidget(page)

    def _show_problem(self, why: str) -> None:
        title = tr("{name} cannot be opened").format(name=self.folder.name)
        self._replace_pages(ProblemPage(title, why, []))

    def _note_edit(self, section: Section) -> None:
        self._edited.add(section)
        self._is_leaving = False
        self._tell(Line(tr("Not saved yet")))

    def _tell(self, line: Line) -> None:
        self.status.show_line(line)
        self.save.set_words(tr("Save a copy") if is_bundled(self.folder) else tr("Save"))
        self.save.setEnabled(self._job is None and (bool(self._edited) or is_bundled(self.folder)))
        self.discard.setVisible(self._is_leaving and self._job is None)
        self._stack.setEnabled(self._job is None or not self.sections)

    def _save(self) -> None:
        source, changes = self._source, Changes()
        assert source is not None
        if (focused := self.focusWidget()) is not None:
            focused.clearFocus()  # A spin box gives up what was typed only now.
        for name, section in self.sections.items():
            if section in self._edited:
                if not section.check():
                    self._turn_to(name)
                    go_to_problem(section)
                    self._tell(Line(tr("Not saved: this page is not ready."), "late"))
                    return
                section.add_changes(changes)
        if is_bundled(source.folder):
            name = tr("{name} (copy)").format(name=source.scenario.name)
            copy = new_scenario_folder(changes.settings.setdefault("name", name))
            self._run(lambda progress: source.save_as(copy, changes), self._show_refusal)
        else:
            self._run(lambda progress: source.save(changes), self._show_refusal)

    def _show_refusal(self, why: str) -> None:
        self._job = None
        self._tell(Line(tr("Not saved. {why}").format(why=why), "late"))

    def _discard(self) -> None:
        self._edited.clear()
        self.close()

    def _stop_work(self) -> None:
        close_places(self)
        for picker in self.findChildren(ExtractPicker):
            picker.forget()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._edited:
            self._is_leaving = True
            self._tell(Line(tr("Save the changes before closing?"), "at_risk"))
            event.ignore()
            return
        if self._job is not None:
            self._job.cancel()
        self._stop_work()
