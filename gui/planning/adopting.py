"""Making a policy the one in use: in the scenario, and in a shift of it that is running."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace

from engine.formats.scenario import write_scenario
from engine.formats.scenario.editing import Changes, Source, new_folder
from engine.model import Scenario
from engine.shift.commands import SetDispatch
from engine.shift.views.language import tr
from engine.studies.planning.basis import Basis
from engine.travel import Progress
from gui.background import Job
from gui.setup.homes import is_bundled, new_scenario_folder, origin_of
from gui.setup.ways import present_folder, show_scenario
from gui.widgets.notices import Banner

if TYPE_CHECKING:
    from gui.planning.window import PlanningWindow


def adopt(planning: "PlanningWindow", basis: Basis, policy: str) -> Job:
    """Where there is no scenario of the user's own to change, one is made."""
    main, desk = planning.main, planning.main.desk
    origins = (origin_of(main.preferences, log) for log in reversed(planning.paths))
    folder = basis.folder or next(filter(None, origins), None)
    shown = present_folder(main)
    is_shown = folder is not None and shown is not None and shown.resolve() == folder.resolve()
    is_running = False
    if desk is not None and desk.model.can_decide and (is_shown or desk.log in planning.paths):
        is_running = True
        desk.model.send(SetDispatch(replace(desk.model.state.scenario.dispatch, policy=policy)))

    def tell(saved: Path) -> None:
        words = tr("“{policy}” is now the policy of {folder}.")
        if saved != folder:
            words = tr("“{policy}” is the policy of a new fleet of your own, in {folder}.")
        running = tr("The running shift has changed to it.") if is_running else ""
        text = f"{words.format(policy=policy, folder=saved)} {running}".strip()
        planning.show_banner(Banner(text, "accent"))
        planning.reread()
        if main.desk is None and present_folder(main) == saved:
            show_scenario(main, saved)
        elif hasattr(main.page, "fleets"):
            main.show_welcome()

    job = Job(partial(_save, folder, basis.scenario, policy))
    job.finished.connect(tell)
    job.failed.connect(lambda why: planning.show_banner(Banner(why, "late")))
    planning.destroyed.connect(job.cancel)
    job.start()
    return job


def _save(folder: Path | None, latest: Scenario, policy: str, progress: Progress) -> Path:
    changes = Changes({"dispatch.policy": policy})
    if folder is not None and not is_bundled(folder):
        Source.open(folder).save(changes)
        return folder
    own = new_scenario_folder(latest.name)
    if folder is not None:
        Source.open(folder).save_as(own, changes)
        return own
    with new_folder(own) as draft:
        dispatch = replace(latest.dispatch, policy=policy)
        write_scenario(replace(latest, requests=(), dispatch=dispatch), draft)
    return own
