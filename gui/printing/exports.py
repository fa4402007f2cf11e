"""The files that the open shift, or the moment shown of a replay, can be saved as."""

from functools import partial
from typing import TYPE_CHECKING

from engine.formats.exports import write_outcomes, write_plan, write_routes
from engine.shift.views.language import tr
from gui.printing.moment import Moment
from gui.printing.reports import write_report
from gui.printing.run_sheets import write_run_sheets
from gui.printing.saving import Writer, save

if TYPE_CHECKING:
    from gui.main_window import MainWindow


def file_name(moment: Moment, contents: str) -> str:
    scenario = moment.state.scenario
    day = f"{moment.words.calendar.local(moment.now):%Y-%m-%d}" if scenario.start else ""
    return f"{scenario.name} {day} {contents}"


def export(window: "MainWindow", what: str, suffix: str) -> None:
    assert window.desk is not None
    moment, vehicle = Moment.at(window.desk), window.desk.model.selected_vehicle
    state, travel = moment.state, window.desk.model.travel
    writers: dict[str, tuple[str, Writer]] = {
        "run_sheets": (tr("run sheets"), partial(write_run_sheets, moment)),
        "run_sheet": (vehicle or "", partial(write_run_sheets, moment, vehicle=vehicle)),
        "plan": (tr("plan"), lambda path, progress: write_plan(state, path)),
        "results": (tr("results"), lambda path, progress: write_outcomes(state, path)),
        "routes": (tr("routes"), lambda path, progress: write_routes(state, path, travel)),
        "report": (tr("report"), partial(write_report, moment)),
    }
    contents, write = writers[what]
    save(window, file_name(moment, contents), suffix, write, window.show_banner)
