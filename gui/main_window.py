"""The window: its menus, and the one page that it shows."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize
from PySide6.QtGui import QCloseEvent, QGuiApplication, QIcon
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QWidget

import resources
from engine.shift.events import Mode
from engine.shift.views.language import tr
from engine.shift.views.units import Units
from engine.travel import Progress
from gui.actions import dispatch, edit, file, fleet, replay, shift, view
from gui.actions import help as help_menu
from gui.actions.action import MenuBuilder
from gui.actions.paper import Drops
from gui.desk_model import DeskModel
from gui.launch import Launch
from gui.opening import Opened, load
from gui.pace import prepare_for_shift
from gui.pages.message import LoadingPage, ProblemPage
from gui.pages.welcome import WelcomePage
from gui.preferences import Preferences
from gui.replay.player import ReplayPlayer
from gui.replay.rescue import remedy_for
from gui.replay.resuming import offer_to_resume, resume
from gui.setup.homes import note_origin
from gui.setup.ways import show_scenario
from gui.theme.style import ICONS, apply_theme
from gui.widgets.buttons import Button
from gui.widgets.layouts import column, surface
from gui.widgets.notices import Banner, Toast

if TYPE_CHECKING:
    from gui.desk.page import DeskPage

MENUS = (
    file.MENU,
    edit.MENU,
    dispatch.MENU,
    fleet.MENU,
    shift.MENU,
    replay.MENU,
    view.MENU,
    help_menu.MENU,
)
_FIRST_SIZE = QSize(1600, 960)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.preferences = Preferences()
        self.theme_name = self.preferences.theme
        self.units = self.preferences.units
        #: The page of the open shift, if there is one.
        self.desk: DeskPage | None = None
        self._launch: Launch | None = None
        apply_theme(self.theme_name)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_system_theme)
        self.setWindowIcon(QIcon(str(ICONS / "fleetdesk.svg")))
        self._menus = MenuBuilder(self, MENUS)
        self.commands = self._menus.actions
        self._pages = QStackedWidget()
        self._banners = column(gap=0)
        layout = column(self._banners, self._pages, gap=0)
        layout.setStretchFactor(self._pages, 1)
        self.setCentralWidget(surface("window", layout))
        self.toast = Toast(self)
        Drops(self)
        if not self.restoreGeometry(self.preferences.layout("window")):
            self.resize(self.screen().availableSize().boundedTo(_FIRST_SIZE))
        self.show_welcome()

    # Pages

    @property
    def page(self) -> QWidget | None:
        return self._pages.currentWidget()

    def show_page(self, page: QWidget, title: str = "") -> None:
        """In place of the present one. An open shift is closed."""
        self._close_shift()
        if (old := self._pages.currentWidget()) is not None:
            self._pages.removeWidget(old)
            old.deleteLater()
        self._pages.addWidget(page)
        page.setFocus()
        self.setWindowTitle(f"{title} – Fleetdesk" if title else "Fleetdesk")
        self._menus.refresh()

    def show_welcome(self) -> None:
        self._close_shift()
        recent, show = self.preferences.recent, partial(show_scenario, self)
        self.show_page(
            WelcomePage(self.commands, recent, self.open_path, show, partial(resume, self))
        )
        offer_to_resume(self)

    def _close_shift(self) -> None:
        if self._launch is not None:
            self._launch.cancel()
            self._launch.deleteLater()
        if self.desk is not None:
            self.desk.model.close()
            self.desk.shut()
        self._launch = self.desk = None
        for banner in self.banners:
            if banner.window() is self:  # A window beside it keeps its own.
                banner.dismiss()

    # Opening

    def open_demo(self) -> None:
        self.open_path(resources.DEMO, Mode.MANUAL)

    def open_path(self, path: Path, mode: Mode = Mode.ASSISTED) -> None:
        self.launch(path.resolve().name, lambda progress: load(path, mode, progress), path)

    def launch(
        self, name: str, work: Callable[[Progress], Opened], path: Path | None = None
    ) -> None:
        """Show progress while `work` runs in the background, and then the shift that it opens."""
        loading = LoadingPage(name, self.show_welcome)
        self.show_page(loading)
        self._launch = Launch(work, self)
        self._launch.progressed.connect(loading.show_progress)
        self._launch.named.connect(loading.show_name)
        self._launch.ready.connect(lambda opened: self._show_desk(opened, path))
        self._launch.failed.connect(
            lambda why: self._show_problem(name, why, lambda: self.launch(name, work, path))
        )

    def _show_problem(self, name: str, why: str, retry: Callable[[], None]) -> None:
        error = self._launch.error if self._launch else None
        buttons = [Button(tr("Back"), self.show_welcome), remedy_for(self, error, retry)]
        self.show_page(ProblemPage(tr("{name} cannot be opened").format(name=name), why, buttons))

    def _show_desk(self, opened: Opened, path: Path | None) -> None:
        from gui.desk.news import ShiftNews
        from gui.desk.page import DeskPage
        from gui.setup.diary_feed import attend

        note_origin(self.preferences, opened.log, path)
        prepare_for_shift()
        is_replay = isinstance(opened.source, ReplayPlayer)
        model = DeskModel(opened.source, replay=is_replay, units=self.units)
        # Before any panel's, so that panels find the actions up to date.
        for changed in (model.state_changed, model.selection_changed, model.preview_changed):
            changed.connect(self._menus.refresh)
        model.ticked.connect(self._menus.refresh)
        desk = DeskPage(model, opened, self.commands, self.preferences)
        model.setParent(desk)
        self.show_page(desk, model.state.scenario.name)
        self.desk = desk
        self._menus.refresh()
        ShiftNews(self, model, opened)
        attend(self)
        if path is not None and not path.is_relative_to(resources.FOLDER):
            self.preferences.note_recent(path)
        self.preferences.note_recent(opened.log)

    # Telling the user

    @property
    def banners(self) -> list[Banner]:
        return [banner for banner in self.findChildren(Banner) if not banner.isHidden()]

    def show_banner(self, banner: Banner) -> None:
        self._banners.addWidget(banner)
        banner.show()

    def show_fault(self, message: str) -> None:
        if not any(banner.message.text() == message for banner in self.banners):
            self.show_banner(Banner(message, "late"))

    # Preferences

    def set_theme(self, name: str) -> None:
        self.theme_name = name
        self.preferences.remember("theme", name)
        apply_theme(name)

    def _follow_system_theme(self) -> None:
        apply_theme(self.theme_name)

    def set_units(self, units: Units) -> None:
        self.units = units
        self.preferences.remember("units", units.value)
        if self.desk is not None:
            self.desk.model.set_units(units)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.preferences.remember("window", self.saveGeometry())
        self._close_shift()
