"""Putting an answer into the scenario, but never over what is there without asking."""

import shutil
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace

from engine.formats.scenario import read_scenario, write_scenario
from engine.formats.scenario.editing import new_folder
from engine.model import Scenario
from engine.shift.views.language import tr
from engine.studies.planning.basis import Basis
from engine.travel import Progress
from gui.background import Job
from gui.setup.homes import is_bundled, new_scenario_folder, origin_of
from gui.setup.ways import present_folder, show_scenario
from gui.widgets.buttons import Button
from gui.widgets.notices import Banner

if TYPE_CHECKING:
    from gui.planning.window import PlanningWindow

#: Given a scenario's folder.
Change = Callable[[Path], object]


def folder_behind(planning: "PlanningWindow", basis: Basis) -> Path | None:
    """The scenario's, or the one that its logs were started from."""
    origins = (origin_of(planning.main.preferences, log) for log in reversed(planning.paths))
    return basis.folder or next(filter(None, origins), None)


def start_change(
    planning: "PlanningWindow", basis: Basis, change: Change, words: Callable[[Path], str]
) -> Job:
    """Where there is no scenario of the user's own to change, one is made."""
    main = planning.main

    def tell(saved: Path) -> None:
        planning.show_banner(Banner(words(saved), "accent"))
        planning.reread()
        if main.desk is None and present_folder(main) == saved:
            show_scenario(main, saved)
        elif hasattr(main.page, "fleets"):
            main.show_welcome()

    work = partial(_change, folder_behind(planning, basis), basis.scenario, change)
    return _start(planning, work, tell)


def change_scenario(
    planning: "PlanningWindow",
    basis: Basis,
    change: Change,
    *,
    replaces: Callable[[Scenario], int],
    warning: str,
    done: str,
) -> None:
    """If the change `replaces` anything, the `warning` has to be accepted first."""
    folder = folder_behind(planning, basis)

    def go() -> None:
        start_change(planning, basis, change, lambda saved: done.format(folder=saved))

    def ask(count: int) -> None:
        if not count:
            go()
            return
        button = Button(tr("Replace them"), go)
        banner = Banner(warning.format(folder=folder, count=count), "at_risk", buttons=[button])
        button.clicked.connect(banner.dismiss)
        planning.show_banner(banner)

    if folder is None or is_bundled(folder):
        go()
    else:
        _start(planning, lambda progress: replaces(read_scenario(folder, progress=progress)), ask)


def _start(planning: "PlanningWindow", work: Callable, then: Callable) -> Job:
    job = Job(work)
    job.finished.connect(then)
    job.failed.connect(lambda why: planning.show_banner(Banner(why, "late")))
    planning.destroyed.connect(job.cancel)
    job.start()
    return job


def _change(folder: Path | None, latest: Scenario, change: Change, progress: Progress) -> Path:
    if folder is not None and not is_bundled(folder):
        change(folder)
        return folder
    own = new_scenario_folder(latest.name)
    with new_folder(own) as draft:
        if folder is None:
            write_scenario(replace(latest, requests=()), draft)
        else:
            for file in filter(Path.is_file, folder.iterdir()):
                shutil.copyfile(file, draft / file.name)
        change(draft)
    return own
