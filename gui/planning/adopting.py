"""Making a policy the one in use: in the scenario, and in a shift of it that is running."""

from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace

from engine.formats.scenario.editing import Changes, Source
from engine.shift.commands import SetDispatch
from engine.shift.views.language import tr
from engine.studies.planning.basis import Basis
from gui.background import Job
from gui.planning.changing import folder_behind, start_change
from gui.setup.ways import present_folder

if TYPE_CHECKING:
    from gui.planning.window import PlanningWindow


def adopt(planning: "PlanningWindow", basis: Basis, policy: str) -> Job:
    main, desk = planning.main, planning.main.desk
    folder = folder_behind(planning, basis)
    shown = present_folder(main)
    is_shown = folder is not None and shown is not None and shown.resolve() == folder.resolve()
    is_running = False
    if desk is not None and desk.model.can_decide and (is_shown or desk.log in planning.paths):
        is_running = True
        desk.model.send(SetDispatch(replace(desk.model.state.scenario.dispatch, policy=policy)))

    def words(saved: Path) -> str:
        text = tr("“{policy}” is now the policy of {folder}.")
        if saved != folder:
            text = tr("“{policy}” is the policy of a new fleet of your own, in {folder}.")
        running = tr("The running shift has changed to it.") if is_running else ""
        return f"{text.format(policy=policy, folder=saved)} {running}".strip()

    changes = Changes({"dispatch.policy": policy})
    return start_change(planning, basis, lambda own: Source.open(own).save(changes), words)
