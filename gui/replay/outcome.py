"""A branch beside its original."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QSize
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QProgressBar

from engine.shift import commands
from engine.shift.replay import MarkKind, Replay
from engine.shift.snapshot import Snapshot
from engine.shift.state import ShiftState
from engine.shift.views.cards import Line
from engine.shift.views.language import tr
from engine.shift.views.wording import Wording, joined, sentence
from engine.travel import Progress
from gui.background import Job
from gui.replay.branching import Branch, Outcome, is_unfinished
from gui.replay.extracts import with_extract
from gui.report.comparison import Comparison
from gui.setup.side_window import SideWindow
from gui.widgets.buttons import Button
from gui.widgets.layouts import column, row, surface
from gui.widgets.text import Label

if TYPE_CHECKING:
    from gui.main_window import MainWindow

HINDSIGHT_SECONDS = 10.0
_STEPS = 1000


class ComparisonWindow(SideWindow):
    def __init__(self, main: "MainWindow", title: str, about: str) -> None:
        super().__init__(main, tr("What if"), QSize(1060, 680))
        self.main = main
        self.states: dict[str, ShiftState] = {}
        self.table = Comparison()
        self.about = Label(about, "muted", 12, wrap=True)
        heading = Label(title, size=18, strong=True, wrap=True)
        table = surface("card", column(self.table, margins=3))
        self.body = column(heading, self.about, table, margins=18)
        self.body.setStretchFactor(table, 1)
        self.setLayout(column(surface("window", self.body)))

    def add_states(self, states: Mapping[str, ShiftState]) -> None:
        self.states |= states
        self.table.show_states(self.states, self.main.units)


def compare_by_hand(main: "MainWindow", original: Replay, branch: Snapshot) -> None:
    """At the same minute, or at their ends if both have come to one."""
    clock = branch.state.scenario.calendar.clock
    if branch.state.closed and not is_unfinished(original.final):
        was, about = original.final, tr("Both at their end.")
    elif branch.now > original.end and is_unfinished(original.final):
        was, about = original.final, tr("The original was left at {end}, so it has had less time.")
    else:
        was, about = original.at(branch.now).state, tr("Both as they stood at {now}.")
    about = about.format(end=clock(original.end), now=clock(branch.now))
    window = ComparisonWindow(main, tr("The branch beside the original"), about)
    window.add_states({tr("As it was"): was, tr("What if"): branch.state})
    window.bring_up()


class OutcomeWindow(ComparisonWindow):
    """Plays a branch in the background, and then shows how it went."""

    def __init__(self, main: "MainWindow", branch: Branch, words: Wording) -> None:
        super().__init__(main, _title_of(branch, words), _caveats(branch, words))
        self._branch = branch
        self._job: Job | None = None
        self._log: Path | None = None
        self.status = Label(wrap=True)
        self._bar = QProgressBar(textVisible=False, maximum=_STEPS)
        self._bar.setAccessibleName(tr("Progress"))
        self._bar.setFixedWidth(160)
        self.hindsight = Button(tr("Add the best plan found with hindsight"), self._look_back)
        self.replay = Button(tr("Replay the branch"), self._replay)
        parts = (self._bar, self.status, self.hindsight, self.replay)
        foot = row(*parts, Button(tr("Close"), self.close))
        foot.setStretchFactor(self.status, 1)
        self.body.addLayout(foot)
        self._run(branch.at_once, self._show_outcome)

    def _show_outcome(self, outcome: Outcome) -> None:
        self._log = outcome.log
        self.main.preferences.note_recent(outcome.log)
        self.add_states(outcome.states)

    def _look_back(self) -> None:
        branch = self._branch

        def search(progress: Progress) -> ShiftState:
            from engine.studies.what_if import hindsight

            state = branch.original.final.copy()
            state.scenario = with_extract(state.scenario, branch.log)
            return hindsight(state, seconds=HINDSIGHT_SECONDS, progress=progress)

        self._run(search, self._show_hindsight)

    def _show_hindsight(self, state: ShiftState) -> None:
        self.hindsight.hide()
        self.add_states({tr("Best found with hindsight"): state})
        meaning = tr(
            "Hindsight plans the whole original shift with every request known beforehand and "
            "nothing going wrong, less those called off. It is the best that a short search found, "
            "and no proven bound."
        )
        self.about.setText(f"{self.about.text()} {meaning}")

    def _replay(self) -> None:
        if self._log is not None:
            self.main.open_path(self._log)
            self.main.activateWindow()

    def _run(self, work: Callable[[Progress], Any], take: Callable[[Any], None]) -> None:
        self._job = Job(work)
        self._job.progressed.connect(self._show_progress)
        self._job.finished.connect(take)
        self._job.finished.connect(lambda _: self._show_status(Line("")))
        self._job.failed.connect(self._fail)
        self._show_progress(tr("Starting"), 0.0)
        self._job.start()

    def _show_progress(self, doing: str, share: float) -> None:
        self._show_status(Line(f"{sentence(doing)}…"), busy=True)
        self._bar.setValue(round(share * _STEPS))

    def _fail(self, why: str) -> None:
        self._show_status(Line(why, "late"))

    def _show_status(self, line: Line, busy: bool = False) -> None:
        self.status.show_line(line)
        self._bar.setVisible(busy)
        self.hindsight.setEnabled(bool(self.states) and not busy)
        self.replay.setEnabled(self._log is not None)

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._job is not None:
            self._job.cancel()


def _title_of(branch: Branch, words: Wording) -> str:
    changes, added = [], 0
    for change in branch.changes:
        match change:
            case commands.SetDispatch(settings):
                is_same = settings.policy == branch.moment.state.scenario.dispatch.policy
                text = tr("other settings") if is_same else tr("the policy {name}")
                changes.append(text.format(name=settings.policy))
            case commands.LeaveEarly(vehicle):
                changes.append(tr("without {vehicle}").format(vehicle=vehicle))
            case commands.Reject(request):
                changes.append(tr("{request} rejected").format(request=request))
            case commands.Move(request, vehicle):
                changes.append(
                    tr("{request} to {vehicle}").format(request=request, vehicle=vehicle)
                )
            case commands.AddVehicle():
                added += 1
    if added:
        changes.append(tr("{count} more in the fleet").format(count=added))
    title = tr("What if, from {time}: {changes}")
    return title.format(time=words.clock(branch.moment.now), changes=joined(*changes) or tr("Auto"))


def _caveats(branch: Branch, words: Wording) -> str:
    original = branch.original
    notes = [tr("Each column has met the same requests. The branch is played in Auto.")]
    if is_unfinished(original.final):
        unfinished = tr("What the original left open at {time} is finished in Auto too.")
        notes.append(unfinished.format(time=words.clock(original.end)))
    later = (mark.kind for mark in original.marks if mark.at > branch.moment.now)
    if MarkKind.MISHAP in later:
        notes.append(tr("The mishaps that came later in the original are not copied."))
    return " ".join(notes)
