"""The way out when a log is damaged, takes no more, or lacks its map; and copies to hand on."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QWidget

from engine.model import FleetdeskError
from engine.shift.commands import CarryOn
from engine.shift.views.language import tr
from engine.storage import DamagedLogError
from engine.storage.anonymous import write_anonymous_copy
from engine.storage.recovery import recover
from engine.travel import Progress
from gui.background import Job
from gui.folders import new_shift_file, shift_name
from gui.opening import Opened, replay_of
from gui.replay.extracts import MissingExtractError
from gui.setup.homes import note_origin, origin_of
from gui.widgets.buttons import Button

if TYPE_CHECKING:
    from gui.main_window import MainWindow


def remedy_for(window: "MainWindow", error: Exception | None, retry: Callable[[], None]) -> Button:
    """The best thing to do about a shift that could not be opened."""
    if isinstance(error, DamagedLogError):
        path = error.path
        return Button(tr("Recover into a copy"), lambda: _recover(window, path), role="primary")
    if isinstance(error, MissingExtractError):
        return extract_button(window, window, error, retry)
    return Button(tr("Try again"), retry, role="primary")


def _recover(window: "MainWindow", path: Path) -> None:
    def work(progress: Progress) -> Opened:
        progress(tr("Recovering what can be read"), 0.0)
        copy = new_shift_file(tr("{name} recovered").format(name=shift_name(path)))
        found = recover(path, copy)
        opened = replay_of(copy, progress)
        until = opened.source.snapshot.state.scenario.calendar.clock(found.until)
        notice = tr("This copy holds the shift up to {time}. The damaged file is as it was.")
        if found.strays:
            notice += tr(" Its {count:,} readable events beyond the damage cannot be replayed.")
        return opened._replace(notice=notice.format(time=until, count=found.strays))

    window.launch(path.name, work)


def extract_button(
    window: "MainWindow", over: QWidget, missing: MissingExtractError, then: Callable[[], None]
) -> Button:
    def take(name: str) -> None:
        from engine.travel.extract import check_extract

        try:
            check_extract(Path(name))
        except FleetdeskError as error:
            window.toast.tell(str(error), True)
        else:
            window.preferences.remember(missing.key, name)
            then()

    def ask() -> None:
        kinds = tr("OpenStreetMap extracts (*.pbf *.osm *.bz2 *.gz)")
        dialog = QFileDialog(over, tr("Find the map extract"), "", kinds)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        _show(dialog, take)

    return Button(tr("Find the extract…"), ask, role="primary")


def carry_on(window: "MainWindow") -> None:
    if (desk := window.desk) is None:
        return

    def move_to(path: Path) -> None:
        def note() -> None:
            note_origin(window.preferences, path, origin_of(window.preferences, desk.log))
            window.preferences.note_recent(path)
            desk.show_log(path)
            window.toast.tell(tr("The whole shift is now in {path}").format(path=path))

        if window.desk is desk:
            desk.model.send(CarryOn(str(path)), note)

    name = tr("{name} continued").format(name=desk.log.stem)
    _ask_for_new_log(window, tr("Carry on in another file"), name, move_to)


def export_without_names(window: "MainWindow") -> None:
    if (desk := window.desk) is None:
        return
    log = desk.log

    def write(path: Path) -> None:
        done = tr("Saved as {path}. Its coordinates can still point to a home.").format(path=path)
        job = Job(lambda progress: write_anonymous_copy(log, path))
        job.finished.connect(lambda _: window.toast.tell(done))
        job.failed.connect(window.show_fault)
        job.start()

    _ask_for_new_log(window, tr("Save a copy without names"), tr("Anonymous shift"), write)


def _ask_for_new_log(
    window: "MainWindow", title: str, name: str, take: Callable[[Path], None]
) -> None:
    dialog = QFileDialog(window, title, str(Path.home()), tr("Shifts (*.shift)"))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)  # A log never is.
    dialog.setDefaultSuffix("shift")
    dialog.selectFile(f"{name}.shift")
    _show(dialog, lambda chosen: take(Path(chosen)))


def _show(dialog: QFileDialog, take: Callable[[str], None]) -> None:
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.fileSelected.connect(take)
    dialog.show()
