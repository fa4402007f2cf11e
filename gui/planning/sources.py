"""Choosing what the questions start from."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QFileDialog, QMenu, QWidget

import resources
from engine.shift.views.language import tr
from engine.shift.views.wording import joined
from engine.studies.planning.basis import Basis
from gui.desk_model import Kind
from gui.setup.homes import SETTINGS_FILE, live_shifts, own_scenarios, title_of
from gui.setup.ways import present_folder
from gui.widgets.file_dialogs import ask_for_files, ask_for_logs

if TYPE_CHECKING:
    from gui.main_window import MainWindow

Use = Callable[[Sequence[Path]], object]


def likeliest(main: "MainWindow") -> list[Path]:
    """What is open, else the user's own fleet, else the demo. Real days come before made ones."""
    folder = present_folder(main)
    if main.desk is not None and (folder is None or main.desk.model.kind is Kind.REPLAY):
        return [main.desk.log]
    folder = folder or next(iter(_fleets(main)), resources.DEMO)
    logs = live_shifts(main.preferences, folder).values()
    running = main.desk and main.desk.log.resolve()
    if past := [log for log in logs if log.resolve() != running]:
        return past
    if main.desk and main.desk.model.kind is Kind.LIVE and main.desk.model.state.requests:
        return [main.desk.log]  # On a fleet's first day, there is nothing else to go by.
    return [folder]


def _fleets(main: "MainWindow") -> list[Path]:
    recent = [path for path in main.preferences.recent if (path / SETTINGS_FILE).is_file()]
    return list(dict.fromkeys(folder.resolve() for folder in (*recent, *own_scenarios())))


def offer_scenarios(main: "MainWindow", below: QWidget, use: Use) -> None:
    menu = QMenu(below)
    menu.aboutToHide.connect(menu.deleteLater)
    examples = sorted(file.parent for file in resources.SCENARIOS.glob(f"*/{SETTINGS_FILE}"))
    for folders in (_fleets(main), examples):
        for folder in folders:
            menu.addAction(title_of(folder)[0].replace("&", "&&"), partial(use, [folder]))
        menu.addSeparator()
    menu.addAction(tr("Another folder…"), partial(_choose_folder, main, below.window(), use))
    menu.popup(below.mapToGlobal(below.rect().bottomLeft()))


def _choose_folder(main: "MainWindow", parent: QWidget, use: Use) -> None:
    start = main.preferences.text("folder")
    dialog = ask_for_files(parent, tr("Plan from a scenario folder"), "", start)
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.fileSelected.connect(lambda name: use([Path(name)]))
    dialog.show()


def choose_logs(parent: QWidget, use: Use) -> None:
    ask_for_logs(parent, tr("Plan from past shifts"), use)


def about(basis: Basis) -> str:
    count, scenario = len(basis.given), basis.scenario
    shifts = tr("One shift") if count == 1 else tr("{count} shifts").format(count=count)
    return joined(
        tr("Scenario") if basis.folder else shifts,
        tr("{count:,} requests").format(count=basis.request_count),
        tr("{count:,} vehicles").format(count=len(scenario.vehicles)),
        tr("policy “{name}”").format(name=scenario.dispatch.policy),
    )
