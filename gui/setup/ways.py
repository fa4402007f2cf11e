"""The ways from the welcome page and the File menu into setting up. Light to import."""

from datetime import date, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

from engine.shift.views.language import tr
from engine.travel import Progress
from gui import opening
from gui.actions.action import Action, with_shift
from gui.background import Job
from gui.desk_model import Kind
from gui.pages.message import LoadingPage, ProblemPage
from gui.setup.homes import diary_for, diary_of, live_shifts, origin_of
from gui.widgets.buttons import Button

if TYPE_CHECKING:
    from gui.main_window import MainWindow


def show_guide(window: "MainWindow") -> None:
    from gui.setup.guide import GuidePage

    page = GuidePage(window.units, window.show_welcome, lambda made: show_scenario(window, made))
    window.show_page(page, tr("New fleet"))


def show_scenario(window: "MainWindow", folder: Path, day: date | None = None) -> None:
    from gui.setup.standing import Standing, standing_of
    from gui.setup.start_page import StartPage

    def show(standing: Standing) -> None:
        window.show_page(StartPage(window, standing, day), standing.scenario.name)

    def refuse(why: str) -> None:
        title = tr("{name} cannot be opened").format(name=folder.name)
        window.show_page(ProblemPage(title, why, [Button(tr("Back"), window.show_welcome)]))

    loading = LoadingPage(folder.name, window.show_welcome)
    window.show_page(loading)
    logs = live_shifts(window.preferences, folder)
    job = Job(lambda progress: standing_of(folder, logs, progress))
    job.progressed.connect(loading.show_progress)
    job.finished.connect(show)
    job.failed.connect(refuse)
    loading.destroyed.connect(job.cancel)
    job.start()


def present_folder(window: "MainWindow") -> Path | None:
    """The scenario of the open shift, or the one whose page is shown."""
    if window.desk is not None:
        return origin_of(window.preferences, window.desk.log)
    return getattr(window.page, "folder", None)


def edit_scenario(window: "MainWindow", folder: Path | None = None) -> None:
    from gui.setup.editor import ScenarioEditor

    folder = folder or present_folder(window)
    if folder is None:
        window.toast.tell(tr("This shift was not started from a scenario folder."))
        return

    def show_saved(saved: Path) -> None:
        if window.desk is None and present_folder(window) in (folder, saved):
            show_scenario(window, saved)
        elif hasattr(window.page, "fleets"):
            window.show_welcome()

    editors = window.findChildren(ScenarioEditor)
    editor = next((each for each in editors if each.folder == folder and each.isVisible()), None)
    if editor is None:
        editor = ScenarioEditor(window, folder)
        editor.saved.connect(show_saved)
    editor.bring_up()


def has_scenario(window: "MainWindow") -> bool:
    return window.desk is not None or present_folder(window) is not None


def show_diary(window: "MainWindow") -> None:
    from gui.setup.diary_window import DiaryWindow
    from gui.setup.start_page import StartPage

    if window.desk is not None:
        model = window.desk.model
        diary, name = diary_of(window), model.state.scenario.name
        today, is_practice = model.words.calendar.local(model.now).date(), model.state.practice
    else:
        page = window.page
        assert isinstance(page, StartPage)
        diary, name, today = diary_for(page.folder), page.scenario.name, page.today
        is_practice = False
    for old in window.findChildren(DiaryWindow):
        old.close()
    title = tr("Practice diary of {name}") if is_practice else tr("Diary of {name}")
    DiaryWindow(window, diary, title.format(name=name), today).bring_up()


def start_next_day(window: "MainWindow") -> None:
    """A live shift leads to its scenario's page, where the day can be chosen."""
    from engine.shift import starts
    from gui.setup.days import next_day

    assert window.desk is not None
    model, folder = window.desk.model, present_folder(window)
    state, is_live = model.state, model.kind is Kind.LIVE
    if is_live and folder is not None:
        day = model.words.calendar.local(0).date() + timedelta(days=1)
        show_scenario(window, folder, max(day, model.words.calendar.local(model.now).date()))
        return

    def work(progress: Progress) -> opening.Opened:
        scenario = next_day(state)
        if is_live:
            return opening.started(starts.live(scenario, state.mode), progress)
        return opening.started(starts.practice(scenario, state.mode, state.mishaps), progress)

    window.launch(state.scenario.name, work, folder)


ACTIONS = (
    Action("edit_scenario", tr("Edit the scenario…"), edit_scenario, ("Ctrl+E",), has_scenario),
    Action("diary", tr("Diary of bookings…"), show_diary, ("Ctrl+D",), has_scenario),
    Action(
        "next_day",
        tr("Go on to the next day's shift"),
        start_next_day,
        enabled=with_shift(lambda model: model.kind is not Kind.REPLAY),
    ),
)
